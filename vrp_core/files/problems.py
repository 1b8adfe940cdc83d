"""`read`: tell a file's format from its content, and apply the options."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from vrp_core.errors import InputError, listing, located
from vrp_core.files import sources
from vrp_core.files.classic import parse_cordeau, parse_mixed_fleet, parse_solomon
from vrp_core.files.sheets import parse_fleet, parse_stops
from vrp_core.files.sources import FilePath, Found, Sheet
from vrp_core.files.tables import HEADER_WITHIN, from_frame, parse_csv
from vrp_core.files.text import Line, content_lines, is_workbook, read_text
from vrp_core.files.vrplib import parse_vrplib
from vrp_core.files.vrplib_fleet import type_name
from vrp_core.files.workbook import read_workbook
from vrp_core.problem import Depot, Problem, Roads, Rounding, VehicleType
from vrp_core.roads.travel import MAX_SNAP_METRES, on_roads

if TYPE_CHECKING:
    import pandas as pd

# The option for each field of `VehicleType`.
_VEHICLE_OPTIONS = {
    "capacity": "capacity",
    "vehicles": "count",
    "fixed_cost": "fixed_cost",
    "cost_per_km": "cost_per_distance",
    "max_duration": "max_duration",
    "max_trips": "max_trips",
    "max_stops": "max_stops",
}
_PROVIDERS: tuple[Literal["osrm", "osm", "google"], ...] = ("osrm", "osm", "google")


class Options(TypedDict, total=False):
    fleet: Sheet | None
    capacity: float | None
    vehicles: int | None
    fixed_cost: float | None
    cost_per_km: float | None
    max_duration: float | None
    max_trips: int | None
    max_stops: int | None
    matrix: Sheet | None
    durations: Sheet | None
    osrm: str | None
    osm: FilePath | None
    google: bool | None
    max_snap: float | None
    speed: float | None
    rounding: Rounding | None
    split: bool | None


def read(path: FilePath, **options: Unpack[Options]) -> Problem:
    """Read a stops sheet (CSV or xlsx), or a VRPLIB, Solomon, Cordeau or mixed-fleet file.

    The options are the flags of `vrp solve`, and the fleet options replace what the file says.
    `vehicles` counts per depot. `fleet`, `matrix` and `durations` are files or data frames.
    """
    problem, fetch_roads = read_offline(path, **options)
    return fetch_roads(problem)


def read_offline(
    path: FilePath, spare_fleet: Sequence[VehicleType] = (), /, **options: Any
) -> tuple[Problem, Callable[[Problem], Problem]]:
    """The problem without its road distances, and the function that fetches them.

    `spare_fleet` serves if the file has none, less any tie to a depot that the file lacks.
    """
    given, file = _given(options), Path(path)
    with located(path):
        workbook = read_workbook(file) if is_workbook(file) else None
        text = read_text(file) if workbook is None else ""
        lines = content_lines(text)
        if parse := _benchmark_parser(file, lines):
            parts = _parts_of(parse(lines))
        elif workbook is None:
            parts = parse_stops(parse_csv(text, sources.stops_score))._asdict()
    if workbook is not None:
        place, table = sources.stops_in(workbook, path)
        with located(place):
            parts = parse_stops(table)._asdict()
        if "fleet" not in given and (found := sources.fleet_in(workbook, path)):
            parts["fleet"] = _fleet_from_sheet(found, parts["depots"])
    parts["name"] = parts.get("name") or file.stem
    if not parts.get("fleet"):
        parts["fleet"] = _rehomed(spare_fleet, parts["depots"])
    return _assemble(parts, given, str(path)), _fetcher(given)


def from_frames(stops: pd.DataFrame, fleet: pd.DataFrame | None = None, **options: Any) -> Problem:
    given = _given(options | {"fleet": fleet})
    with located("stops"):
        parts = parse_stops(from_frame(stops))._asdict()
    return _fetcher(given)(_assemble(parts, given, "stops"))


def _given(options: Any) -> dict[str, Any]:
    if strangers := options.keys() - Options.__annotations__:
        raise TypeError(f"unknown option {listing(strangers)}")
    given = {
        name: value for name, value in options.items() if value is not None and value is not False
    }
    for rivals in (("matrix", *_PROVIDERS), ("speed", "durations", *_PROVIDERS)):
        if len(both := [name for name in rivals if name in given]) > 1:
            raise InputError(f"give {both[0]} or {both[1]}, not both")
    if "fleet" in given and given.keys() & _VEHICLE_OPTIONS:
        raise InputError("give a fleet sheet or fleet options such as capacity, not both")
    return given


def _benchmark_parser(
    path: Path, lines: Sequence[Line]
) -> Callable[[Sequence[Line]], Problem] | None:
    """None for a sheet."""
    if path.suffix.lower() in (".csv", ".tsv") or not lines:
        return None
    first = lines[0].text
    if any(line.text.upper().rstrip(" :") == "VEHICLE" for line in lines[:3]):
        return parse_solomon
    if re.fullmatch(r"\d+", first):
        return parse_mixed_fleet
    if re.fullmatch(r"\d+(\s+\d+){3}", first):
        return parse_cordeau
    if any(
        sources.stops_score(re.split("[,;\t|]", line.text)) > 2 for line in lines[:HEADER_WITHIN]
    ):
        return None
    if re.match(r"route\b|\{", first, re.IGNORECASE):
        raise InputError("this is a plan, not a problem")
    keywords = re.compile(r"(name|dimension|\w+_section)\b", re.IGNORECASE)
    if any(keywords.match(line.text) for line in lines):
        return parse_vrplib
    raise InputError(
        "its format is not known; give a stops sheet as CSV or xlsx, or a VRPLIB, Solomon, "
        "Cordeau or mixed-fleet file"
    )


def _parts_of(problem: Problem) -> dict[str, Any]:
    names = "depots", "stops", "fleet", "name", "distances", "rounding"
    return {name: getattr(problem, name) for name in names}


def _assemble(parts: dict[str, Any], options: dict[str, Any], source: str) -> Problem:
    ids = [place.id for place in (*parts["depots"], *parts["stops"])]
    for option, part in (("matrix", "distances"), ("durations", "durations")):
        if option in options:
            parts[part] = sources.read_matrix(options[option], ids, option)
    if "matrix" in options:
        parts["rounding"] = "none"
    parts |= {name: options[name] for name in ("speed", "rounding", "split") if name in options}
    if "fleet" in options:
        parts["fleet"] = _fleet_from_sheet(sources.read_fleet(options["fleet"]), parts["depots"])

    changes = {field: options[name] for name, field in _VEHICLE_OPTIONS.items() if name in options}
    with located(source):
        parts["fleet"] = _changed_fleet(parts.get("fleet", ()), changes, parts["depots"])
        return Problem(**parts, roads=_roads(options))


def _roads(options: dict[str, Any]) -> Roads | None:
    provider = next((name for name in _PROVIDERS if name in options), None)
    return provider and Roads(provider, "" if provider == "google" else str(options[provider]))


def _fetcher(options: dict[str, Any]) -> Callable[[Problem], Problem]:
    return partial(on_roads, max_snap=options.get("max_snap", MAX_SNAP_METRES))


def _fleet_from_sheet(found: Found, depots: Sequence[Depot]) -> list[VehicleType]:
    with located(found.place):
        rows = parse_fleet(found.table, [depot.id for depot in depots])
    names = ["vehicle"] if len(rows) == 1 else map(type_name, range(len(rows)))
    for name, row in zip(names, rows, strict=True):
        row.setdefault("name", name)
    return [VehicleType(**row) for row in rows]


def _rehomed(fleet: Sequence[VehicleType], depots: Sequence[Depot]) -> list[VehicleType]:
    if {vehicle.depot for vehicle in fleet} <= {None, *(depot.id for depot in depots)}:
        return list(fleet)
    return list({vehicle.name: replace(vehicle, depot=None) for vehicle in fleet}.values())


def _changed_fleet(
    fleet: Sequence[VehicleType], changes: dict[str, Any], depots: Sequence[Depot]
) -> list[VehicleType]:
    if not fleet and "capacity" not in changes:
        raise InputError("a stops sheet says nothing of vehicles; give --capacity or --fleet")
    changed = [replace(vehicle, **changes) for vehicle in fleet] or [VehicleType(**changes)]
    if "count" not in changes:
        return changed
    placed = [
        replace(vehicle, depot=depot.id)
        for vehicle in changed
        for depot in depots
        if vehicle.depot in (None, depot.id)
    ]
    if len({vehicle.depot for vehicle in placed}) < len(placed):
        raise InputError("--vehicles cannot say how many of each type there are; give --fleet")
    return placed
