"""Columns that name something else: a stop, a group, a vehicle, a skill, or a place to start.

Their headers are common words, so what they name must bear them out. One known name is enough, and
the others are then refused as slips. A column with none is carried, as the first release did.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from vrp_core.errors import listing
from vrp_core.files.cells.numbers import is_nothing
from vrp_core.files.grids.tables import Listed
from vrp_core.files.meaning.choices import FIELDS, column_flag
from vrp_core.files.meaning.columns import OWN, settle
from vrp_core.files.meaning.depots import row_ids
from vrp_core.files.meaning.fields import LOOSE, rank, stem
from vrp_core.files.meaning.reading import Column, Reading
from vrp_core.problem import Depot, Place

LARGEST_CHOICE = 5  # stops in a group, on average; larger ones are districts or channels
FEW_CLASSES = 10

_EFFECTS = {
    "from": "names the stop where a demand is loaded",
    "group": "lets only one stop of each group be served",
    "vehicle": "pins stops to vehicles",
    "prize": "makes stops optional, at that cost for leaving one out",
}


def loosely(label: str) -> str:
    """A program may write the id 7 as 7.0."""
    return label.casefold().removesuffix(".0")


def words_in(cell: str) -> list[str]:
    return re.findall(r"[^\s,;|]+", cell)


def find_links(reading: Reading, vehicles: Collection[str], skills: Collection[str]) -> Reading:
    """Of the stops. `vehicles` and `skills` are the fleet's, loosely."""
    if reading.as_is:
        return reading
    return find_skills(_find_group(_find_pins(_find_shipments(reading), vehicles)), skills)


def find_skills(reading: Reading, others: Collection[str]) -> Reading:
    """Under another name, they must be skills that the other sheet has too."""
    found = {
        column: level
        for column, level in _titled(reading, "skills", 2 * LOOSE).items()
        if any(loosely(w) in others for cell in column.values.sample for w in words_in(cell))
    }
    return settle(reading, "skills", found) if found else reading


def find_ends(reading: Reading, ends: Mapping[str, Depot | Place]) -> Reading:
    """A fleet's `start` and `end` may as well be times, and then they are left for `opens`."""
    for name in () if reading.as_is else ("start", "end"):
        found = {}
        for column, level in _titled(reading, name).items():
            values = column.values
            known = [loosely(cell) in ends for cell in values.distinct]
            said = level == OWN or column.title.has("place", "depot", "coordinates")
            point = values.mostly("pair") and not isinstance(values.distinct[0], Listed)
            if all(known) or (values.mostly("text") and (said or any(known))):
                found[column] = level
            elif not values.mostly("clock") and (said if point else said and level != OWN):
                found[column] = level if point or not values.mostly("pair") else LOOSE
        if found := {column: level for column, level in found.items() if level < LOOSE}:
            reading = settle(reading, name, found)
    start = reading.fields.get("start")
    if start and start.basis == "its words" and not _titled(reading, "depot"):
        homes = (ends.get(loosely(cell)) for cell in start.values.distinct)
        if "depot" not in reading.fields and all(isinstance(home, Depot) for home in homes):
            return reading.with_column(replace(start, field="depot"))
    return reading


def say_constraints(reading: Reading) -> Reading:
    """The first release passed these columns over, so each is said, with its way out."""
    if reading.as_is:
        return reading
    found = [c for c in reading.fields.values() if c.basis != "a flag" and c.values.distinct]
    for column in (column for column in found if column.field in _EFFECTS):
        off = column_flag("stops", column.field)
        reading = reading.guess(f"{column} {_EFFECTS[column.field]}; if not, give {off}")
    if rest := [c for c in found if stem(c.field) in ("pickup", "release", "setup", "skills")]:
        flags = " ".join(column_flag("stops", column.field) for column in rest)
        reading = reading.guess(f"the plan honours {listing(rest)}; if it should not, give {flags}")
    return reading


def _find_shipments(reading: Reading) -> Reading:
    found = _titled(reading, "from")
    window = reading.fields.get("opens")  # "from" over bare numbers, with no "to" beside it
    paired = any(column.title.only("end") for column in reading.columns)
    if window and window.title.key == "from" and window.basis != "a flag" and not paired:
        found[window] = LOOSE
    if not found or "from" in reading.fields or reading.left_out("from"):
        return reading
    labels = [row_ids(reading), *(c.values.cells for c in reading.of_stem("name"))]
    stops = {loosely(cell) for own in labels for cell in _of_customers(reading, own)}
    rows = {loosely(cell) for own in labels for cell in own}
    stops |= {loosely(labels[0][at]) for at in reading.places}  # so that the model refuses it
    for column, level in found.items():
        cells = _of_customers(reading, column.values.cells)
        given = [loosely(cell) for cell in cells if not is_nothing(cell)]
        some, known = len(given) < len(cells), [cell in stops for cell in given]
        fits = any(known) if level == OWN else some and all(known)
        if given and fits:
            basis = "its name" if column.title.key == "from" else "its words"
            return reading.with_column(replace(column, field="from", basis=basis))  # type: ignore[arg-type]
        if given and level == OWN and rows.issuperset(given) and len(reading.depots) > 1:
            reading = reading.warn(f"{column} does not bind a stop: the solver chooses its depot")
        elif given and level == OWN and some and not column.field and rows.isdisjoint(given):
            reading = reading.warn(
                f"{column} makes no shipments, since no stop is called "
                f"{listing(column.values.distinct, 3)}; to load at a stop, write its id"
            )
    return reading


def _find_pins(reading: Reading, vehicles: Collection[str]) -> Reading:
    for column, level in _titled(reading, "vehicle").items():
        cells = _of_customers(reading, column.values.cells)
        given = [loosely(cell) for cell in cells if not is_nothing(cell)]
        known = [cell in vehicles or cell.rpartition(" ")[0] in vehicles for cell in given]
        if given and (any(known) if level == OWN else all(known)):
            return settle(reading, "vehicle", {column: level})
        if given and level == OWN:
            return reading.with_column(replace(column, basis="its values")).warn(
                f"{column} does not bind a stop, since the fleet has no vehicle called "
                f"{listing(column.values.distinct, 3)}; a pin is a type, or that and a number"
            )
    return reading


def _find_group(reading: Reading) -> Reading:
    for column in _titled(reading, "group"):
        cells = _of_customers(reading, column.values.cells)
        sizes = Counter(cell for cell in cells if not is_nothing(cell))
        if len(sizes) == (members := sizes.total()):
            continue  # no group offers a choice
        words = len(sizes) < FEW_CLASSES and all(re.fullmatch(r"\D{3,}", cell) for cell in sizes)
        large = members > LARGEST_CHOICE * len(sizes) and 2 * members > len(cells)
        if not (large or (words and members == len(cells))):
            return settle(reading, "group", {column: OWN})
        return reading.warn(
            f"{column} seems only to sort the stops ({listing(sizes, 3)}), so all are served; to "
            f"serve one of each group give {reading.use('group', column)}"
        )
    return reading


def _titled(reading: Reading, name: str, below: int = LOOSE) -> dict[Column, float]:
    """The spare columns whose headers would do for the field, the best first."""
    if name in reading.fields or reading.left_out(name):
        return {}
    field = FIELDS[reading.kind][name]
    ranks = {c: OWN if c.title.key == name else rank(c.title, field) for c in reading.spare}
    found = {c: level for c, level in ranks.items() if level is not None and level < below}
    return dict(sorted(found.items(), key=lambda pair: pair[1]))


def _of_customers(reading: Reading, cells: Sequence[str]) -> list[str]:
    others = {*reading.depots, *reading.places}
    return [cell for at, cell in enumerate(cells) if at not in others]
