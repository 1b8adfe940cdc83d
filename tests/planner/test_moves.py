"""Routes by hand. The costs are of a 3-4-5 grid, and can be checked on paper.

c(0,3)   b(4,3)

D(0,0)   a(4,0)
"""

import math
import random
from dataclasses import replace

import pytest

from tests.planner.desks import Client
from tests.support.every_field import every_field
from vrp_core import Depot, InputError, Problem, Stop, VehicleType, check

MINUS = "\N{MINUS SIGN}"


def square(van=None, split=False, **changes):
    points = {"a": (4, 0), "b": (4, 3), "c": (0, 3)}
    stops = [Stop(id, 4, x=x, y=y, name=f"Shop {id.upper()}") for id, (x, y) in points.items()]
    stops = [replace(stop, **changes.get(stop.id, {})) for stop in stops]
    fleet = [VehicleType(**{"capacity": 12, "name": "van", "count": 3} | (van or {}))]
    return Client(Problem([Depot("D", x=0, y=0)], stops, fleet, split=split))


def test_a_move_says_its_cost_beforehand_and_after_and_moves_no_customer():
    it = square().give(van_1="a b", van_2="c")  # 12 and 6
    problem = it.day.problem
    assert it.preview(ids=["c"], vehicle="van 1") == {"cost": f"cost {MINUS}4", "broken": []}
    assert it.preview(ids=["c"], vehicle="van 1", before=1)["cost"] == "no change in cost"
    assert it.report.cost == 18
    it.move(ids=["c"], vehicle="van 1")
    assert (it.routes, it.scene["totals"]["cost"]) == ({"van 1": "a b c"}, "14")
    assert it.notice == f"Moved Shop C to van 1: cost {MINUS}4."
    assert it.day.problem is problem
    assert it.scene["shift:van 2"] is None


@pytest.mark.parametrize(
    ("before", "order"), [(0, "b a c"), (1, "a b c"), (2, "a b c"), (3, "a c b")]
)
def test_a_turn_is_counted_in_the_route_as_it_was(before, order):
    it = square().give(van_1="a b c")
    it.move(ids=["b"], vehicle="van 1", before=before)
    assert it.routes == {"van 1": order}


def test_a_broken_rule_is_allowed_and_named_in_the_dispatchers_words():
    it = square({"capacity": 8}, c={"closes": 5}).give(van_1="a b c")
    faults = [
        "van 1 carries 12 on trip 1, over 8",
        "van 1 reaches Shop C at 11, after it closes at 5",
    ]
    assert it.scene["vehicles"][0]["faults"] == faults
    assert [step.get("late") for step in it.scene["shift:van 1"]["steps"]] == [
        None,
        None,
        True,
        None,
    ]


def test_the_best_turn_keeps_a_window_before_it_saves_distance():
    it = square(b={"closes": 5}).give(van_1="a c")
    it.move(ids=["b"], vehicle="van 1")
    assert (it.routes, it.report.ok) == ({"van 1": "b a c"}, True)


def test_a_full_van_takes_another_trip_and_an_emptied_trip_goes():
    it = square({"capacity": 8, "max_trips": 2}).give(van_1="a b")
    it.move(ids=["c"], vehicle="van 1")
    assert (it.routes, it.report.ok) == ({"van 1": "a b | c"}, True)
    it.move(ids=["c"], vehicle=None)
    assert it.routes == {"van 1": "a b"}
    assert it.scene["waiting"] == [["c", "taken off its route by hand", True]]


def test_a_shipment_changes_vehicle_whole_and_is_loaded_first():
    it = square(a={"from_": "c"})
    it.move(ids=["a"], vehicle="van 1")
    it.move(ids=["c"], vehicle="van 2")
    assert it.routes == {"van 2": "c a"}


def test_a_split_order_moves_part_by_part():
    it = square({"count": 4}, split=True, a={"demand": 20})
    it.plan(seconds=0)
    vehicle = next(r.vehicle for r in it.day.routes if r.amounts and 12 in r.amounts[0])
    it.move(ids=["a"], vehicle=None, source=[vehicle, 0])
    assert [(u.id, u.amount) for u in it.session.evaluation()[0].unserved] == [("a", 12)]
    it.move(ids=["a"], vehicle="van 4")
    assert (it.routes["van 4"], it.report.ok, it.report.served_priority) == ("a", True, 3)


def test_undo_and_redo_cover_every_kind_of_change():
    it = square().give(van_1="a b", van_2="c")
    days = [it.day]
    for change in (
        lambda: it.lock_stops(ids=["a"], locked=True),
        lambda: it.take_out(vehicle="van 2", out=True),
        lambda: it.plan(seconds=0, keep=True),
        lambda: it.lock_route(vehicle="van 1", locked=True),
        lambda: it.place(id="b", x=9, y=9),
        lambda: it.edit(0, "type", capacity="99"),
        lambda: it.delete(ids=["c"]),
        lambda: it.set_date(date="2030-01-31"),
    ):
        change()
        days.append(it.day)
    assert len(set(days)) == 9
    for day in days[-2::-1]:
        it.undo()
        assert it.day is day
    for day in days[1:]:
        it.redo()
        assert it.day is day


def test_a_refused_move_leaves_nothing_to_undo():
    it = square().give(van_1="a", van_2="b")
    it.lock_route(vehicle="van 1", locked=True)
    it.take_out(vehicle="van 3", out=True)
    day = it.day
    for id, vehicle, words in (
        ("a", "van 2", "van 1 is locked"),
        ("b", "van 1", "van 1 is locked"),
        ("b", "van 3", "van 3 is taken out"),
        ("b", "van 4", "no longer in this day"),
        ("D", "van 2", "not a customer"),
    ):
        with pytest.raises(InputError, match=words):
            it.move(ids=[id], vehicle=vehicle)
    assert (it.day, it.scene["status"]["undo"]) == (day, "Took out van 3")


def test_a_driver_who_comes_back_gets_the_stops_that_nobody_took():
    it = square().give(van_1="a b c")
    it.take_out(vehicle="van 1", out=True)
    it.give(van_2="b").take_out(vehicle="van 1", out=False)
    assert it.routes == {"van 2": "b", "van 1": "a c"}


def test_forty_vehicles_differ_in_look_and_keep_it_whoever_drives():
    it = square({"count": 40})
    for number in range(1, 36):
        it.take_out(vehicle=f"van {number}", out=True)
    looks = {v["name"]: (v["colour"], v["dashes"]) for v in it.scene["vehicles"]}
    assert len(set(looks.values())) == 40
    it.give(van_40="a").take_out(vehicle="van 7", out=False)
    assert {v["name"]: (v["colour"], v["dashes"]) for v in it.scene["vehicles"]} == looks


@pytest.mark.parametrize("seed", range(15))
def test_on_any_problem_the_quoted_price_is_the_evaluators_and_no_stop_is_lost(seed):
    it, rng = Client(problem := every_field(seed)), random.Random(seed)
    for _ in range(8 * bool(problem.stops)):
        vehicle = rng.choice([None, *(vehicle["name"] for vehicle in it.scene["vehicles"])])
        wish = {"ids": [rng.choice(problem.stops).id], "vehicle": vehicle}
        wish["before"] = rng.choice([None, 0, 1, 9])
        before, quoted = it.report.cost, it.preview(**wish)["cost"]
        it.move(**wish)
        report = check(problem, it.session.evaluation()[0])
        assert not {v.rule for v in report.violations} & {"missing stop", "repeated stop", "amount"}
        if quoted.startswith("cost") and not problem.groups and math.isfinite(report.cost + before):
            figure = float(quoted[5:].replace(MINUS, "-").replace(",", ""))
            assert figure == pytest.approx(report.cost - before, abs=0.006, rel=1e-3)
