"""Long routes, whose order is found by chained Lin-Kernighan."""

import math
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from tests.support.problems import on_a_plane
from vrp_core import VehicleType, solve
from vrp_core.solvers.distances import distance_matrix
from vrp_core.solvers.features import features
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.arrays.instance import build_instance
from vrp_core.solvers.ruin_recreate.tours.chains import shorten
from vrp_core.solvers.ruin_recreate.tours.ring import new_ring


def one_tour(points, **vehicle):
    problem = on_a_plane(points, [1] * (len(points) - 1), 1)
    return replace(problem, fleet=[VehicleType(math.inf, count=1, **vehicle)])


def grid(side):
    points = [(10 * (n % side), 10 * (n // side)) for n in range(side * side)]
    return [points[0], *np.random.default_rng(0).permutation(points[1:]).tolist()]


def shortened(problem, iterations, temperature):
    """The ring, and a function that gives the length of an order of its nodes."""
    instance, _ = build_instance(problem, features(problem))
    nodes = np.arange(len(problem.nodes) + (not problem.fleet[0].returns))
    ring = new_ring(instance, nodes, generator(0))
    matrix = np.pad(distance_matrix(problem), (0, 1), constant_values=ring.far)
    matrix[0, -1] = matrix[-1, 0] = 0
    ring.status["temperature"], ring.status["cooling"] = temperature, 1.0
    shorten(ring, iterations)
    return ring, lambda order: matrix[order, np.roll(order, 1)].sum()


@pytest.mark.parametrize("returns", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_chains_find_the_order_that_brute_force_does(seed, returns):
    points = np.random.default_rng(seed).integers(0, 30, (7 + returns, 2)).tolist()
    ring, length = shortened(one_tour(points, returns=returns), 2_000, 1.0)
    best = min(length([0, *order]) for order in permutations(range(1, 8)))
    assert length(ring.best) == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize("returns", [True, False])
def test_the_running_gain_is_the_real_one(returns):
    points = np.random.default_rng(1).integers(0, 999, (200, 2)).tolist()
    ring, length = shortened(one_tour(points, returns=returns), 20_000, 30.0)
    status = ring.status[0]
    assert sorted(ring.order) == sorted(ring.best) == list(range(200 + (not returns)))
    assert list(ring.place[ring.order]) == list(range(len(ring.order)))
    above_best = status["above_best"] + status["rise"]
    assert length(ring.order) - length(ring.best) == pytest.approx(above_best, abs=0.5)


@pytest.mark.parametrize(("returns", "arcs"), [(True, 900), (False, 899)])
def test_a_grid_is_toured_without_one_diagonal(returns, arcs):
    assert solve(one_tour(grid(30), returns=returns), iterations=100_000).cost == 10 * arcs


@pytest.mark.parametrize("workers", [1, 2])
def test_long_routes_repeat_exactly_however_they_are_sliced(workers, monkeypatch):
    points = np.random.default_rng(2).integers(0, 999, (500, 2)).tolist()
    problem = replace(one_tour(points), fleet=[VehicleType(170, max_trips=2)])
    plan = solve(problem, iterations=20_000, workers=workers)
    monkeypatch.setattr("vrp_core.solvers.ruin_recreate.course.budget.SLICE_SECONDS", 1e-4)
    assert solve(problem, iterations=20_000, workers=workers).routes == plan.routes
    assert plan.iterations == 20_000 * workers
