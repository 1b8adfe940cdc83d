import math
import signal
from dataclasses import replace

import pytest

from tests.support import proofs
from tests.support.problems import kite, on_a_plane, scattered
from vrp_core import Depot, InputError, Problem, Stop, VehicleType, read, solve
from vrp_core.solvers.exact import generation, master, pricing, tree
from vrp_core.study.datasets import augerat_optimum, raw_folder


@pytest.mark.parametrize("seed", range(120))
def test_it_proves_the_brute_force_optimum_without_a_good_start(seed):
    assert proofs.proof_verdict(seed) == "proven"


@pytest.mark.parametrize("seed", range(16))
def test_cuts_and_branches_lose_no_optimum(seed):
    assert proofs.larger_verdict(seed) == "proven"


@pytest.mark.parametrize("name", ["A-n32-k5", "A-n37-k6"])
def test_it_finds_and_proves_a_published_optimum(name, a32):
    plan = solve(read(a32.with_stem(name)), "exact(branches=100)", iterations=300)
    assert (plan.optimal, plan.cost) == (True, augerat_optimum(name))


def test_it_proves_a_published_optimum_with_time_windows():
    problem = read(raw_folder("solomon") / "R101.txt", rounding="dimacs")
    plan = solve(problem, "exact(branches=100)", iterations=2_000)
    assert (plan.optimal, plan.cost) == (True, pytest.approx(1637.7))


@pytest.mark.parametrize("seconds", [0, 0.3])
def test_at_its_limit_it_gives_a_plan_and_a_bound_below_the_published_optimum(a32, seconds):
    plan = solve(read(a32.with_name("A-n62-k8.vrp")), "exact", seconds=seconds)
    assert not plan.optimal
    assert not plan.unserved
    assert 0 <= plan.lower_bound <= 1288 <= plan.cost


def test_a_limit_on_rounds_repeats_exactly(a32):
    problem = read(a32.with_stem("A-n45-k7"))
    one, other = (solve(problem, "exact(rounds=1)", iterations=5_000) for _ in range(2))
    assert (one.routes, one.lower_bound) == (other.routes, other.lower_bound)
    assert 0.97 * 1146 < one.lower_bound < 1146


def test_ctrl_c_leaves_the_plan_and_the_bound_so_far(a32, monkeypatch):
    monkeypatch.setattr(tree, "subset_rows", lambda *_, **__: signal.raise_signal(2) or [])
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        plan = solve(read(a32.with_stem("A-n45-k7")), "exact", iterations=5_000)
    finally:
        signal.signal(signal.SIGINT, usual)
    assert (plan.interrupted, plan.optimal) == (True, False)
    assert 0.97 * 1146 < plan.lower_bound <= 1146


@pytest.mark.parametrize(
    ("module", "limit", "room"), [(pricing, "MOST_LABELS", 100), (pricing, "MOST_LEADING", 1)]
)
def test_out_of_room_it_gives_up_the_proof_and_not_the_plan(a32, monkeypatch, module, limit, room):
    monkeypatch.setattr(module, limit, room)
    plan = solve(read(a32.with_stem("A-n45-k7")), "exact(rounds=2)", iterations=5_000)
    assert (plan.optimal, plan.unserved) == (False, ())
    assert 0 < plan.lower_bound <= 1146


@pytest.mark.parametrize("seed", range(6))
def test_a_bound_holds_whatever_prices_highs_returns(seed, monkeypatch):
    problem, rng = proofs.larger(seed), proofs.np.random.default_rng(seed)
    honest, calls = master.Master.solve, iter(range(60, -1, -1))

    def sloppy(self):
        if not next(calls):
            raise tree.Halt
        solution = honest(self)
        noise = rng.normal(0, 100, len(solution.duals))
        return solution._replace(duals=solution.duals + noise, value=1.01 * solution.value)

    monkeypatch.setattr(master.Master, "solve", sloppy)
    monkeypatch.setattr(generation, "LEVELS", (pricing.EXACT,))
    plan = solve(problem, "exact(warm=false)")
    assert proofs.judged(plan, *proofs.optimum_by_subsets(problem)) in ("proven", "bounded")
    assert plan.lower_bound > plan.cost / 2


@pytest.mark.parametrize("unit", [1e-6, 1, 1e7])
def test_the_unit_of_cost_makes_no_difference(unit):
    problem = scattered(1, 9, capacity=20)
    scaled = replace(problem, fleet=[VehicleType(20, cost_per_distance=unit)])
    plan = solve(scaled, "exact(warm=false)")
    assert (plan.optimal, plan.cost) == (True, pytest.approx(unit * solve(problem).cost))


def test_stops_without_demand_do_not_make_a_route_go_round_for_ever():
    corners = [(math.cos(n * math.tau / 21), math.sin(n * math.tau / 21)) for n in range(21)]
    plan = solve(on_a_plane(corners, [0] * 20, 1), "exact(warm=false)")
    assert (plan.optimal, plan.cost) == (True, pytest.approx(42 * math.sin(math.pi / 21)))


def test_a_load_or_an_arrival_right_at_its_limit_is_allowed():
    stops = [Stop("a", 0.1, x=0.1, y=0, closes=0.1), Stop("b", 0.2, x=0.3, y=0, closes=0.3)]
    stops.append(Stop("c", 0.3, x=-1, y=0))
    plan = solve(Problem([Depot("D", x=0, y=0)], stops, [VehicleType(0.3)]), "exact(warm=false)")
    assert (plan.optimal, plan.cost) == (True, pytest.approx(2.6))


def test_a_proof_with_a_split_order_says_that_it_is_for_that_cut():
    plan = solve(kite(changes={"a": {"demand": 15}}, split=True), "exact")
    assert plan.optimal
    assert "another cut may cost less" in plan.bound_note


def test_too_many_arcs_are_refused():
    fleet = [VehicleType(30 + n, name=f"type {n}x") for n in range(80)]
    with pytest.raises(InputError, match=r"at most 3,000,000 arcs.*has 3,200,000"):
        solve(replace(scattered(0, 200), fleet=fleet), "exact")
