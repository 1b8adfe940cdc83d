"""The times that lanes work out, against a vehicle that is followed minute by minute."""

from dataclasses import replace
from itertools import pairwise

import numba
import numpy as np
import pytest

from tests.support.problems import scattered
from vrp_core import VehicleType, check, solve
from vrp_core.solvers.distances import distance_matrix, distances_between
from vrp_core.solvers.features import features
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.arrays.clock import DUE, LEAVE
from vrp_core.solvers.ruin_recreate.arrays.instance import build_instance, needs_rich_kernel
from vrp_core.solvers.ruin_recreate.arrays.state import FIRST_ROW, new_search
from vrp_core.solvers.ruin_recreate.arrays.travel import flight_of, flown
from vrp_core.solvers.ruin_recreate.bookkeeping.routes import rebuild
from vrp_core.solvers.ruin_recreate.bookkeeping.totals import settle
from vrp_core.study.benchmark.city_day import city_day

fly = numba.njit(lambda flight, here, there: flown(flight, here, there))


def with_windows(seed, stops, width, start=0.0):
    problem, rng = scattered(seed, stops), np.random.default_rng(seed)
    opens = start + np.append(1, rng.integers(0, 3_000, stops - 1))
    stops = [
        replace(stop, service=5, opens=float(time), closes=float(time + width))
        for stop, time in zip(problem.stops, opens, strict=True)
    ]
    return replace(problem, stops=stops, fleet=[VehicleType(1e6)])


def followed(problem, nodes):
    """Each departure, and the time warp, of a vehicle that goes back in time when it is late."""
    matrix, time, warp, departures = distance_matrix(problem), 0.0, 0.0, [0.0]
    for here, there in pairwise(nodes[:-1]):
        stop = problem.nodes[there]
        time = max(time + matrix[here, there], stop.opens)
        warp, time = warp + max(time - stop.closes, 0), min(time, stop.closes) + stop.service
        departures.append(time)
    return departures, warp


@pytest.fixture(scope="module")
def settle_row():
    def settle_row(instance, clock, search):
        rebuild(instance, clock, search, FIRST_ROW)
        settle(instance, clock, search, FIRST_ROW)

    return numba.njit(settle_row, _nrt=False)


@pytest.mark.parametrize("stops", [1, 14, 15, 16, 17, 40])
@pytest.mark.parametrize("width", [50, 5_000])
def test_a_timetable_equals_a_vehicle_that_is_followed(stops, width, settle_row):
    problem = with_windows(stops, stops, width)
    instance, travel = build_instance(problem, features(problem))
    search, clock = new_search(instance, travel, 1, generator(0))
    nodes = [0, *range(1, stops + 1), 0]
    search.trial.nodes[FIRST_ROW, : len(nodes)] = nodes
    search.trial.info["arcs"][FIRST_ROW] = stops + 1
    settle_row(instance, clock, search)

    departures, warp = followed(problem, nodes)
    times = search.trial.times[FIRST_ROW]
    assert times[LEAVE, : stops + 1] == pytest.approx(departures, abs=0.02)
    assert search.trial.info["lateness"][FIRST_ROW] == pytest.approx(warp, abs=0.1)
    due, matrix = np.inf, distance_matrix(problem)
    for position in range(stops, 0, -1):
        stop = problem.nodes[position]
        latest = due - matrix[position, nodes[position + 1]] - stop.service
        due = min(max(latest, stop.opens), stop.closes)
        assert times[DUE, position] == pytest.approx(due, abs=0.02)


def test_times_as_seconds_since_1970_give_as_good_a_plan():
    early, late = (with_windows(1, 60, 200, start) for start in (1_000.0, 1.8e9))
    costs = [solve(problem, iterations=30_000).cost for problem in (early, late)]
    assert costs[1] == pytest.approx(costs[0], rel=0.02)


@pytest.mark.parametrize("miss", [1e-3, 1e-6, 1e-9])
def test_a_window_that_is_missed_by_less_than_32_bits_can_tell_is_not_used(miss):
    problem = scattered(2, 30)
    problem = replace(problem, fleet=[VehicleType(1e6)])
    (route,) = solve(problem).routes
    nodes = [0, *(problem.index[id] for id in route.trips[0]), 0]
    length = distance_matrix(problem)[nodes[:-1], nodes[1:]].sum()
    for closes, one_route in ((length, True), (length * (1 - miss), False)):
        tight = replace(problem, depots=[replace(problem.depots[0], closes=closes)])
        plan = solve(tight, start=solve(problem), iterations=5_000)
        assert check(tight, plan).ok
        assert (len(plan.routes) == 1, plan.unserved) == (one_route, ())


@pytest.mark.parametrize("spread", [1, 4, 100])
def test_a_flight_over_the_globe_has_the_digits_of_the_matrix(spread):
    day = city_day(30)
    stops = [
        replace(s, x=13.4 + spread * (s.x - 13.4), y=52.5 + spread * (s.y - 52.5))
        for s in day.stops
    ]
    day = replace(day, stops=stops)
    lengths = [fly(flight_of(day), 1, other) for other in range(31)]
    assert lengths == pytest.approx(distances_between(day, 1, np.arange(31)), rel=1e-14)


def test_a_longest_distance_alone_needs_no_rich_kernel_and_ignores_the_time_at_stops():
    day = replace(city_day(40, timed=False), fleet=[VehicleType(250, max_distance=25)])
    slow = replace(day, stops=[replace(stop, service=60) for stop in day.stops], speed=5)
    assert not needs_rich_kernel(features(slow))
    plans = [solve(problem, iterations=20_000) for problem in (day, slow)]
    assert plans[0].routes == plans[1].routes
    assert (len(plans[0].routes) > 2, plans[0].unserved) == (True, ())
    assert needs_rich_kernel(features(replace(city_day(40), fleet=day.fleet)))


def test_the_first_plan_of_a_large_day_is_near_that_of_the_same_day_without_times():
    timed, untimed = (solve(city_day(2_500, timed), iterations=0) for timed in (True, False))
    assert not timed.unserved
    assert timed.cost < 1.35 * untimed.cost
