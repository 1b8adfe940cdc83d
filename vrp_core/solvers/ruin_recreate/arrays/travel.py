"""Exact travel for the kernels: looked up in a matrix, or worked out for a large problem."""

import math
from typing import NamedTuple

import numpy as np

from vrp_core.problem import EARTH_RADIUS_KM, Problem
from vrp_core.solvers.distances import (
    arc_length,
    distance_matrix,
    duration_matrix,
    one_decimal,
    straight_line,
)
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.ruin_recreate.arrays.space import WIDEST_CITY, Space, both_ways

SHORT_ARC = 0.5  # degrees
HALF_RADIAN = math.pi / 360

_straight_line, _one_decimal = inlined(straight_line), inlined(one_decimal)
_arc_length = called(arc_length)


class Flight(NamedTuple):
    """Stands in for a matrix. Its figures decide what is feasible, so they are exact."""

    points: Array  # x, y, and the cosine of a latitude
    geographic: bool
    nearest: bool
    dimacs: bool
    time_per_distance: float


class Times(NamedTuple):
    exact: Array  # a matrix, or empty if the flight serves
    flight: Flight
    # For lanes, as in `Space`. Both are empty if a time is a distance times the pace.
    outbound: Array
    inbound: Array
    pace: np.float32
    by_legs: bool  # whether that holds, to 32 bits or nearly, for the distances of `Space`


Travel = Times | None  # None if nothing depends on the clock


def flight_of(problem: Problem) -> Flight:
    points = np.zeros((0, 2)) if problem.coordinates is None else problem.coordinates
    points = np.column_stack([points, [math.cos(math.radians(y)) for y in points[:, 1].tolist()]])
    rounding = problem.rounding == "nearest", problem.rounding == "dimacs"
    return Flight(points, bool(problem.geographic), *rounding, problem.time_per_distance)


@inlined
def flown(flight: Flight, origin: int, destination: int) -> float:
    points = flight.points
    if destination == len(points):
        return 0.0
    here, there = points[origin], points[destination]
    if flight.geographic:
        length = _on_the_globe(here[0] - there[0], here[1] - there[1], here[2] * there[2])
    else:
        length = _straight_line(here[0], here[1], there[0], there[1])
    if flight.dimacs:
        return float(_one_decimal(length))
    return float(np.floor(length + 0.5) if flight.nearest else length)


@inlined
def _on_the_globe(eastward: float, northward: float, cosines: float) -> float:
    """`arc_length`. For a short arc, series give the same digits without a sine."""
    if max(abs(eastward), abs(northward)) > SHORT_ARC:
        return float(_arc_length(eastward, northward, cosines))
    north, east = (northward * HALF_RADIAN) ** 2, (eastward * HALF_RADIAN) ** 2
    north *= 1 - north * (1 / 3 - north * (2 / 45))  # the square of a sine
    east *= 1 - east * (1 / 3 - east * (2 / 45))
    square = north + cosines * east
    arcsine = math.sqrt(square) * (1 + square * (1 / 6 + square * (3 / 40)))
    return 2 * EARTH_RADIUS_KM * arcsine


@inlined
def time_to_fly(flight: Flight, length: float) -> float:
    time = length * flight.time_per_distance
    return float(_one_decimal(time)) if flight.dimacs and flight.time_per_distance != 1 else time


@inlined
def travel_time(travel: Times, origin: int, destination: int) -> float:
    if len(travel.exact):
        return float(travel.exact[origin, destination])
    return time_to_fly(travel.flight, flown(travel.flight, origin, destination))


def travel_times(problem: Problem, space: Space, node: Array, base: Array) -> Times:
    """A forbidden arc is made to outlast any shift, so the kernels need no rule for it."""
    exact, outbound, inbound = np.zeros((0, 0)), *np.zeros((2, 0, 0), np.float32)
    pace = np.float32(problem.time_per_distance)
    if len(space.matrix):
        exact = np.pad(duration_matrix(problem, distance_matrix(problem)), (0, 1))
        if (forbidden := np.isinf(exact)).any():
            exact[forbidden] = 0.0
            per_stop = 2 * exact.max() + node["service"].max() + base["reload"].max()
            horizon = node["opens"].max() + (base["max_stops"].max() + 1) * per_stop + 1.0
            base["max_duration"] = np.minimum(base["max_duration"], horizon)
            exact[forbidden] = 2 * base["max_duration"].max()
        if not np.allclose(exact, space.matrix * pace, rtol=2e-7, atol=0):
            outbound, inbound = both_ways(exact)
    stretched = (
        problem.geographic and max(np.abs(space.x).max(), np.abs(space.y).max()) > WIDEST_CITY
    )
    by_legs = not (len(outbound) or stretched or (space.tenths and pace != 1))
    return Times(exact, flight_of(problem), outbound, inbound, pace, by_legs)
