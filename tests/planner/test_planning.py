"""Searches from the page: what locks guarantee, what is said to have changed, and stopping."""

import random
import time
from dataclasses import replace

import pytest

from tests.planner.desks import Client
from tests.planner.test_moves import square
from tests.support.problems import kite
from tests.support.rich_day import rich_problem
from vrp_core import Depot, InputError, Problem, Stop, VehicleType
from vrp_core.planner.commands import planning
from vrp_core.planner.day.state import stops_on
from vrp_core.planner.example import example
from vrp_core.planner.session import open_session

QUICK = 0.05  # seconds


def test_a_locked_route_keeps_even_a_bad_order_and_gains_no_stop():
    it = square({"capacity": 99}).give(van_2="b a")  # c lies on its way home
    it.edit(None, id="d", x="4", y="1", demand="1")
    it.move(ids=["d"], vehicle="van 2", before=0)
    it.lock_route(vehicle="van 2", locked=True)
    it.plan(seconds=QUICK)
    assert it.routes == {"van 2": "d b a", "van 1": "c"}
    it.lock_route(vehicle="van 2", locked=False)
    it.plan(seconds=QUICK)
    assert it.report.cost == pytest.approx(14)


def test_a_locked_stop_keeps_its_vehicle_and_gives_way_to_no_priority():
    it = square({"capacity": 4, "count": 2}, a={"prize": 1}, b={"priority": 50}, c={"priority": 9})
    it.give(van_2="a").lock_stops(ids=["a"], locked=True)
    it.plan(seconds=QUICK)
    assert it.routes == {"van 2": "a", "van 1": "b"}


def test_the_last_van_keeps_its_name_and_its_lock_when_the_others_are_held():
    it = square().give(van_1="a", van_2="b", van_3="c")
    it.lock_route(vehicle="van 1", locked=True)
    it.lock_stops(ids=["c"], locked=True)
    it.take_out(vehicle="van 2", out=True)
    it.plan(seconds=QUICK, keep=True)
    assert (it.routes["van 1"], sorted(it.routes["van 3"].split())) == ("a", ["b", "c"])
    assert it.scene["status"]["changes"] == {
        "handovers": [["b", "van 2", "van 3"]], "reordered": [], "untouched": ["van 1"],
    }  # fmt: skip
    assert it.notice == "Planned again: 1 stop changed vehicle, 1 route untouched; cost +6."


def test_a_locked_route_uses_up_its_depots_stock_and_its_groups_turn():
    points = {"a": (4, 0), "b": (4, 3), "c": (0, 3), "a2": (1, 1)}
    stops = [
        Stop(id, 4, x=x, y=y, group="g" if "a" in id else None) for id, (x, y) in points.items()
    ]
    it = Client(Problem([Depot("D", x=0, y=0, capacity=8)], stops, [VehicleType(9, name="van")]))
    it.give(van_1="a").lock_route(vehicle="van 1", locked=True)
    it.plan(seconds=QUICK)
    assert (it.routes, it.report.ok) == ({"van 1": "a", "van 2": "c"}, True)


def test_a_stop_that_needs_an_absent_vehicle_says_so_and_so_does_its_shipment():
    it = square(a={"vehicle": "van 2"}, b={"from_": "a"})
    it.take_out(vehicle="van 2", out=True)
    it.plan(seconds=QUICK)
    assert it.routes == {"van 1": "c"}
    assert it.scene["waiting"][0][:2] == ["a", "it must go with van 2, which is taken out"]
    assert "Shop A" in it.scene["waiting"][1][1]


def test_the_rest_of_a_split_order_is_planned_beside_its_locked_part():
    it = square(split=True, a={"demand": 20})
    it.plan(seconds=QUICK)
    full = next(r for r in it.day.routes if r.amounts and 12 in r.amounts[0])
    it.lock_route(vehicle=full.vehicle, locked=True)
    it.plan(seconds=QUICK)
    assert (full in it.day.routes, it.report.ok, it.report.served_priority) == (True, True, 3)


def test_with_every_vehicle_out_nothing_is_served():
    it = square({"count": 1})
    it.take_out(vehicle="van 1", out=True)
    it.plan(seconds=QUICK)
    assert (it.routes, it.scene["totals"]["missing"]) == ({}, 3)


@pytest.mark.parametrize("seed", range(12))
def test_any_mix_of_locks_holds_and_the_whole_plan_is_valid(seed):
    rng, problem = random.Random(seed), example()
    depots = [*problem.depots, Depot("D2", x=112.65, y=-7.96, capacity=150)]
    fleet = [VehicleType(70, name="van", count=3, depot=d.id, max_trips=2) for d in depots]
    it = Client(
        replace(problem, depots=depots, fleet=[*fleet, VehicleType(40, name="car", count=2)])
    )
    it.plan(seconds=0)
    for _ in range(2):
        route, sick, other = (rng.choice(it.day.routes) for _ in range(3))
        it.lock_route(vehicle=route.vehicle, locked=True)
        it.lock_stops(ids=stops_on(other)[:2], locked=True)
        it.take_out(vehicle=sick.vehicle, out=True)
        before = it.day
        it.plan(seconds=0.02, **rng.choice([{}, {"keep": True}, {"balance": 20}]))
        assert (it.day is not before, it.report.violations) == (True, ())
        assert {r for r in before.routes if r.vehicle in before.locked_routes} <= set(it.day.routes)
        assert all(it.day.vehicle_of[id] == before.vehicle_of[id] for id in before.locked_stops)
        assert not any(map(it.day.is_off, it.routes))


def test_planning_again_moves_nothing_that_need_not_move():
    it = square().give(van_1="a", van_2="b", van_3="c")
    it.plan(seconds=QUICK, keep=True)
    assert it.notice == "Planned again: nothing changed; no change in cost."


def test_balance_is_priced_against_the_cheapest_plan():
    it = square()  # one van drives 14; two drive 12 and 6
    it.plan(seconds=0.2, balance=30)
    said = "the longest shift is 12, against 14 in the cheapest plan. That costs 4 more (28.6%)."
    assert it.notice == f"Balanced: {said}"


def test_a_rich_day_is_planned_edited_and_planned_again():
    it = Client(rich_problem())
    it.plan(seconds=QUICK)
    assert (it.report.ok, it.scene["totals"]["missing"]) == (True, 1)
    for id, kind in (("a", "stop"), ("E", "depot"), ("H", "place")):
        it.edit(id, kind, id=f"{id} new")
    assert it.report.ok
    it.edit("e", **{"demands.kg": "1"})
    it.plan(seconds=QUICK, keep=True)
    assert (it.report.ok, it.scene["totals"]["missing"]) == (True, 0)


def test_a_comparison_ranks_by_priority_names_refusals_and_lets_any_plan_be_taken():
    it = Client(kite([VehicleType(10, count=1)], changes={"d": {"demand": 10, "priority": 9}}))
    it.plan(seconds=QUICK, methods=["partition", "ruin-recreate", "savings"])
    ranked = [(method, left) for method, _, _, left, _ in it.scene["paper"]["results"]]
    assert ranked == [("ruin-recreate", 3), ("partition", 2)]
    assert "savings cannot" in it.notice
    it.show_result(at=1)
    assert it.session.evaluation()[0].method == "partition"
    it.edit("a", demand="1")
    assert it.scene["paper"]["results"] == []


def test_a_method_that_never_listens_is_stopped_and_no_edit_slips_in_meanwhile():
    session = open_session(None)

    def wait(until=lambda: False):
        while session.tasks.queue and not until():
            session.tasks.poll()
            time.sleep(0.01)

    planning.plan(session, 1, ["annealing(steps=1000000)+ga(iterations=1000000,population=1000)"])
    wait(until=lambda: not session.tasks.queue[0].note.startswith("Starting"))
    with pytest.raises(InputError, match="a search is running"):
        session.change(session.day, "Anything")
    planning.stop(session)
    wait()
    assert (session.notice.text, session.day.planned) == ("Stopped. Nothing has changed.", False)
    planning.plan(session, 1, ["savings"])
    wait()
    session.tasks.worker.close()
    assert session.day.found["method"] == "savings"
