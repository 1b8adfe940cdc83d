"""Which rows are depots: those named by a flag, marked in a column, or plainly unlike the rest."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from vrp_core.errors import listing
from vrp_core.files.cells.kinds import answer, rough_number
from vrp_core.files.cells.numbers import is_nothing
from vrp_core.files.meaning.choices import flag
from vrp_core.files.meaning.fit import depot_marks, says_depot, surely_depot
from vrp_core.files.meaning.reading import Column, Reading
from vrp_core.files.meaning.words import title_of

MOST_TYPES = 30  # more different values are names


class Hints(NamedTuple):
    """Where else a depot may be, if the sheet has none."""

    files: Sequence[str] = ()  # in the same folder, and only to be offered
    in_matrix: str = ""  # a label that says depot


def row_ids(reading: Reading) -> Sequence[str]:
    """With no id, the name if no two are alike, or else the row's number."""
    fields = reading.fields
    if "id" in fields:
        return fields["id"].values.cells
    if "name" in fields and fields["name"].values.unique:
        return fields["name"].values.cells
    return [row.number for row in reading.table.rows]


def rows_called(reading: Reading, name: str) -> list[int]:
    """By id, or else by name or address, and in any letter case if need be."""
    names = reading.fields["name"].values.cells if "name" in reading.fields else ()
    streets = reading.fields["address"].values.cells if "address" in reading.fields else ()
    for same in (str.__eq__, lambda a, b: a.casefold() == b.casefold()):
        for cells in (row_ids(reading), names):
            if rows := [at for at, cell in enumerate(cells) if same(cell, name)]:
                return rows
    # A customer may be next door, so an address names a row only if that has no order.
    rows = [at for at, cell in enumerate(streets) if cell.casefold() == name.casefold()]
    return sorted(set(rows).intersection(unloaded_rows(reading)))[:1] if rows else []


def find_marks(reading: Reading) -> Reading:
    """A type column under any name: one of a few words that repeat, of which some say depot."""
    if "type" in reading.fields or reading.left_out("type"):
        return reading
    for column in reading.spare:
        words = column.values.distinct
        if 1 < len(words) <= MOST_TYPES and not column.title.has("depot", "start", "end"):
            marks = [word for word in depot_marks(column.values) if title_of(word).only("depot")]
            marked = sum(map(column.values.cells.count, marks))
            if marks and 2 * marked <= len(column.values.cells):
                return reading.with_column(replace(column, field="type", basis="its values"))
    return reading


def find_depots(reading: Reading, named: Sequence[str], elsewhere: bool, hints: Hints) -> Reading:
    """`named` are the flag's ids, and `elsewhere` says that some depot is not in this table."""
    rows = [at for name in named for at in rows_called(reading, name)]
    if column := reading.fields.get("type"):
        marked = _marked(column)
        demands = reading.of_stem("demand")
        # A customer may be a warehouse too, and then it has an order.
        ordering = [at for at in marked if any(rough_number(c.values.cells[at]) for c in demands)]
        if ordering and (elsewhere or len(ordering) < len(marked) or column.title.has("customer")):
            marked = [at for at in marked if at not in set(ordering)]
            places = listing(reading.table.rows[at].place for at in ordering)
            reading = reading.guess(
                f"{places}: with a demand, it is a customer whatever {column} says"
            )
        rows += marked
    reading = _own_columns(reading)
    if rows or elsewhere or "depot_lat" in reading.fields:
        return replace(reading, depots=sorted(set(rows)))
    return _guess(reading, hints)


def _marked(column: Column) -> list[int]:
    values = column.values
    marks = set(filter(answer, values.distinct)) if values.yes_or_no else depot_marks(values)
    return [at for at, cell in enumerate(values.cells) if cell in marks]


def unloaded_rows(reading: Reading) -> list[int]:
    """Those with no demand and no pickup."""
    rows = list(range(len(reading.table.rows)))
    for column in (*reading.of_stem("demand"), *reading.of_stem("pickup")):
        cells = column.values.cells
        nothing = {cell for cell in set(cells) if is_nothing(cell) or rough_number(cell) == 0}
        rows = [at for at in rows if cells[at] in nothing]
    return rows


def _own_columns(reading: Reading) -> Reading:
    """Columns such as pickup_lat give the depot if all rows agree, and otherwise shipments."""
    pair = [reading.fields[name] for name in ("depot_lat", "depot_lon") if name in reading.fields]
    if len(pair) == 2 and all(len(column.values.distinct) == 1 for column in pair):
        return reading.guess(f"the depot is at {pair[0]} and {pair[1]}")
    if not pair:
        return reading
    without = f"to deliver all from the depot, give {' '.join(map(reading.drop, pair))}"
    names = [column.field.replace("depot", "from") for column in pair]
    plain = len(pair) == 2 and all(column.title.has("pickup") for column in pair)
    for name, column in zip(names, pair, strict=True):
        reading = reading.with_column(replace(column, field=name * plain))
    if plain:
        return reading.guess(
            f"each row is a shipment, loaded at {pair[0]} and {pair[1]}; {without}"
        )
    flags = " ".join(map(reading.use, names, pair))
    return reading.doubt(
        f"{listing(pair)} give each row a start of its own. If its goods are loaded there, give "
        f"{flags}; {without}"
    )


def _guess(reading: Reading, hints: Hints) -> Reading:
    rows, ids, empty = reading.table.rows, row_ids(reading), unloaded_rows(reading)
    demand = reading.of_stem("demand") or reading.of_stem("pickup")
    labels = [
        reading.fields[name].values.cells for name in ("id", "name") if name in reading.fields
    ]

    def called_depot(at: int, leading: bool) -> bool:
        said = [column[at] for column in labels if says_depot(column[at])]
        first_words = (title_of(label).words[0].text for label in said)
        return bool(said) and (not leading or at == 0 or any(map(surely_depot, first_words)))

    # Without a demand to tell them apart, Home Depot must stay a customer.
    called = [at for at in empty[:2000] if called_depot(at, leading=not demand)]
    if not called and rows and ids[0] == "0" and called_depot(0, leading=False):
        called = [0]  # whatever its demand
    if called and 2 * len(called) <= len(rows) + 1:
        return _take(reading, called, "the name says so")
    if (
        demand
        and empty[:1] == [0]
        and (len(empty) == 1 or ids[0] == "0")
        and len(empty) < len(rows)
    ):
        return _take(reading, [0], "it is the first row and has no demand")
    if hints.in_matrix and hints.in_matrix not in ids:
        line = f"the depot is the matrix's '{hints.in_matrix}'; for maps, give it with --depot"
        return replace(reading, depot_apart=hints.in_matrix).guess(line)
    likely = empty if demand and len(empty) == 1 else []
    likely = likely or [at for at in range(min(len(rows), 200)) if called_depot(at, True)]
    cause = "no row is marked as the depot. Give --depot with an id, LAT,LON or a file"
    cause = cause.replace("an id,", "an id, an address,") if reading.looks_up else cause
    if hints.files and not likely:
        return reading.doubt(f"{cause}, probably {flag('depot', hints.files[0])}")
    if not rows:
        return reading.doubt("it has a header and no rows")
    at = likely[0] if likely else 0
    return reading.doubt(f"{cause}; if it is {rows[at].place}, that is {flag('depot', ids[at])}")


def _take(reading: Reading, rows: Sequence[int], why: str) -> Reading:
    ids, table = row_ids(reading), reading.table
    which = listing(f"{table.rows[at].place} ({ids[at]})" for at in rows)
    line = f"the depot is {which}, since {why}; if not, name it with --depot"
    return replace(reading, depots=rows).guess(line)
