import numpy as np
import pandas as pd
import pytest

from tests.support.problems import kite
from vrp_core import Plan
from vrp_core.plan import Step
from vrp_core.study.lab import Lab
from vrp_core.study.steps import slider
from vrp_papers.migrating_birds import by_hand, claims, drawings, flights, optimality

PLAN = [list("W132"), list("E546")]


@pytest.mark.parametrize(
    ("move", "stop", "other", "expected"),
    [
        (by_hand.relocate, (0, 1), (0, 3), "W321 E546"),
        (by_hand.relocate, (0, 2), (1, 0), "W12 E3546"),
        (by_hand.relocate, (0, 2), (0, 1), None),
        (by_hand.swap, (0, 3), (1, 1), "W135 E246"),
        (by_hand.swap, (0, 3), (1, 0), None),
        (by_hand.two_opt, (0, 3), (0, 1), "W123 E546"),
        (by_hand.two_opt, (0, 2), (1, 1), "W146 E532"),
    ],
)
def test_the_moves_on_lists_by_hand(move, stop, other, expected):
    assert move(PLAN, stop, other) == (expected and [list(route) for route in expected.split()])


def test_the_slider_draws_the_flock_at_the_step_that_it_is_moved_to():
    def draw(ax, took):
        flock = [by_hand.Bird("A", PLAN, PLAN), by_hand.Bird("B", PLAN, PLAN, 9, took=took)]
        drawings.draw_flock(ax, by_hand.hamlet(), lambda plan: 209_000, "", flock)
        labels.append([text.get_text() for text in ax.texts if text.get_text()])

    labels = []
    control, image = slider(draw, [False, True]).children
    first, control.value = image.value, 2
    assert image.value != first
    assert labels == [["A: 209 gain", "B: 209"], ["A: 209 gain", "B: 209 took"]]


def test_optimal_is_the_best_known_and_certain_only_with_a_proof():
    plans = [Plan(kite(), [], optimal=proven) for proven in (False, True, False)]
    runs = pd.DataFrame({"instance": list("aab"), "cost": [110, 100, 70], "plan": plans})
    judged = optimality.with_gaps(runs)
    assert judged.gap.tolist() == pytest.approx([10, 0, 0])
    assert judged.optimal.tolist() == [False, True, True]
    assert "1 of these 2 are proven" in optimality.caveat(judged)
    assert optimality.caveat(judged[:2]) == "Each of these optima is proven."
    assert "more than 2.95% above" in optimality.caveat(optimality.with_gaps(runs, {"b": 68}))
    assert optimality.with_gaps(runs, {"b": 70}).certain.all()


def test_a_run_settles_at_its_last_gain_and_not_at_its_end():
    trace = [Step(n, "", cost, 1) for n, cost in [(0, 9.0), (30, 7.0), (400, 7.0 - 1e-13)]]
    assert flights.settled_at(Plan(kite(), [], trace=trace)) == 30
    assert np.isnan(flights.settled_at(Plan(kite(), [], method="ruin-recreate", trace=trace)))


def test_whole_descents_get_a_flock_that_is_cut_to_a_like_effort():
    settings = {4: {"birds": 60, "iterations": 120, "patience": 3}}  # 36 tries to a step
    runs = flights.fly(Lab(keep=None), {"kite": kite()}, settings, 1, step="descent")
    assert runs.method[0] == "mmbo(birds=10, iterations=20, patience=3, step=descent)"


def test_a_reading_is_plainly_worse_only_if_no_default_run_is_as_dear_on_any_instance():
    costs = {
        "mmbo": [100, 104, 200, 203],
        "any partner": [103, 105, 210, 210],
        "plain moves": [105, 105, 204, 204],
        "eager sharing": [110, 110, 203, 210],
    }
    runs = pd.DataFrame(costs, list("aabb")).reset_index(names="instance")
    runs = runs.melt("instance", var_name="method", value_name="cost")
    assert claims.plainly_worse(runs) == ["plain moves"]
