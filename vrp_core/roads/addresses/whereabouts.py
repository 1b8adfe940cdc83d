"""What an address says besides its street and number, and whether a point of the map agrees.

An extract has the streets of one region, and other towns have streets of the same names. So words
that the map cannot explain are a doubt, unless a town or a postcode bears the match out.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from vrp_core.roads.addresses.gazetteer import Area, Door, Gazetteer
from vrp_core.roads.addresses.house_numbers import Written
from vrp_core.roads.addresses.match import km_between
from vrp_core.roads.addresses.spelling import WORD, key_of, postal_key

AROUND_KM = 0.3  # the doors of a street that tell a point's town

_WITHIN = (
    "apartment|apt|flat|unit|suite|ste|room|floor|fl|level|stair|staircase|door|building|bldg|as|"
    "asunto|huoneisto|rappu|porras|krs|kerros|ovi|bst|bostad|lgh|trappa|tr|van|vaning|whg|wohnung|"
    "og|eg|etage|stock|appt|bat|piso|apto|andar|lantai|lt|blok|rt|rw"
)
INDOORS = re.compile(
    rf"\b\d{{1,2}}(?:st|nd|rd|th|e|\.)?\s*(?:floor|krs|kerros|van|vaning|tr|og|etage|stock)\b\.?"
    rf"|\b[a-z][\s-](?:rappu|porras|trappa)\b|\b(?:ground|first|second|third|top) floor\b"
    rf"|(?:\b(?:{_WITHIN})(?![a-z])\.?|#)\s*(?:[a-z]?\s?\d{{1,4}}[a-z]?\b|[a-z]\b)"
    r"|\b(?:sisapiha|katutaso|pohjakerros|hinterhaus|basement|rear)\b",
    re.I,
)
_ADDRESSEE = re.compile(r"[^,]*\b(?:oyj?|ky|ry|ab|ltd|llc|inc|gmbh)\b\.?|\bc/o\b[^,]*,", re.I)
_POSTCODE = re.compile(
    r"\b(?:(?:FIN?|SE|DK|NO|CH|D|A|F)-)?"
    r"([A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[A-Z] ?\d[A-Z]\d|\d{4} ?(?-i:[A-Z]{2})"
    r"|\d{2,5}-\d{3,4}|\d{3} \d{2}|\d{3,6})\b",
    re.I,
)
_COUNTRY = re.compile(
    r"\b(?:finland|suomi|fi|fin|sweden|sverige|norway|norge|denmark|danmark|germany|deutschland|"
    r"austria|osterreich|switzerland|schweiz|france|spain|espana|portugal|brazil|brasil|mexico|"
    r"italy|italia|netherlands|nederland|poland|polska|indonesia|india|canada|australia|ireland|"
    r"uk|united kingdom|england|us|usa|united states)\W*$",
    re.I,
)


class Whereabouts(NamedTuple):
    postcode: str
    postal_areas: list[Area]
    areas: dict[str, list[Area]]  # by the words that name them
    unknown: list[str]  # runs of words that name none
    touching: str  # such words right beside the street's name, which may be part of it


def whereabouts(written: Written, gazetteer: Gazetteer) -> Whereabouts:
    before = INDOORS.sub(",", _ADDRESSEE.sub(",", written.before))
    after = _COUNTRY.sub("", INDOORS.sub(",", written.after))
    codes = _POSTCODE.findall(after) or _POSTCODE.findall(before)
    before, after = (_POSTCODE.sub(",", text) for text in (before, after))
    earlier, later = (list(_runs(text, gazetteer)) for text in (before, after))
    if written.leads:
        beside = later[:1] if re.match(r"[.\s]*[^\W\d]", after) else []
    else:
        beside = earlier[-1:] if re.search(r"[^\W\d][.\s-]*$", before) else []
    touching = "".join(words for words, areas in beside if not areas)
    # What comes first is a firm's name if a town follows, even if it has a town in it.
    runs = [run for run in later if len(run[0]) > 1] or earlier
    areas = {words: areas for words, areas in runs if areas}
    unknown = [words for words, areas in runs if not areas]
    code = codes[0] if codes else ""
    wider = re.split("[- ]", code)[0]  # as in 62701-1234 and NW1 6XE
    postal = [area for own in {code, wider} for area in gazetteer.areas_called(postal_key(own))]
    return Whereabouts(code, postal, areas, unknown, touching)


def objection(said: Whereabouts, door: Door, street: Sequence[Door]) -> str:
    """Why the door may not be the one that is meant, or nothing."""
    around = [other for other in (door, *street) if km_between(door, other) < AROUND_KM]
    cities = {key_of(other.city) for other in around} - {""}
    tenants = {key_of(other.name) for other in around}

    def has_it(area: Area) -> bool:
        if area.is_town and cities:
            return key_of(area.name) in cities
        return km_between(area, door) < area.km

    holding = {words: [*filter(has_it, areas)] for words, areas in said.areas.items()}
    in_town = any(area.is_town for areas in holding.values() for area in areas)
    if not in_town and (elsewhere := [words for words in holding if not holding[words]]):
        return f"the map does not have it in {elsewhere[0]}"
    # Maps and people both confuse neighbouring postcodes, which still tell the town.
    in_code = any(km_between(area, door) < area.km for area in said.postal_areas)
    if said.postcode and not in_code and (any(o.postcode for o in around) or not in_town):
        return f"the map has no postcode {said.postcode} there, so it may be in another town"
    if said.touching and key_of(said.touching) not in tenants:
        return f"'{said.touching}' may be part of the name of another street"
    unknown = [words for words in said.unknown if key_of(words) not in tenants]
    if unknown and not (in_town or in_code):
        return f"the map knows no '{unknown[-1]}' there, so it may be in another town"
    return ""


def _runs(text: str, gazetteer: Gazetteer) -> Iterator[tuple[str, list[Area]]]:
    """The text's words in runs, each with the areas that it names, if any."""
    for part in re.split(r"[,;()\d]+", text):
        words, unknown = WORD.findall(part), list[str]()
        while words:
            names = (" ".join(words[:size]) for size in range(min(len(words), 5), 0, -1))
            name = next((name for name in names if gazetteer.areas_called(key_of(name))), "")
            if name:
                yield from [(" ".join(unknown), [])] * bool(unknown)
                yield name, gazetteer.areas_called(key_of(name))
                words, unknown = words[len(name.split()) :], []
            else:
                unknown.append(words.pop(0))
        yield from [(" ".join(unknown), [])] * bool(unknown)
