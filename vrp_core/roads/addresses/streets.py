"""Which words of an address are a street of the map. The map's own names tell, not a grammar."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from vrp_core.roads.addresses.gazetteer import Gazetteer
from vrp_core.roads.addresses.house_numbers import Written, number_beside
from vrp_core.roads.addresses.spelling import SHORT, WORD, joined, short

LONGEST_NAME = 8  # words
LEAST_ALIKE = 80  # percent, for a name to be offered as what a misspelling meant

# Finnish and Swedish endings, which are cut to their first letter even without a full stop.
_ENDINGS = {"k": ("atu", "uja"), "t": ("ie",), "g": ("atan",), "v": ("agen", "ej", "ei")}

Words = Sequence[re.Match[str]]


class Mention(NamedTuple):
    """A run of words that may name a street."""

    start: int
    end: int
    streets: tuple[str, ...]  # their keys
    likeness: float  # 100 if it is a name of theirs, or a plain abbreviation of one
    written: Written


def mentions(text: str, gazetteer: Gazetteer) -> list[Mention]:
    """The likeliest first: with a number beside it, well spelt, and long."""
    found = [*_mentions(text, gazetteer, _spelt_out)]
    if not any(own.written.number for own in found):
        found += _mentions(text, gazetteer, _misspelt)

    def rank(own: Mention) -> tuple[float, ...]:
        return not own.written.number, own.written.apart, -own.likeness, own.start - own.end

    return sorted(found, key=rank)


def _mentions(
    text: str, gazetteer: Gazetteer, look_up: Callable[[Words, Gazetteer], dict[str, float]]
) -> Iterator[Mention]:
    for part in re.finditer(r"[^,;()]+", text):
        words = list(WORD.finditer(text, *part.span()))
        for first in range(len(words)):
            for last in range(first, min(first + LONGEST_NAME, len(words))):
                run = words[first : last + 1]
                if any(w[0].isalpha() for w in run) and (streets := look_up(run, gazetteer)):
                    start, end = run[0].start(), run[-1].end()
                    written = number_beside(text[:start], text[end:])
                    yield Mention(start, end, tuple(streets), max(streets.values()), written)


def _spelt_out(run: Words, gazetteer: Gazetteer) -> dict[str, float]:
    key = joined(short(word[0]) for word in run)
    if found := gazetteer.streets_called(key):
        return {street: 100 for _, street in found}
    pattern = joined(short(word[0]) + "*" * _is_cut(word) for word in run)
    patterns = [pattern] * ("*" in pattern) + [pattern + end for end in _ENDINGS.get(key[-1], ())]
    found = [
        own for pattern in patterns if len(key) > 3 for own in gazetteer.streets_called(pattern)
    ]
    return {street: 100 if 2 * len(key) >= len(name) else LEAST_ALIKE for name, street in found}


def _is_cut(word: re.Match[str]) -> bool:
    dotted = word[0].isalpha() and word.string.startswith(".", word.end())
    return dotted and (len(word[0]) == 1 or word[0].casefold() not in SHORT)


def _misspelt(run: Words, gazetteer: Gazetteer) -> dict[str, float]:
    from rapidfuzz import fuzz, process  # here, because few runs need it

    key = joined(short(word[0]) for word in run)
    if len(key) < 5 or run[0][0].isdecimal() or run[-1][0].isdecimal():
        return {}
    names = gazetteer.street_names
    alike = process.extract(key, names, scorer=fuzz.ratio, score_cutoff=LEAST_ALIKE, limit=3)
    return {
        street: min(score, 99)
        for name, score, _ in alike
        if score > alike[0][1] - 5
        for _, street in gazetteer.streets_called(name)
    }
