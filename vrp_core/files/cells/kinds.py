"""What a column holds, judged by a sample of its cells."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Literal

from vrp_core.errors import InputError
from vrp_core.files.cells.numbers import is_nothing, parse_number
from vrp_core.files.cells.places import parse_degrees, split_pair
from vrp_core.files.cells.times import (
    is_any_time,
    is_date,
    parse_clock,
    parse_duration,
    split_spans,
)
from vrp_core.files.cells.units import split_amount
from vrp_core.files.grids.tables import Unusable

SAMPLE = 120

Kind = Literal["number", "amount", "angle", "clock", "duration", "date", "span", "pair", "text"]

_YES = "yes y true t 1 x ya iya si sí sim ja j wahr oui vrai verdadero verdadeiro 是 ✓"
_NO = "no n false f 0 tidak bukan não nao nein falsch non faux falso 否"
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


class Values:
    """One column's cells. Each fact is worked out when it is first asked for."""

    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = cells

    @cached_property
    def distinct(self) -> list[str]:
        """In order of appearance, and without blanks."""
        return [cell for cell in dict.fromkeys(self.cells) if len(cell) > 4 or not is_nothing(cell)]

    @cached_property
    def sample(self) -> list[str]:
        spread = self.distinct[:: len(self.distinct) // SAMPLE + 1]
        return [c for c in spread if not isinstance(c, Unusable) and not is_any_time(c)]

    @cached_property
    def kinds(self) -> list[set[Kind]]:
        return [kinds_of(cell) for cell in self.sample]

    @cached_property
    def numbers(self) -> list[float]:
        """Of the sample. Any mark is taken as a decimal one, so they only show the size."""
        return [number for cell in self.sample if (number := rough_number(cell)) is not None]

    @cached_property
    def word(self) -> str:
        """The unit that the cells most often carry."""
        words = Counter(word for cell in self.sample if (word := split_amount(cell)[1]))
        return words.most_common(1)[0][0] if words else ""

    @property
    def texts(self) -> list[str]:
        return ["" if isinstance(cell, Unusable) else str.__str__(cell) for cell in self.cells]

    @property
    def unique(self) -> bool:
        return len(self.distinct) == len(self.cells)

    @property
    def yes_or_no(self) -> bool:
        return bool(self.distinct) and all(answer(cell) is not None for cell in self.distinct)

    @property
    def counts_rows(self) -> bool:
        """0, 1, 2 and so on, or from 1."""
        first = self.cells[0] if len(self.cells) > 1 else ""
        numbered = enumerate(self.cells, start=int(first == "1"))
        return first in ("0", "1") and all(cell == str(number) for number, cell in numbered)

    def mostly(self, *kinds: Kind) -> bool:
        """A few bad cells are errors of their rows, and do not change what the column is."""
        fitting = sum(not own.isdisjoint(kinds) for own in self.kinds)
        return fitting > 0 and 2 * fitting >= len(self.kinds)


def answer(text: str) -> bool | None:
    return _ANSWERS.get(text.lower().removesuffix(".0"))


def yes_or_no(text: str) -> bool:
    if (said := answer(text)) is None:
        raise InputError(f"'{text}' is neither yes nor no")
    return said


def rough_number(text: str) -> float | None:
    with suppress(InputError):
        number = parse_number(text, "," if "," in text else ".")
        return number if math.isfinite(number) else None
    return None


def kinds_of(text: str) -> set[Kind]:
    if len(text) > 200:
        return {"text"}
    if rough_number(text) is not None or text.lower() in ("inf", "infinity"):
        return {"number"}
    if is_date(text):
        return {"date"}
    kinds: set[Kind] = set()
    if re.search(r"\d", text) or parse_clock(text):
        tests: dict[Kind, object] = {
            "clock": parse_clock(text),
            "span": split_spans(text),
            "pair": split_pair(text),
            "amount": rough_number(split_amount(text)[0]) is not None,
        }
        kinds = {kind for kind, passed in tests.items() if passed}
        with suppress(InputError):
            parse_duration(text, ".")
            kinds.add("duration")
        with suppress(InputError):
            parse_degrees(text)
            kinds.add("angle")
    return kinds or {"text"}
