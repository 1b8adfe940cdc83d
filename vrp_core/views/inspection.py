"""How the user's tables were understood, and the problem that they make, as text."""

import math
from collections.abc import Callable, Sequence
from textwrap import indent, shorten

from vrp_core.errors import counted, figure, listing
from vrp_core.files.meaning.depots import row_ids
from vrp_core.files.meaning.reading import Reading
from vrp_core.files.survey import Lookup, Survey
from vrp_core.problem import Problem, Stop, VehicleType
from vrp_core.views.itinerary import Listing, amount, measures
from vrp_core.views.summary import as_columns


def survey_text(survey: Survey) -> str:
    parts = [_reading_text(place, reading) for place, reading in survey.readings.items()]
    for place, matrix in survey.matrices.items():
        parts.append(f"{place}: {matrix.layout}" + f", in {matrix.unit}" * bool(matrix.unit))
    if survey.lookups:
        parts.append(_lookups_text(survey.lookups))
    return "\n\n".join(parts)


def problem_text(problem: Problem) -> str:
    depots = listing(depot.id for depot in problem.depots)
    demand = _total(problem, problem.brought)
    lines = [
        f"{counted(len(problem.stops), 'stop')} with a demand of {demand}, "
        f"and {counted(len(problem.depots), 'depot')}: {depots}.",
        measures(problem),
    ]
    windows = [(depot.opens, depot.closes) for depot in problem.depots]
    windows += (window for stop in problem.stops for window in stop.windows)
    if timed := [(opens, closes) for opens, closes in windows if opens or closes < math.inf]:
        first = problem.told(min(opens for opens, _ in timed))
        last = max(closes if closes < math.inf else opens for opens, closes in timed)
        lines.append(f"{counted(len(timed), 'window')}, from {first} to {problem.told(last)}.")
    if problem.services.any():
        lines.append(
            f"Service takes up to {amount(problem.services.max())}{' min' * problem.geographic}."
        )
    lines += _constraints(problem)
    header = "vehicle", "count", "capacity", "fixed cost", "cost per km", "shift", "trips", "depot"
    rows = [_vehicle(problem, vehicle) for vehicle in problem.fleet]
    days = [f"{v.name}: {day}." for v in problem.fleet if (day := "; ".join(_own_day(problem, v)))]
    return "\n".join([*lines, "", as_columns(Listing(header, rows)), *[""] * bool(days), *days])


def _total(problem: Problem, of_stop: Callable[[Stop], list[float]]) -> str:
    totals = map(sum, zip(*map(of_stop, problem.stops), strict=True))
    pairs = zip(problem.kinds, totals, strict=False)
    return " and ".join(f"{amount(n)} {kind}".strip() for kind, n in pairs if n) or "0"


def _constraints(problem: Problem) -> list[str]:
    stops, lines = problem.stops, []
    counts = {
        f"pickups, of {_total(problem, problem.collected)}": sum(s.has_pickup for s in stops),
        "goods from another stop": sum(stop.from_ is not None for stop in stops),
        "a release time": sum(bool(stop.release) for stop in stops),
        "a set-up time": sum(bool(stop.setup) for stop in stops),
        "a prize, and so optional": sum(stop.prize is not None for stop in stops),
        f"a group; one stop is served from each of {counted(len(problem.groups), 'group')}": sum(
            map(len, problem.groups.values())
        ),
        "a need for " + listing(sorted({skill for stop in stops for skill in stop.skills})): sum(
            bool(stop.skills) for stop in stops
        ),
        "a pin to a vehicle": sum(stop.vehicle is not None for stop in stops),
    }
    lines += [f"{counted(count, 'stop')} with {what}." for what, count in counts.items() if count]
    if places := [place.id for place in problem.places]:
        lines.append(f"{counted(len(places), 'place')} to start or end at: {listing(places)}.")
    return lines + ["Each trip delivers before it picks up."] * problem.backhauls


def _own_day(problem: Problem, vehicle: VehicleType) -> list[str]:
    told, minutes, v = problem.told, " min" * problem.geographic, vehicle
    when = "" if v.break_opens is None else f", starting {told(v.break_opens)}"
    when += f" to {told(v.break_closes or 0)}" * (v.break_closes != v.break_opens)
    said = [
        (v.opens, f"leaves from {told(v.opens)}"),
        (v.closes < math.inf, f"ends by {told(v.closes)}"),
        (v.start, f"starts at {v.start}"),
        (v.end, f"ends at {v.end}"),
        (not v.returns, "does not return"),
        (v.reload_at, f"reloads at {listing(v.reload_at)} too"),
        (
            v.max_distance < math.inf,
            f"drives at most {figure(v.max_distance)}{' km' * problem.geographic}",
        ),
        (v.cost_per_hour, f"costs {figure(v.cost_per_hour)} an hour"),
        (
            v.overtime_per_hour,
            f"{figure(v.overtime_per_hour)} an hour more after {figure(v.overtime_after)}{minutes}",
        ),
        (v.speed_factor != 1, f"{v.speed_factor:.3g} times as fast"),
        (v.distances is not None or v.durations is not None, "has its own matrices"),
        (v.skills, f"has {listing(v.skills)}"),
        (v.break_, f"rests {figure(v.break_)}{minutes}{when}"),
    ]
    return [text for applies, text in said if applies]


def _reading_text(place: str, reading: Reading) -> str:
    rows = []
    for column in reading.columns:
        if column.header or column.values.distinct:
            samples = shorten(", ".join(column.values.distinct[:3]), 44, placeholder=" ...")
            found_by = column.basis if column.field else ""
            title = " ".join(column.header.split())
            rows.append((column.at + 1, title, column.field or "-", column.unit, found_by, samples))
    table = as_columns(Listing(("column", "header", "field", "unit", "found by", "values"), rows))
    lines = [
        f"{place}: {reading.kind}, {counted(len(reading.table.rows), 'row')}",
        indent(table, "  "),
    ]
    for what, own in (("depots", reading.depots), ("places", reading.places)):
        if reading.kind == "stops" and own:
            ids, listed = row_ids(reading), reading.table.rows
            lines.append(f"  {what}: {listing(f'{listed[at].place} ({ids[at]})' for at in own)}")
    return "\n".join(lines)


def _lookups_text(lookups: Sequence[Lookup]) -> str:
    rows = []
    for own in lookups:
        address, candidates, _ = own.match
        unsure = "accepted" if own.accepted else "in doubt" if candidates else "not found"
        found = [(c.label, f"{c.lat:.6f}", f"{c.lon:.6f}") for c in candidates] or [("",) * 3]
        rows.append((own.id, shorten(address, 50), "sure" if own.match.sure else unsure, *found[0]))
    table = as_columns(Listing(("id", "address", "match", "found as", "lat", "lon"), rows))
    return f"addresses:\n{indent(table, '  ')}"


def _vehicle(problem: Problem, vehicle: VehicleType) -> tuple[str | float, ...]:
    limits = math.inf if vehicle.count is None else vehicle.count, vehicle.capacity
    count, capacity, shift = (
        "any" if v == math.inf else v for v in (*limits, vehicle.max_duration)
    )
    if len(problem.kinds) > 1:
        pairs = zip(problem.kinds, problem.limits(vehicle), strict=True)
        own = (f"{amount(limit)} {kind}".strip() for kind, limit in pairs if limit < math.inf)
        capacity = ", ".join(own) or "any"
    costs = vehicle.fixed_cost, vehicle.cost_per_distance
    return vehicle.name, count, capacity, *costs, shift, vehicle.max_trips, vehicle.depot or "any"
