import math
import os
import signal
from dataclasses import replace

import numpy as np
import pytest

from tests.support.brute_force import optimum
from tests.support.problems import anything, from_matrix, kite, on_a_plane, scattered, trips_of
from vrp_core import Route, VehicleType, check, read, solve
from vrp_core.solvers.distances import distance_matrix
from vrp_core.solvers.draft import bases
from vrp_core.solvers.ruin_recreate.course import worker
from vrp_core.study.datasets import raw_folder


@pytest.mark.parametrize("seed", range(300))
def test_it_equals_brute_force_on_a_tiny_problem_with_mixed_features(seed):
    problem = anything(seed)
    report = check(problem, solve(problem))
    assert (report.served_priority, report.cost) == pytest.approx(optimum(problem))


@pytest.mark.parametrize(
    ("folder", "name", "best_known"),
    [
        ("augerat", "A-n32-k5.vrp", 784),
        ("cordeau", "pr01", 861.32),
        ("mixed_fleet", "c50_14hd.txt", 607.53),
        ("solomon", "C101.txt", 828.94),
    ],
)
def test_it_is_within_half_a_per_cent_of_the_published_best(folder, name, best_known):
    plan = solve(read(raw_folder(folder) / name))
    assert best_known - 0.01 <= plan.cost <= 1.005 * best_known
    assert not plan.unserved


def test_a_small_fleet_serves_priority_before_numbers_and_before_cost():
    changes = {"d": {"demand": 10, "priority": 2.001}}
    assert trips_of(solve(kite([VehicleType(10, count=1)], changes=changes))) == [["d"]]


def test_a_dear_vehicle_is_used_rather_than_leave_a_stop_out():
    fleet = [VehicleType(10, count=1), VehicleType(10, name="hire", fixed_cost=1e9)]
    assert solve(kite(fleet)).cost == 1e9 + 24


def test_stops_at_one_address_share_vehicles_although_more_would_cost_nothing():
    assert len(solve(on_a_plane([(0, 0)] * 21, [1] * 20, 10)).routes) == 2


def test_it_finds_the_one_way_round_a_ring_of_one_way_streets():
    ring = np.full((26, 26), math.nan)
    order = np.append(0, 1 + np.random.default_rng(0).permutation(25))
    ring[order, np.roll(order, -1)] = 1
    assert trips_of(solve(from_matrix(ring, [1] * 25, [VehicleType(99)]))) == [
        [str(stop) for stop in order[1:]]
    ]


def ways_to_add(problem, plan, id):
    for number, route in enumerate(plan.routes):
        trips = [list(trip) for trip in route.trips]
        changed = [[*trips[:t], [id], *trips[t:]] for t in range(len(trips) + 1)]
        changed += [
            [*trips[:t], [*trip[:slot], id, *trip[slot:]], *trips[t + 1 :]]
            for t, trip in enumerate(trips)
            for slot in range(len(trip) + 1)
        ]
        for new in changed:
            yield [*plan.routes[:number], replace(route, trips=new), *plan.routes[number + 1 :]]
    for vehicle, depot in bases(problem):
        yield [*plan.routes, Route(f"{vehicle.name} 999", problem.depots[depot].id, [[id]])]


@pytest.mark.parametrize("iterations", [0, 300])
def test_no_stop_stays_unserved_that_fits_somewhere(iterations):
    tried = 0
    for problem in (anything(seed, stops=15) for seed in range(40)):
        plan = replace(solve(problem, iterations=iterations), cost=math.nan, distance=math.nan)
        for entry in plan.unserved:
            others = [other for other in plan.unserved if other != entry]
            for routes in ways_to_add(problem, plan, entry.id):
                tried += 1
                assert not check(problem, replace(plan, routes=routes, unserved=others))
    assert tried > 500


@pytest.mark.parametrize("factor", [2**10, 2**-10])
def test_the_unit_of_distance_does_not_change_the_search(factor):
    # Powers of two scale a float exactly, so even the ties must fall the same way.
    problem = scattered(5, 40)
    plans = [
        solve(replace(problem, distances=distance_matrix(problem) * scale), iterations=5_000)
        for scale in (1, factor)
    ]
    assert plans[0].routes == plans[1].routes


def test_a_huge_number_that_stands_for_never_does_not_blur_the_other_arcs(a32):
    matrix = distance_matrix(read(a32))
    matrix[(matrix > 95) & (np.indices(matrix.shape).min(axis=0) > 0)] = 1e9
    assert solve(replace(read(a32), distances=matrix)).cost == 784


@pytest.mark.parametrize("budget", [{"seconds": 0}, {"seconds": 0.01}, {"iterations": 0}])
def test_the_shortest_budget_still_serves_everyone(budget):
    assert not solve(scattered(6, 300), **budget).unserved


@pytest.mark.parametrize("workers", [1, 2])
def test_iterations_repeat_exactly_however_they_are_sliced(workers, monkeypatch):
    for problem in (scattered(7, 30), anything(3, stops=30), anything(8, stops=30)):
        plans = []
        for length in (0.02, 1e-5):
            monkeypatch.setattr(
                "vrp_core.solvers.ruin_recreate.course.budget.SLICE_SECONDS", length
            )
            plans.append(solve(problem, iterations=10_001, workers=workers))
        assert plans[0].routes == plans[1].routes
        assert plans[0].iterations == 10_001 * workers


@pytest.mark.parametrize(("stops", "answers"), [(50, 0), (5_000, 1)])
def test_ctrl_c_returns_the_best_plan_so_far(stops, answers, monkeypatch, caplog):
    def anneal_and_interrupt(*arguments, anneal=worker.anneal):
        anneal(*arguments)
        if arguments[-1]:  # iterations, so not the first plan
            os.kill(os.getpid(), signal.SIGINT)
            assert caplog.text.count("The search is stopping") == answers

    monkeypatch.setattr(worker, "anneal", anneal_and_interrupt)
    plan = solve(scattered(8, stops), iterations=10**12)
    assert plan.interrupted
    assert not plan.unserved
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_progress_goes_to_standard_error(capsys):
    solve(scattered(9, 50), seconds=1, progress=True)
    out, err = capsys.readouterr()
    assert out == ""
    assert "cost" in err


@pytest.mark.parametrize(
    "fleet", [VehicleType(30), VehicleType(30, cost_per_hour=1), VehicleType(math.inf, count=1)]
)
def test_patience_ends_a_long_budget_once_nothing_is_gained(fleet):
    problem = replace(scattered(4, 160 if fleet.count else 25), fleet=[fleet])
    plans = [solve(problem, "ruin-recreate(patience=20000)", iterations=10**9) for _ in range(2)]
    assert 20_000 <= plans[0].iterations == plans[1].iterations < 10**6
    assert plans[0].cost == pytest.approx(solve(problem, iterations=100_000).cost, rel=0.002)
    assert not plans[0].interrupted
