"""How each kind of value is shown in a form's field, and read back from it."""

import math
import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any, NamedTuple

from vrp_core.errors import InputError, clock_time, figure
from vrp_core.files.cells.numbers import parse_number
from vrp_core.files.cells.times import DAY, parse_clock, parse_duration
from vrp_core.problem import Problem, Window


class Notation(NamedTuple):
    show: Callable[[Any], str]
    read: Callable[[str], Any]  # never given a blank, which stands for the field's default


def by_clock(problem: Problem) -> bool:
    return problem.geographic if problem.clock is None else problem.clock


def _number(text: str) -> float:
    return parse_number(text, "")


def _time_of_day(text: str) -> float:
    time, _, days = text.partition("+")
    hour = time.strip().isdecimal() and float(time) <= 24
    clock = parse_clock(f"{time.strip()}:00" if hour else time.strip().replace(".", ":", 1))
    if clock is None or (days and not re.fullmatch(r"\d{1,3}", days)):
        raise InputError(f"'{text[:40]}' is no time of day; write it as 08:30")
    return clock.minutes + DAY * int(days or 0)


def _date(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise InputError(f"'{text[:40]}' is no date; write it as 2030-01-31") from None


def _show_kinds(amounts: Mapping[str, float]) -> str:
    return "; ".join(f"{kind}: {figure(amount)}" for kind, amount in amounts.items())


def _read_kinds(text: str) -> dict[str, float]:
    pairs = [part.rpartition(":") for part in text.split(";") if part.strip()]
    if not all(kind.strip() for kind, _, _ in pairs):
        raise InputError("name each kind, as in kg: 40; m3: 0.2")
    return {kind.strip(): _number(amount.strip()) for kind, _, amount in pairs}


def _windows(time: Notation) -> Notation:
    def show(windows: list[Window]) -> str:
        return ", ".join(
            f"{time.show(a)}-{time.show(b) if b < math.inf else ''}" for a, b in windows
        )

    def read(text: str) -> list[Window]:
        spans = [
            re.split("[-\N{EN DASH}]", part) for part in re.split("[,;]", text) if part.strip()
        ]
        if any(len(ends) != 2 for ends in spans):
            raise InputError(f"write them as in {show([(780, 900), (960, 1020)])}")
        ends = [(opens.strip(), closes.strip()) for opens, closes in spans]
        return [(time.read(a) if a else 0.0, time.read(b) if b else math.inf) for a, b in ends]

    return Notation(show, read)


def notations(problem: Problem) -> dict[str, Notation]:
    number = Notation(figure, _number)
    time = Notation(clock_time, _time_of_day) if by_clock(problem) else number
    return {
        "text": Notation(str, str),
        "date": Notation(str, _date),
        "number": number,
        "time": time,
        "windows": _windows(time),
        "duration": Notation(figure, lambda text: parse_duration(text, "")),
        "words": Notation(
            ", ".join, lambda text: [w.strip() for w in text.split(",") if w.strip()]
        ),
        "kinds": Notation(_show_kinds, _read_kinds),
        "yes": Notation(lambda value: "yes" if value else "no", lambda text: text == "yes"),
    }
