"""Depots, stops and places, from a table whose meaning is known."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from vrp_core.errors import InputError, listing
from vrp_core.files.cells.numbers import parse_number
from vrp_core.files.cells.places import parse_degrees, split_pair
from vrp_core.files.meaning.addresses import REMARKS, addresses_in
from vrp_core.files.meaning.choices import column_flag
from vrp_core.files.meaning.depots import row_ids
from vrp_core.files.meaning.fit import priority_level, says_depot
from vrp_core.files.meaning.links import loosely, words_in
from vrp_core.files.meaning.load_names import Load, loads_of
from vrp_core.files.meaning.places import LOOK_UP
from vrp_core.files.meaning.reading import Reading
from vrp_core.files.parts import slips
from vrp_core.files.parts.loads import Amounts, amounts_of, named_amounts
from vrp_core.files.parts.sheets import Sheet
from vrp_core.files.parts.windows import OPEN, Window, Windows, read_windows
from vrp_core.problem import Depot, Node, Place, Stop

_TEXTS = ("name", "phone", "notes")


class Places(NamedTuple):
    by_row: dict[str, Node]  # in the order of the file
    beside: list[Depot]  # the depot that the columns depot_lat and depot_lon give
    vehicle: dict[str, float]  # what the sheet says of the fleet
    times: Windows
    guesses: list[str]
    warnings: list[str]
    rows: dict[str, str]  # of each stop that names another, a vehicle or a group


def build_places(
    reading: Reading,
    depots_elsewhere: Sequence[Depot] = (),
    loads: Mapping[str, Load] | None = None,
    shifts: Windows | None = None,
) -> Places:
    """`loads` are the stops', for a table of depots. `shifts` are the fleet's hours."""
    sheet, depots, elsewhere = Sheet(reading), set(reading.depots), set(reading.places)
    ids = sheet.texts("id") if "id" in sheet.fields else list(map(str.__str__, row_ids(reading)))
    hours = [(depot.opens, depot.closes) for depot in depots_elsewhere]
    windows = read_windows(sheet, hours, shifts)
    points, extras, guesses = _points(sheet), _extras(reading), list(windows.guesses)
    texts = {name: sheet.texts(name) for name in _TEXTS if name in sheet.fields}
    texts["address"] = addresses_in(reading)
    demands, pickups, capacities = (
        amounts_of(sheet, role, loads or loads_of(reading), guesses)
        for role in ("demand", "pickup", "capacity")
    )
    errands = _errands(sheet, ids, windows)
    if sources := _sources(sheet, ids, errands):
        named = errands.get("from_", [None] * len(ids))
        errands["from_"] = [sources[at].id if at in sources else id for at, id in enumerate(named)]
    vehicle, beside = _of_the_fleet(sheet), _depot_beside(sheet)
    amounts = [*demands.values(), *pickups.values()]
    _check_cells(sheet, ids, amounts, points, texts["address"], errands.get("from_"))
    _collect(reading, ids, demands, pickups, errands.get("from_", ()))
    for name, kinds in (("demand", demands), ("pickup", pickups)):
        errands |= {name: kinds[""]} if "" in kinds else {}
        if kinds.keys() - {""}:
            errands[f"{name}s"] = [named_amounts(kinds, at) or None for at in range(len(ids))]

    places: dict[int, Node] = {}
    for at in (at for at in range(len(ids)) if at not in sheet.faults):
        (x, y), (opens, closes) = points[at], windows.of_rows[at]
        shared: dict[str, Any] = {name: cells[at] for name, cells in texts.items()}
        shared.update(x=x, y=y, extra=extras[at])
        try:
            if at in depots:
                if at in windows.further:
                    raise InputError(f"depot {ids[at]} has several windows, and can have one")
                limit = capacities[""][at] if "" in capacities else None
                shared.update(capacity=math.inf if limit is None else limit)
                own = named_amounts(capacities, at)
                places[at] = Depot(ids[at], **shared, opens=opens, closes=closes, capacities=own)
            elif capacities and any(values[at] for values in capacities.values()):
                off = " ".join(map(reading.drop, reading.of_stem("capacity")))
                drop = f"to plan without capacities of places, give {off}"
                sheet.fault(at, f"customer {ids[at]} cannot have a capacity", drop)
            elif at in elsewhere:
                places[at] = Place(ids[at], **shared)
            else:
                shared |= {name: own[at] for name, own in errands.items() if own[at] is not None}
                places[at] = Stop(ids[at], **shared, opens=opens, closes=closes)
        except InputError as error:
            sheet.fault(at, str(error))
    warnings = slips.misplaced(sheet, places)
    sheet.report()
    guesses += _unused(reading, ids, errands, windows.of_rows)
    by_row = {_key(sheet, at): place for at, place in places.items()}
    for at, source in sources.items():
        by_row[f"{_key(sheet, at)}, its pickup"] = source
    linked = errands.keys() & {"from_", "group", "vehicle"}
    rows = {ids[at]: sheet.rows[at].place for at in places} if linked else {}
    return Places(by_row, beside, vehicle, windows, guesses, warnings, rows)


def _errands(sheet: Sheet, ids: Sequence[str], windows: Windows) -> dict[str, list[Any]]:
    """For each field of `Stop` that the sheet has, but its loads, a value or None for each row."""
    has, rows = sheet.fields.keys(), range(len(ids))
    errands: dict[str, list[Any]] = {}
    errands |= {name: sheet.numbers(name) for name in ("service", "setup", "prize") if name in has}
    errands |= {name: sheet.labels(name) for name in ("group", "vehicle") if name in has}
    if "priority" in has:
        errands["priority"] = _priorities(sheet)
    if "skills" in has:
        errands["skills"] = [text and words_in(text) for text in sheet.labels("skills")]
    if "from" in has:
        names = sheet.texts("name")
        times = Counter(map(loosely, names))
        known = {loosely(n): id for n, id in zip(names, ids, strict=True) if times[loosely(n)] == 1}
        known |= {loosely(id): id for id in ids} | {id: id for id in ids}
        errands["from_"] = [
            text and (known.get(text) or known.get(loosely(text), text))
            for text in sheet.labels("from")
        ]
    if windows.further:
        errands["more_windows"] = [windows.further.get(at) for at in rows]
    if windows.releases:
        errands["release"] = [windows.releases.get(at) for at in rows]
    return errands


def _sources(sheet: Sheet, ids: Sequence[str], errands: dict[str, list[Any]]) -> dict[int, Stop]:
    """Where a row gives the coordinates at which its goods are loaded, a stop there."""
    if not sheet.fields.keys() & {"from_lat", "from_lon"}:
        return {}
    reading, sources, taken = sheet.reading, {}, set(ids)
    others = {*reading.depots, *reading.places}
    axes = (sheet.values(name, parse_degrees) for name in ("from_lon", "from_lat"))
    for at, (x, y) in enumerate(zip(*axes, strict=True)):
        if (x, y) == (None, None) or at in others:
            continue
        with sheet.row(at):
            if "from_" in errands and errands["from_"][at]:
                raise InputError("it has both 'from' and the coordinates of a pickup; clear one")
            if (id := f"{ids[at]} pickup") in taken:
                raise InputError(f"its pickup would be called '{id}', as another row is")
            priority = errands["priority"][at] if "priority" in errands else 1.0
            sources[at] = Stop(id, x=x, y=y, priority=priority)
    return sources


def _collect(
    reading: Reading, ids: Sequence[str], demands: Amounts, pickups: Amounts, sources: Sequence[Any]
) -> None:
    """On a row marked as a pickup the demand is collected, less what other stops get from there."""
    for kind, values in demands.items() if reading.pickups else ():
        shipped = defaultdict[str, float](float)
        for source, amount in zip(sources, values, strict=False):
            shipped[source] += amount or 0
        collected = pickups.setdefault(kind, [None] * len(ids))
        for at in (at for at in reading.pickups if values[at] and at not in reading.depots):
            rest = round(values[at] - shipped[ids[at]], 12)
            rest = max(rest, 0) if values[at] > 0 else values[at]  # which its row then refuses
            collected[at], values[at] = (collected[at] or 0) + rest, None


def _unused(
    reading: Reading, ids: Sequence[str], errands: dict[str, list[Any]], windows: Sequence[Window]
) -> list[str]:
    lines = []
    hours = {"window": [window != OPEN for window in windows]} if reading.places else {}
    for what, rows, columns in (
        ("depot", reading.depots, errands),
        ("place", reading.places, errands | hours),
    ):
        for name, values in columns.items():
            amounts = (v.values() if isinstance(v := values[at], dict) else [v] for at in rows)
            given = [ids[at] for at, own in zip(rows, amounts, strict=True) if any(own)]
            if given and name != "priority":
                field = "service time" if name == "service" else name.removesuffix("_")
                lines.append(f"the {field} of {what} {listing(given)} is not used")
    return lines


def _key(sheet: Sheet, at: int) -> str:
    """A data frame may repeat a label."""
    place = sheet.rows[at].place
    return f"{place} ({at})" if place.startswith("index") else place


def _points(sheet: Sheet) -> list[tuple[Any, Any]]:
    if "lat" in sheet.fields:
        return list(zip(_degrees(sheet, "lon"), _degrees(sheet, "lat"), strict=True))
    name = next((name for name in ("latlon", "lonlat", "xy") if name in sheet.fields), "")
    if not name:
        return list(zip(*map(sheet.numbers, "xy"), strict=True))

    def parse(text: str) -> tuple[float, ...]:
        if not (pair := split_pair(text)):
            raise InputError(f"'{text[:40]}' is not two coordinates")
        return tuple(map(parse_degrees, pair[::-1] if name == "latlon" else pair))

    return [point or (None, None) for point in sheet.values(name, parse)]


def _degrees(sheet: Sheet, name: str) -> list[Any]:
    values = sheet.values(name, parse_degrees)
    negative = sheet.fields[name].unit in ("south", "west")
    return [value and -abs(value) for value in values] if negative else values


def _extras(reading: Reading) -> list[tuple[tuple[str, str], ...]]:
    carried = [c for c in reading.columns if not c.field and any(c.values.cells)]
    carried = [c for c in carried if c.header or not c.values.counts_rows]
    carried = [c for c in carried if c.header != REMARKS]  # which are not for a driver
    if not carried:
        return [()] * len(reading.table.rows)
    titles = [" ".join(c.header.split()) or f"column {c.at + 1}" for c in carried]
    times = Counter(titles)
    titles = [
        t if times[t] == 1 else f"{t} ({c.at + 1})" for t, c in zip(titles, carried, strict=True)
    ]
    rows = zip(*(column.values.texts for column in carried), strict=True)
    return [tuple(pair for pair in zip(titles, row, strict=True) if pair[1]) for row in rows]


def _priorities(sheet: Sheet) -> list[float]:
    mark, depots = sheet.mark("priority"), {*sheet.reading.depots, *sheet.reading.places}

    def parse(text: str) -> float | None:
        return None if says_depot(text) else priority_level(text) or parse_number(text, mark)

    values = sheet.values("priority", parse)
    given = [value for at, value in enumerate(values) if value is not None and at not in depots]
    lowest, highest = min(given, default=1), max(given, default=1)
    if sheet.fields["priority"].unit == "rank":
        return [1.0 if value is None else highest + 1.0 - value for value in values]
    return [1.0 if value is None else value + 1.0 * (lowest == 0) for value in values]


def _of_the_fleet(sheet: Sheet) -> dict[str, float]:
    said: dict[str, float] = {}
    for name in (name for name in ("capacity", "count") if f"vehicle_{name}" in sheet.fields):
        column = sheet.fields[f"vehicle_{name}"]
        values = {value for value in sheet.numbers(column.field) if value}
        if len(values) > 1:
            raise InputError(
                f"{column} differs from row to row, so it is not the fleet's; to plan without it "
                f"give {sheet.reading.drop(column)}"
            )
        said |= {name: min(values)} if values else {}
    return said


def _depot_beside(sheet: Sheet) -> list[Depot]:
    axes = (sheet.values(name, parse_degrees) for name in ("depot_lon", "depot_lat"))
    points = {(x, y) for x, y in zip(*axes, strict=True) if x is not None and y is not None}
    return [Depot("depot", x=x, y=y) for x, y in sorted(points)[:1]]


def _check_cells(
    sheet: Sheet,
    ids: Sequence[str],
    loads: Sequence[Sequence[Any]],
    points: Sequence[tuple[Any, Any]],
    addresses: Sequence[str],
    sources: Sequence[str | None] | None,
) -> None:
    reading, first_row, unread = sheet.reading, dict[str, int](), set(sheet.faults)
    demand, loading = next(iter(reading.of_stem("demand")), None), set(sources or ())
    blank = [at for at in range(len(ids)) if loads[0][at] is None] if demand else []
    blank = [at for at in blank if ids[at] not in loading and all(own[at] is None for own in loads)]
    lacking = set(blank).difference(reading.depots, reading.places)
    by_row = f"to call the stops by name or row instead, give {column_flag(reading.kind, 'id')}"
    amounts = (*reading.of_stem("pickup"), *reading.of_stem("demand"))
    shared = {row: c for c in amounts for row in reading.table.grid.merged.get(c.at, ())}
    for at, id in enumerate(ids):
        if id and first_row.setdefault(id, at) != at:
            sheet.fault(
                at,
                f"ids must differ, but {id} is also in {sheet.rows[first_row[id]].place}",
                by_row,
            )
        if at in unread:
            continue
        has_address = bool(addresses[at]) and reading.geographic
        unplaced = points[at][0] is None and not (has_address and reading.looks_up)
        if not id:
            sheet.fault(at, "its id is blank", by_row * (points[at][0] is not None))
        elif unplaced and reading.placed and not reading.has_matrix:
            lack = " and no address" if reading.looks_up and reading.geographic else ""
            sheet.fault(at, f"{id} has no coordinates{lack}" + f"; {LOOK_UP}" * has_address)
        elif demand and at in lacking:
            sheet.fault(at, f"column {demand.header or demand.at + 1}: it is blank")
        elif shared and sheet.rows[at].place in shared:
            column = shared[sheet.rows[at].place]
            sheet.fault(at, f"its {column} is merged with the row above, and would count twice")
