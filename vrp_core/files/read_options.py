"""The options of `read`, and how they change what a file says."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypedDict

from vrp_core.errors import InputError, figure, listing, located, unknown
from vrp_core.files.contradictions import Origins, problem_of
from vrp_core.files.from_sheets import Sheets
from vrp_core.files.given_depots import depot_files
from vrp_core.files.meaning.choices import choices_of
from vrp_core.files.meaning.load_names import loads_of
from vrp_core.files.parts import slips
from vrp_core.files.parts.loads import flagged_capacities, loads_in, unlimited_kinds
from vrp_core.files.side_tables import MATRICES, add_fleet, add_matrices
from vrp_core.files.sources import FilePath, Sheet
from vrp_core.files.survey import Survey, say
from vrp_core.problem import MAX_SNAP_METRES, Depot, Problem, Roads, Rounding, VehicleType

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
_RULES = ("speed", "rounding", "split", "backhauls")
_PROVIDERS: tuple[Literal["osrm", "osm", "google"], ...] = ("osrm", "osm", "google")


class Options(TypedDict, total=False):
    depot: Any  # an id, an address, (lat, lon), a file or a data frame; or a list of them
    column: Mapping[str, str | int | None] | Sequence[str] | None
    sheet: str | Sequence[str] | None
    skip_rows: str | Sequence[str | int] | None
    decimal: Literal[".", ","] | None
    encoding: str | None
    geocode: str | None
    accept: str | Sequence[str | int] | None
    fleet: Sheet | None
    capacity: float | Mapping[str, float] | None  # or of each kind: {"kg": 500, "m3": 4}
    vehicles: int | None
    fixed_cost: float | None
    cost_per_km: float | None
    max_duration: float | None
    max_trips: int | None
    max_stops: int | None
    matrix: Sheet | None
    matrix_unit: Literal["m", "km", "mi"] | None
    durations: Sheet | None
    durations_unit: Literal["s", "min", "h"] | None
    osrm: str | None
    osm: FilePath | None
    google: bool | None
    max_snap: float | None
    speed: float | None
    rounding: Rounding | None
    split: bool | None
    backhauls: bool | None


def given_options(options: Any) -> dict[str, Any]:
    if strangers := options.keys() - Options.__annotations__:
        raise TypeError(f"unknown option {listing(strangers)}")
    given = {
        name: value for name, value in options.items() if value is not None and value is not False
    }
    if "capacity" in given:  # from here on by kind, where the plain one is ""
        own = (
            given["capacity"] if isinstance(given["capacity"], Mapping) else {"": given["capacity"]}
        )
        given["capacity"] = {str(kind): value for kind, value in own.items()}
    for rivals in (("matrix", *_PROVIDERS), ("speed", "durations", *_PROVIDERS)):
        if len(both := [name for name in rivals if name in given]) > 1:
            raise InputError(f"give {both[0]} or {both[1]}, not both")
    if "fleet" in given and given.keys() & _VEHICLE_OPTIONS:
        raise InputError("give a fleet sheet or fleet options such as capacity, not both")
    for what, (_, units) in MATRICES.items():
        if given.get(f"{what}_unit", units[0]) not in units:
            raise unknown(f"{what} unit", str(given[f"{what}_unit"]), units)
    return given


def parts_of(problem: Problem) -> dict[str, Any]:
    return {field.name: getattr(problem, field.name) for field in fields(problem)}


def with_options(problem: Problem, **options: Any) -> Problem:
    """As if it had been read with them. Road distances are not fetched."""
    given, parts = given_options(options), parts_of(problem)
    if _roads(given):
        parts |= {"distances": None, "durations": None}
    name = problem.name or "the problem"
    return assemble(parts, given, name, Survey(choices_of(given))) if given else problem


def assemble(
    parts: dict[str, Any],
    options: dict[str, Any],
    source: str,
    survey: Survey,
    sheets: Sheets | None = None,
) -> Problem:
    """`sheets` is what the parts came from, unless that was a benchmark file or a problem."""
    if not sheets and "depot" in options:
        raise InputError(f"{source}: it has its own depots; leave out --depot")
    places = add_matrices(parts, options, survey, sheets)
    if "matrix" in options:
        parts |= {"rounding": "none", "roads": None}
    if roads := _roads(options):
        parts["roads"] = roads
    origins = Origins(sheets.rows if sheets else {}, add_fleet(parts, options, survey, sheets))
    parts |= {name: options[name] for name in _RULES if name in options}
    survey.require_obeyed()
    named = (options.get(name) for name in ("fleet", "matrix", "durations", "osm"))
    files = [Path(file) for file in named if isinstance(file, str | PathLike)]
    files += depot_files(options.get("depot", ()))
    parts["sources"] = (*parts.get("sources", ()), *(file.resolve() for file in files))

    changes = {field: options[name] for name, field in _VEHICLE_OPTIONS.items() if name in options}
    with located(source):
        loads = loads_of(sheets.reading) if sheets else loads_in(parts["stops"])
        capacities = flagged_capacities(changes.pop("capacity", {}), loads)
        fleet = [
            _with_capacities(vehicle, capacities)
            for vehicle in parts.get("fleet") or [VehicleType()]
        ]
        parts["fleet"] = _changed_fleet(fleet, changes, parts["depots"])
    problem = problem_of(parts, source, origins)
    if sheets or options.keys() & {"fleet", "capacity"}:
        say(source, [], [unlimited_kinds(problem), slips.missing_skills(problem)])
    for what, place in places.items():
        odd = slips.odd_distances if what == "matrix" else slips.odd_durations
        say(place, [], [odd(problem)])
    if problem.geographic and (shift := options.get("max_duration", 60)) <= 24:
        hours = f"for hours give --max-duration {figure(60 * shift)}"
        say(source, [], [f"a shift is at most {figure(shift)} minutes; {hours}"])
    if sheets and problem.no_load_limit:
        most = capacities.get("", 0)
        instead = f"; if each stop takes 1, give --max-stops {figure(most)}"
        say(source, [problem.no_load_limit + instead * (1 <= most < math.inf)])
    if (
        sheets
        and problem.no_load_limit
        and problem.demands.any()
        and (stock := problem.depots[0].capacity) < math.inf
    ):
        flags = f"--capacity {figure(stock)} --column capacity="
        say(
            source,
            [],
            [f"the depot's capacity limits all that leaves it; for a vehicle's, give {flags}"],
        )
    return problem


def _roads(options: dict[str, Any]) -> Roads | None:
    provider = next((name for name in _PROVIDERS if name in options), None)
    if provider is None:
        return None
    address = "" if provider == "google" else str(options[provider])
    return Roads(provider, address, options.get("max_snap", MAX_SNAP_METRES))


def _with_capacities(vehicle: VehicleType, given: Mapping[str, float]) -> VehicleType:
    named = {**vehicle.capacities, **{kind: limit for kind, limit in given.items() if kind}}
    return replace(vehicle, capacity=given.get("", vehicle.capacity), capacities=named)


def _changed_fleet(
    fleet: Sequence[VehicleType], changes: dict[str, Any], depots: Sequence[Depot]
) -> list[VehicleType]:
    changed = [replace(vehicle, **changes) for vehicle in fleet]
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
