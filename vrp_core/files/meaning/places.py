"""Where the places are: checks on the coordinates that were found, and an offer if none were."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from vrp_core.errors import InputError, listing
from vrp_core.files.cells.kinds import rough_number
from vrp_core.files.cells.places import is_well_known_text, parse_degrees, split_pair
from vrp_core.files.grids.tables import Listed
from vrp_core.files.meaning.reading import Column, Reading

LOOK_UP = "to look up addresses, give --osm FILE or --geocode URL"
REGION_DEGREES = 15  # places that one fleet serves lie closer than this


def settle_places(reading: Reading) -> Reading:
    fields = reading.fields
    if pair := fields.get("latlon"):
        return reading if pair.basis == "a flag" else _order_of_pair(reading, pair)
    if "lat" in fields and "lon" in fields:
        return _on_the_globe(reading, fields["lat"], fields["lon"])
    if "x" in fields and "y" in fields:
        return _warn_of_degrees(reading, fields["x"], fields["y"])
    if fields.keys() & {"lonlat", "xy"}:
        return reading
    suspects = [fields["address"]] if reading.by_address else reading.columns
    if reading.looks_up and (lost := next(filter(_is_headed_by_an_address, suspects), None)):
        return reading.doubt(
            f"{lost} looks like an address, and not like a header. Put a row of headers on top, "
            "with 'address' over that column, and quotes around any address with a comma"
        )
    if reading.by_address:
        return reading
    halves = [column for name, column in fields.items() if name in ("lat", "lon", "x", "y")]
    return reading if reading.has_matrix and not halves else _offer(reading, halves)


def _order_of_pair(reading: Reading, column: Column) -> Reading:
    try:
        pairs = [list(map(parse_degrees, p)) for c in column.values.sample if (p := split_pair(c))]
    except InputError:
        pairs = []
    if not pairs:
        return reading  # its rows will say what is wrong
    first, second = zip(*pairs, strict=True)
    said = [i for word in column.title.words for i in word.ideas if i in ("lat", "lon")]
    cell, flags = column.values.sample[0], [reading.use(n, column) for n in ("lonlat", "latlon")]
    if said:
        name = "latlon" if said[0] == "lat" else "lonlat"
        return reading.with_column(replace(column, field=name))
    in_jobs = reading.table.grid.name == "jobs" and _size(second) <= 90  # as VROOM writes them
    if not in_jobs and not _like_degrees(first, second):
        reading = reading.with_column(replace(column, field="xy"))
        return reading.guess(f"{column} holds x and y; for degrees give {flags[1]}")
    if is_well_known_text(cell) or _size(first) > 90 or in_jobs:
        reading = reading.with_column(replace(column, field="lonlat"))
        return reading.guess(f"{column} has the longitude first; if not, give {flags[1]}")
    if _size(second) <= 90 and isinstance(cell, Listed):  # programs differ, where people do not
        return reading.doubt(
            f"in {column}, [{cell}] may have either coordinate first; give {' or '.join(flags)}"
        )
    return reading.guess(f"{column} has the latitude first; if not, give {flags[0]}")


def _on_the_globe(reading: Reading, lat: Column, lon: Column) -> Reading:
    for column, side in ((lat, "south"), (lon, "west")):
        if any(word.aside and word.text in (side, side[0]) for word in column.title.words):
            reading = reading.with_column(replace(column, unit=side))
    north, east = _size(lat.values.numbers), _size(lon.values.numbers)
    if 90 < north <= 180 and east <= 90 and _like_degrees(lon.values.numbers, lat.values.numbers):
        return reading.doubt(
            f"no latitude is {north:g}, so {lat} and {lon} seem to be swapped; "
            f"give {reading.use('lat', lon)} {reading.use('lon', lat)}"
        )
    if north > 90 or east > 180:
        return reading.doubt(
            f"{lat} and {lon} are not degrees on the globe; for points on a plane, "
            f"give {reading.use('x', lon)} {reading.use('y', lat)}"
        )
    return reading


def _warn_of_degrees(reading: Reading, x: Column, y: Column) -> Reading:
    xs, ys = x.values.numbers, y.values.numbers
    if (
        x.basis == "a flag"
        or not _like_degrees(xs, ys, within=3)
        or min(_size(xs), _size(ys)) < 0.01
    ):
        return reading
    if max(_size(xs), _size(ys)) <= 1.5:  # the unit square
        return reading
    lon, lat = (y, x) if _size(ys) > 90 else (x, y)
    return reading.warn(
        f"{x} and {y} look like degrees, but are read as points on a plane; for km, "
        f"give {reading.use('lon', lon)} {reading.use('lat', lat)}"
    )


def _offer(reading: Reading, halves: Sequence[Column]) -> Reading:
    """The likeliest columns, by their values alone."""
    spare = sorted([*reading.spare, *halves], key=lambda column: column.at)
    numeric = [c for c in spare if c.values.mostly("number") and not _numbers_rows(c)]
    headed = any(reading.table.header)
    cause = "no two columns are named as coordinates" if headed else "it has no header"
    pairs = [(a, b) for a, b in pairwise(numeric) if b.at == a.at + 1]
    angles = [(a, b) for a, b in pairs if _like_degrees(a.values.numbers, b.values.numbers, 3)]
    pairs = [
        pair for pair in pairs if not any(w.ideas - {"x", "y"} for c in pair for w in c.title.words)
    ]
    names = ["x", "y"]
    if angles:
        names = ["lon", "lat"] if _size(angles[0][0].values.numbers) > 90 else ["lat", "lon"]
    elif one := next((c for c in spare if any("pair" in k for k in c.values.kinds)), None):
        return reading.doubt(f"{cause}; if {one} holds them, give {reading.use('latlon', one)}")
    elif len(set(reading.columns[0].values.distinct) & set(reading.table.header)) > 2:
        return reading.doubt(f"{cause}; if it holds the distances too, give its name with --matrix")
    elif not pairs or (headed and "address" in reading.fields):
        addresses = f"{LOOK_UP[0].upper()}{LOOK_UP[1:]}. " * ("address" in reading.fields)
        if reading.looks_up and "address" not in reading.fields:
            wordy = [column for column in spare if column.values.mostly("text")]
            if likeliest := max(wordy, key=_cells_with_a_number, default=None):
                use = reading.use("address", likeliest)
                return reading.doubt(f"{cause}; if {likeliest} holds addresses, give {use}")
        has = f"; it has {listing(reading.table.header, 20)}" * headed
        return reading.doubt(
            f"{cause}{has}. {addresses}Name the coordinates, as in "
            "--column lat=2 --column lon=3, or give the distances with --matrix FILE"
        )
    chosen = dict(zip(names, (angles or pairs)[0], strict=True))
    first, second = chosen.values()
    if not headed:
        if spare[0].at < first.at and spare[0].values.unique:
            chosen["id"] = spare[0]
        if reading.kind == "stops" and (
            after := [column for column in numeric if column.at > second.at]
        ):
            chosen["demand"] = after[0]
    either = " (or lat and lon the other way round)" * (
        names[0] == "lat" and _size(second.values.numbers) <= 90
    )
    flags = " ".join(reading.use(name, column) for name, column in chosen.items())
    return reading.doubt(f"{cause}; say which column is which{either}, probably with {flags}")


def _is_headed_by_an_address(column: Column) -> bool:
    """Unlike "Address line 1", or "Window 2"."""
    numbered = [word.text.isdecimal() for word in column.title.words]
    if not any(numbered) or all(numbered) or " " not in column.header:
        return False
    named = not numbered[0] and column.title.has("address", "name", "notes", "phone", "window")
    return not named and 2 * _cells_with_a_number(column) >= len(column.values.sample) > 0


def _cells_with_a_number(column: Column) -> int:
    return sum(" " in cell and any(map(str.isdigit, cell)) for cell in column.values.sample)


def _numbers_rows(column: Column) -> bool:
    numbers = [rough_number(cell) or 0 for cell in column.values.cells[:100]]
    steps = sum(b == a + 1 for a, b in pairwise(numbers))
    return column.values.counts_rows or 2 * steps > len(numbers) > 3


def _like_degrees(a: Sequence[float], b: Sequence[float], within: float = REGION_DEGREES) -> bool:
    sizes = sorted((_size(a), _size(b)))
    precise = any(round(value, 1) != value for value in (*a, *b))
    close = all(_size([v - median(axis) for v in axis]) < within for axis in (a, b) if axis)
    return precise and close and sizes[0] <= 90 and sizes[1] <= 180


def _size(values: Sequence[float]) -> float:
    """The median, so that a few bad rows do not speak for the column."""
    return median(map(abs, values)) if values else 0.0
