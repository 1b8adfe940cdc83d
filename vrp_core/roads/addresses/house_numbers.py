"""House numbers: 5, 5a, 5 B 12, 5-7 and 12bis, before a street's name or after it."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from vrp_core.roads.addresses.gazetteer import Door

WIDEST_RANGE = 12  # in 5-40, 40 is a flat

_NUMBER = (
    r"(?P<first>\d{1,5})(?!\d|(?:st|nd|rd|th)\b)"
    r"(?:\s*(?P<sign>[-/])\s*(?P<second>\d{1,4})(?!\d))?"
    r"(?:[\s-]*(?P<letter>bis|ter|[a-z])(?![^\W\d]|/o|\.\s*[^\W\d]{3}))?"
)
_SAYS_NUMBER = r"(?:(?:no|nr|nro|n|num|numero|nomor|number)\b[.:°\s]*|no(?=\d))?"
_AFTER = re.compile(
    rf"[.\s]*(?P<comma>,)?\s*(?P<hash>#)?\s*{_SAYS_NUMBER}{_NUMBER}(?P<flat>\s*\d{{1,3}}\b)?", re.I
)
_BEFORE = re.compile(rf"(?<![\w/-]){_SAYS_NUMBER}{_NUMBER}\s*(?P<comma>,)?\s*$", re.I)
_OF_A_MAP = re.compile(rf"\s*{_SAYS_NUMBER}{_NUMBER}", re.I)
_HAS_FLAT = re.compile(r"\W*(as|asunto|bst|lgh|apt|rappu|porras)\b", re.I)


class Number(NamedTuple):
    first: int
    last: int
    suffix: str = ""

    def __str__(self) -> str:
        return f"{self.first}{f'-{self.last}' * (self.last > self.first)}{self.suffix}"

    def meets(self, other: "Number") -> bool:
        """A range has the numbers of one side of the street, unless it is such as 5-6."""
        return not set(self._all()).isdisjoint(other._all())

    def _all(self) -> range:
        return range(self.first, self.last + 1, 2 - (self.last - self.first) % 2)


class Written(NamedTuple):
    """A number beside a street's name, and the text on either side of the two."""

    number: Number | None
    before: str
    after: str
    leads: bool = False  # it stands before the name
    inside: bool = False  # its suffix is a stair or a flat, and not another house
    apart: bool = False  # a comma parts it from the name
    rival: Number | None = None  # another that could be the house's


def number_beside(before: str, after: str) -> Written:
    left, right = _BEFORE.search(before), _AFTER.match(after)
    if right and len(right["first"]) >= (4 if right["comma"] or left else 5):
        right = None  # a postcode
    if left and right and (left["first"].startswith("0") or len(left["first"]) > 3):
        left = None if not (right["comma"] or right["hash"]) else left
    if left and (not right or right["comma"] or (right["hash"] and not left["comma"])):
        before = before[: left.start()]
        return Written(_number(left), before, after, leads=True, apart=bool(left["comma"]))
    if not right:
        return Written(None, before, after)
    rest, letter = after[right.end() :], right["letter"] or ""
    inside = not letter or letter.isupper() or bool(right["flat"] or _HAS_FLAT.match(rest))
    rival = _number(left) if left and not left["comma"] else None
    return Written(
        _number(right), before, rest, inside=inside, apart=bool(right["comma"]), rival=rival
    )


def doors_at(written: Written, doors: Sequence[Door]) -> Iterator[list[Door]]:
    """Those that have the number, for each way of having it, from the most exact."""
    if (wanted := written.number) is None:
        return
    numbered = [(number, door) for door in doors for number in numbers_of(door.number)]
    yield [door for number, door in numbered if number == wanted]
    meeting = [(number, door) for number, door in numbered if number.meets(wanted)]
    if written.inside or not wanted.suffix:
        whole = [(number, door) for number, door in meeting if not number.suffix]
        yield [door for number, door in whole if number[:2] == wanted[:2]]
        yield [door for number, door in whole if number.first == wanted.first]
        yield [door for _, door in whole]
    if not wanted.suffix:
        yield [door for _, door in meeting]


def nearest_doors(wanted: Number, doors: Sequence[Door]) -> list[Door]:
    """By number, with those across the street counting as a little further."""

    def gap(door: Door) -> int:
        gaps = (abs(end - wanted.first) for n in numbers_of(door.number) for end in n[:2])
        return min(gap + 4 * (gap % 2) for gap in gaps)

    return sorted((door for door in doors if numbers_of(door.number)), key=gap)


@lru_cache(4096)
def numbers_of(text: str) -> tuple[Number, ...]:
    """A map may list several, as in 5;7, or add a floor after a comma."""
    listed = re.fullmatch(r"\d+\w?(\s*,\s*\d+\w?)+", text)
    found = map(_OF_A_MAP.match, re.split("[;,]" if listed else ";", text.replace("\u2013", "-")))
    return tuple(_number(match) for match in found if match)


def _number(match: re.Match[str]) -> Number:
    first, letter = int(match["first"]), (match["letter"] or "").lower()
    if not match["second"]:
        return Number(first, first, letter)
    low, high = sorted((first, int(match["second"])))
    if match["sign"] == "-" and high - low <= (1 if (high - low) % 2 else WIDEST_RANGE):
        backwards = high == first and high - low > 2  # 12-4 is flat 4
        if not backwards:
            return Number(low, high, letter)
    return Number(first, first, f"{match['sign']}{match['second']}{letter}")
