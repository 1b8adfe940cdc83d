"""The table of a plan's vehicles, its links to a map, and the cells that all tables share."""

import datetime
import math
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple
from urllib.parse import urlencode

from vrp_core.errors import clock_time, listing
from vrp_core.plan import Plan, Route, schedule_of, trip_nodes
from vrp_core.problem import DEFAULT_SPEED_KMH, Problem
from vrp_core.schedule import Load, Schedule
from vrp_core.solvers.distances import has_own_matrices
from vrp_core.solvers.features import Feature, features
from vrp_core.views.steps import uses_of

WAYPOINTS = 3  # the most that Google Maps takes in a phone's browser

_TIMED = {
    *(Feature.SHIFT, Feature.WINDOWS, Feature.MORE_WINDOWS, Feature.RELEASES, Feature.SETUP),
    *(Feature.HOURS, Feature.WAGES, Feature.OWN_TRAVEL, Feature.BREAKS),
}

Cell = str | float


class Listing(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def without(self, *names: str) -> "Listing":
        kept = [name not in names for name in self.header]
        header, *rows = (tuple(compress(row, kept)) for row in (self.header, *self.rows))
        return Listing([str(name) for name in header], rows)


class Link(NamedTuple):
    label: str
    url: str


def amount(value: Cell) -> str:
    """Two decimals at most, or four digits for a small number."""
    if isinstance(value, str):
        return value
    return f"{value:.4g}" if abs(value) < 0.01 else f"{value:.2f}".rstrip("0").rstrip(".")


def vehicles(plan: Plan) -> Listing:
    problem, uses, used = plan.problem, uses_of(plan.problem), features(plan.problem)
    word = "peak load" if uses.collected or uses.loaded else "load"
    loads = {of_kind(problem, word, kind): kind for kind in uses.carried}
    header = [
        *("vehicle", "depot", *["start", "end"] * (Feature.PLACES in used)),
        *(*loads, distance_title(problem)),
        *["time"] * bool(problem.geographic or used & _TIMED),
        *["shift"] * bool(plan.balance or Feature.WAGES in used),
        *["break"] * (Feature.BREAKS in used),
        "stops",
    ]

    def span(start: float, end: float) -> str:
        return "-".join(amount(time_cell(problem, time)) for time in (start, end))

    rows = []
    for route in plan.routes:
        schedule = schedule_of(problem, route)
        cells: dict[str, Cell] = {
            "vehicle": route.vehicle,
            "depot": route.depot,
            "start": schedule.origin.id,
            "end": schedule.visits[-1].node.id if schedule.visits else "",
            distance_title(problem): schedule.distance,
            "time": span(schedule.departure, schedule.end),
            "shift": schedule.duration,
            "break": span(schedule.rest.start, schedule.rest.end) if schedule.rest else "",
            "stops": _stops_in_a_line(problem, route),
        }
        for title, kind in loads.items():
            peaks = [load[kind] for load in peak_loads(schedule)]
            cells[title] = peaks[0] if len(peaks) == 1 else " + ".join(map(amount, peaks))
        rows.append(tuple(cells[title] for title in header))
    return Listing(header, rows)


def peak_loads(schedule: Schedule) -> list[Load]:
    """The most of each kind that is on board during each trip."""
    trips = {1: [schedule.on_board]}
    for visit in schedule.visits:
        trips.setdefault(visit.trip + (visit.role == "reload"), []).append(visit.on_board)
    return [tuple(map(max, zip(*loads, strict=True))) for loads in trips.values()]


def _stops_in_a_line(problem: Problem, route: Route) -> str:
    """As in "a b(5) | D2: c", with part of b's order, and a second trip from another depot."""
    trips = [list(trip) for trip in route.trips]
    for trip, parts in zip(trips, route.amounts or (), strict=False):
        for position, (id, part) in enumerate(zip(trip, parts, strict=True)):
            if part != problem.demands[problem.index[id]]:
                trip[position] = f"{id}({amount(part)})"
    for trip, depot in zip(trips[1:], route.reloads or (), strict=False):
        trip.insert(0, f"{depot}:")
    return " | ".join(" ".join(trip) for trip in trips)


def map_links(problem: Problem, route: Route) -> list[Link]:
    """The route in legs, each starting where the last one ended."""
    links = []
    for nodes in trip_nodes(problem, route) if problem.geographic else ():
        places = [problem.nodes[node] for node in nodes]
        for first in range(0, len(places) - 1, WAYPOINTS + 1):
            leg = places[first : first + WAYPOINTS + 2]
            if all(place.x is not None for place in leg):
                origin, *between, destination = (f"{p.y:.6f},{p.x:.6f}" for p in leg)
                query = {"api": 1, "origin": origin, "destination": destination}
                query |= {"waypoints": "|".join(between)} if between else {}
                url = "https://www.google.com/maps/dir/?" + urlencode(query, safe=",")
                links.append(Link(" > ".join(place.id for place in leg), url))
    return links


def of_kind(problem: Problem, word: str, kind: int) -> str:
    return f"{word} {problem.kinds[kind]}" if kind else word


def time_cell(problem: Problem, minutes: float) -> Cell:
    if problem.clock:
        return clock_time(minutes)
    if not problem.geographic:
        return minutes
    hours, rest = divmod(math.floor(minutes + 0.5), 60)
    return f"{hours:02d}:{rest:02d}"


def date_text(date: datetime.date) -> str:
    """In words, since 01/02 is another day in another country."""
    return f"{date:%A} {date.day} {date:%B %Y}"


def distance_title(problem: Problem) -> str:
    return "km" if problem.geographic else "distance"


def measures(problem: Problem) -> str:
    if problem.roads:
        by_osrm = "by road, from OSRM; map data © OpenStreetMap contributors"
        source = "by road, from Google" if problem.from_google else by_osrm
    elif problem.distances is not None:
        source = "from the matrix"
    else:
        source = "great-circle, not by road" if problem.geographic else "straight lines"
    text = f"Distances are {source}"
    if problem.rounding == "nearest":
        text += ", rounded to whole numbers"
    elif problem.rounding == "dimacs":
        text += ", cut to one decimal like the travel times (dimacs)"
    if problem.geographic and problem.durations is None:
        text += f"; speed is {amount(problem.speed or DEFAULT_SPEED_KMH)} km/h"
    elif problem.clock and problem.durations is None:
        text += f"; each unit takes {amount(problem.time_per_distance)} min, which --speed changes"
    paced = {v.name: v.speed_factor for v in problem.fleet if v.speed_factor != 1}
    if paced:
        factors = (f"{amount(factor)} for {name}" for name, factor in paced.items())
        text += f"; the speed is multiplied by {listing(factors)}"
    if own := dict.fromkeys(vehicle.name for vehicle in problem.fleet if has_own_matrices(vehicle)):
        text += f"; other matrices hold for {listing(own)}"
    return text + "."
