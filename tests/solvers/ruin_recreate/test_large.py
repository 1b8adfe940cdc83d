"""Problems too large for a matrix, and several workers on one plan."""

import signal
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from vrp_core import Depot, Problem, Stop, VehicleType, solve
from vrp_core.solvers.distances import distance_matrix
from vrp_core.solvers.ruin_recreate import search
from vrp_core.solvers.ruin_recreate.arrays import space
from vrp_core.solvers.ruin_recreate.arrays.neighbours import nearest_stops
from vrp_core.solvers.ruin_recreate.course import lenience, refining, worker


def without_a_matrix(monkeypatch):
    monkeypatch.setattr(space, "MOST_FOR_A_MATRIX", 0)
    monkeypatch.setattr("vrp_core.solvers.ruin_recreate.arrays.neighbours.MOST_TO_SORT", 0)


def town(stops, fleet, depots=1, window=None, **options):
    """A third of the stops share an address with another."""
    rng = np.random.default_rng(stops)
    points = rng.random((2 * stops // 3, 2))[rng.integers(2 * stops // 3, size=stops + depots)]
    points = points / 5 + (112.6, -7.4) if options.get("geographic") else 100 * points
    opens = rng.uniform(0, 300, stops) * (window is not None)
    return Problem(
        [Depot(f"d{n}", x=x, y=y, capacity=4.0 * stops) for n, (x, y) in enumerate(points[:depots])]
        if depots > 1
        else [Depot("d", x=points[0, 0], y=points[0, 1])],
        [
            Stop(str(n), 1 + n % 9, x=x, y=y, service=2, opens=t, closes=t + (window or np.inf))
            for n, ((x, y), t) in enumerate(zip(points[depots:], opens, strict=True))
        ],
        fleet,
        **options,
    )


LARGE = {
    "plain": lambda n: town(n, [VehicleType(100)], rounding="nearest"),
    "one vehicle": lambda n: town(n, [VehicleType(np.inf, returns=False)]),
    "on the globe": lambda n: town(n, [VehicleType(100, max_duration=150)], geographic=True),
    "windows": lambda n: town(n, [VehicleType(np.inf)], window=200),
    "depots": lambda n: town(n, [VehicleType(60, count=n // 20), VehicleType(90, name="big")], 3),
}


@pytest.mark.parametrize("kind", LARGE)
def test_memory_does_not_grow_with_the_square_of_the_stops(kind):
    assert not solve(LARGE[kind](2_100), iterations=100).unserved  # and compiles
    problem = LARGE[kind](12_000)
    tracemalloc.start()
    plan = solve(problem, iterations=100)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert not plan.unserved
    assert peak < 4 * 12_000**2  # one matrix of 32-bit floats


def test_the_projection_of_a_city_keeps_its_distances(monkeypatch):
    without_a_matrix(monkeypatch)
    problem, nodes = LARGE["on the globe"](60), np.arange(61)
    flat = space.lengths(space.build_space(problem), nodes[:, None], nodes)
    assert flat == pytest.approx(distance_matrix(problem), abs=0.001)


def test_the_tree_finds_the_neighbours_that_a_full_search_does(monkeypatch):
    points = space.build_space(town(300, [VehicleType(100)]))
    full, _ = nearest_stops(points, range(1, points.nowhere))
    without_a_matrix(monkeypatch)
    by_tree, order = nearest_stops(points, range(1, points.nowhere))
    stops = np.arange(1, 301)[:, None]
    assert sorted(order) == list(range(1, 301))
    assert ((by_tree[1:-1] == stops) == (np.arange(100) == 0)).all()
    assert space.lengths(points, stops, by_tree[1:-1]) == pytest.approx(
        space.lengths(points, stops, full[1:-1])
    )


@pytest.mark.parametrize("kind", ["plain", "on the globe", "depots"])
@pytest.mark.parametrize("workers", [2, 3])
def test_workers_in_regions_repeat_exactly(kind, workers, monkeypatch):
    problem = LARGE[kind](900)
    together = solve(problem, iterations=20_000, workers=workers)
    monkeypatch.setattr("vrp_core.solvers.ruin_recreate.course.budget.SLICE_SECONDS", 1e-4)
    assert solve(problem, iterations=20_000, workers=workers).routes == together.routes
    assert together.iterations == 20_000 * workers


def test_four_workers_in_regions_get_further_than_one_with_the_same_iterations_each():
    problem = LARGE["plain"](2_100)
    alone, together = (solve(problem, iterations=30_000, workers=n) for n in (1, 4))
    assert together.cost < alone.cost


def test_regions_share_out_a_fleet_that_has_one_vehicle_to_spare():
    problem = LARGE["plain"](600)
    count = len(solve(problem, iterations=0).routes) + 1
    problem = replace(problem, fleet=[VehicleType(100, count=count)])
    assert not solve(problem, iterations=30_000, workers=3).unserved


@pytest.mark.parametrize("kind", ["plain", "windows", "depots"])
@pytest.mark.parametrize("workers", [1, 2])
def test_refining_repeats_exactly_and_never_loses(kind, workers, monkeypatch):
    monkeypatch.setattr(refining, "FIRST_EFFORT", (20, 20))
    monkeypatch.setattr(refining, "EFFORT", (30, 30))
    costs = []

    def refine(whole, *arguments):
        costs.append(whole.score()[-1])
        refining.refine(whole, *arguments)
        costs.append(whole.score()[-1])

    monkeypatch.setattr(search, "refine", refine)
    problem = LARGE[kind](500)
    problem = replace(problem, fleet=[VehicleType(100)]) if kind == "windows" else problem
    plan = solve(problem, iterations=30_000, workers=workers)
    assert plan.cost == pytest.approx(costs[1], rel=1e-5)
    assert costs[1] < costs[0]
    monkeypatch.setattr("vrp_core.solvers.ruin_recreate.course.budget.SLICE_SECONDS", 1e-4)
    assert solve(problem, iterations=30_000, workers=workers).routes == plan.routes


@pytest.mark.parametrize("workers", [1, 2])
def test_a_lenient_cooling_of_a_whole_day_breaks_limits_and_ends_within_them(workers, monkeypatch):
    monkeypatch.setattr(lenience, "LEAST_EFFORT", 0)
    problem, paying, iterate = town(400, [VehicleType(100)], window=200), [], worker.Worker.iterate

    def watched(searcher, count):
        iterate(searcher, count)
        paying.append((searcher.status["overloaded"][0], searcher.status["late"][0]))

    monkeypatch.setattr(worker.Worker, "iterate", watched)
    plan = solve(problem, iterations=40_000, workers=workers)
    assert np.max(paying, axis=0).all()
    assert not plan.unserved
    monkeypatch.setattr("vrp_core.solvers.ruin_recreate.course.budget.SLICE_SECONDS", 1e-4)
    assert solve(problem, iterations=40_000, workers=workers).routes == plan.routes
    monkeypatch.setattr(lenience, "LEAST_EFFORT", np.inf)
    assert plan.cost < 1.02 * solve(problem, iterations=40_000, workers=workers).cost


def test_a_lenient_cooling_that_is_cut_short_keeps_its_progress(monkeypatch):
    monkeypatch.setattr(lenience, "LEAST_EFFORT", 0)
    problem, iterate = town(400, [VehicleType(100)], window=200), worker.Worker.iterate
    first = solve(problem, iterations=0)

    def interrupted(searcher, count):
        iterate(searcher, count)
        if searcher.status["iteration"] > 10_000:
            monkeypatch.undo()
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(worker.Worker, "iterate", interrupted)
    plan = solve(problem, iterations=400_000)
    assert plan.interrupted
    assert not plan.unserved
    assert plan.cost < 0.9 * first.cost
