"""A lower bound for the plan of any method, in Python, in the outputs and in the benchmark."""

from dataclasses import replace

import pandas as pd
import pytest

from tests.support import proofs
from tests.support.problems import kite, scattered
from vrp_core import InputError, Plan, Route, Unserved, VehicleType, read, read_plan, solve, write
from vrp_core.views.headline import headline


@pytest.mark.parametrize("seed", range(60))
def test_no_bound_is_above_the_brute_force_optimum_under_any_constraints(seed):
    assert proofs.bound_verdict(seed) in ("proven", "bounded")


def test_a_published_method_keeps_its_plan_and_learns_its_gap(run, a32):
    said = run("solve", a32, "--method", "savings", "--bound")[1]
    assert "Cost 842" in said
    assert "at most 7.40% above the optimum, since the lower bound is 784" in said


def test_an_optimal_plan_of_your_own_is_proven():
    def pairs(problem):
        return Plan(problem, [Route(f"vehicle {n}", "D", [t]) for n, t in ((1, "ab"), (2, "cd"))])

    plan = solve(kite(), pairs, bound=True)
    assert (plan.optimal, plan.lower_bound) == (True, 24)


def test_the_cheapest_way_to_serve_too_little_is_no_optimum():
    def idle(problem):
        return Plan(problem, [Route("vehicle 1", "D", ["c"])], [Unserved(id, "") for id in "abd"])

    plan = solve(kite(), idle, bound=True)
    assert (plan.optimal, plan.lower_bound) == (False, pytest.approx(6))
    assert "0.00% above the cheapest plan that serves as much" in headline(plan)[-1]


def test_the_bound_of_a_relaxation_says_so_and_keeps_that_in_its_file(tmp_path):
    # Shifts of 11 allow only single stops, at 8 + 10 + 6 + 10. Without them, two triangles do.
    plan = solve(kite([VehicleType(10, max_duration=11)]), iterations=100, bound=True)
    assert (plan.cost, plan.lower_bound, plan.optimal) == (34, pytest.approx(24), False)
    write(plan, tmp_path / "plan.json")
    assert "looser rules for a longest shift" in headline(plan)[-1]
    assert headline(read_plan(tmp_path / "plan.json", plan.problem)) == headline(plan)


def test_no_time_gives_no_useful_bound(a32):
    plan = solve(read(a32), "savings", bound_seconds=0)
    assert "no useful lower bound" in headline(plan)[-1]


def test_too_many_stops_give_no_bound_and_the_reason():
    plan = solve(scattered(0, 1001), "sweep", bound=True)
    assert plan.lower_bound is None
    assert "at most 1,000 stops" in headline(plan)[-1]


def test_a_gap_is_rounded_up():
    plan = replace(solve(kite(), "savings"), lower_bound=23.9999)
    assert "at most 0.01% above" in headline(plan)[-1]


@pytest.mark.parametrize("settings", [{"bound": 5}, {"bound_seconds": -1}])
def test_a_bad_setting_is_named(settings):
    with pytest.raises(InputError, match=f"{next(iter(settings))} is"):
        solve(kite(), **settings)


def test_the_benchmark_counts_proofs_and_gives_the_gap_of_the_bound(run, a32, tmp_path):
    flags = "--solver", "savings", "--bound-seconds", 60, "--out", tmp_path / "runs.csv"
    assert "worst_bound_gap" in run("bench", a32, *flags)[1]
    (row,) = pd.read_csv(tmp_path / "runs.csv").itertuples()
    assert (row.proven, row.bound, row.bound_gap) == pytest.approx((False, 784, 0))
