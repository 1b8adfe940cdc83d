"""Dropped files are read as `vrp solve` reads them, and corrections are kept for tomorrow."""

from pathlib import Path

import pytest

from tests.planner.desks import Client
from tests.support.nominatim import nominatim
from vrp_core import InputError, read, solve, write
from vrp_core.planner import planner
from vrp_core.planner.example import example
from vrp_core.problem import Roads

ORDERS = Path(__file__).parents[2] / "data" / "examples" / "orders.csv"
FLEET = ORDERS.with_name("fleet.csv")
ODD = "id,type,x,y,Paino,Määrä\nD,depot,0,0,,\na,customer,0,3,{},1\nb,customer,4,0,7,2\n"
PLAIN = "id,type,demand\nD,depot,\na,customer,1\nb,customer,1\nc,customer,1\n"
SQUARE = ",D,a,b,c\nD,0,{0},9,9\na,9,0,{0},9\nb,9,9,0,{0}\nc,{0},9,9,0\n"


def offers(lines):
    return {
        part["label"]: part["flags"] for line in lines for part in line if isinstance(part, dict)
    }


def test_stops_fleet_and_an_earlier_plan_come_in_together_under_any_names(save, tmp_path):
    problem = read(ORDERS, fleet=FLEET)
    write(plan := solve(problem, iterations=100), tmp_path / "a.json")
    it = Client().open(tmp_path / "a.json", save("b.csv", FLEET.read_bytes()), ORDERS)
    assert (it.day.problem.nodes, it.day.problem.fleet) == (problem.nodes, problem.fleet)
    assert (it.day.routes, it.report.cost) == (plan.routes, plan.cost)
    it.undo()
    assert it.day.problem.name == "Example"


def test_a_fleet_or_a_plan_alone_joins_the_day(tmp_path):
    write(plan := solve(read(ORDERS, fleet=FLEET), iterations=100), tmp_path / "plan.json")
    it = Client(ORDERS)
    assert it.open(FLEET).day.problem.fleet == plan.problem.fleet
    it.delete(ids=["001"])
    assert "1 visit left out" in it.drop(tmp_path / "plan.json")["warnings"][0][0]
    it.use_files()
    assert it.scene["totals"]["served"] == 23


def test_two_matrices_are_told_apart_and_a_benchmark_is_a_whole_problem(save, a32):
    files = [
        save("s.csv", PLAIN),
        save("minutes.csv", SQUARE.format(2)),
        save("x.csv", SQUARE.format(1)),
    ]
    it = Client().open(*files)
    assert (it.day.problem.distances[0, 1], it.day.problem.durations[0, 1]) == (1, 2)
    assert it.open(a32).day.problem.nodes == read(a32).nodes


def test_a_correction_replaces_the_last_one_and_is_recalled_for_the_same_headers_only(save):
    it = Client()
    it.drop(save("monday.csv", ODD.format(5)))
    for at in (5, 4):
        it.choose(what="column", table=0, at=at, field="demand", unit="")
    it.use_files()
    assert [stop.demand for stop in it.day.problem.stops] == [5, 7]

    tomorrow = Client()
    assert tomorrow.drop(save("tuesday.csv", ODD.format(6)))["tables"][0]["recalled"]
    tomorrow.use_files()
    assert [stop.demand for stop in tomorrow.day.problem.stops] == [6, 7]
    assert not tomorrow.drop(save("other.csv", ODD.format(6).replace("Määrä", "Kpl")))["corrected"]
    tomorrow.drop_files()

    tomorrow.drop(save("wednesday.csv", ODD.format(6)))
    tomorrow.choose(what="reset")
    assert not tomorrow.scene["files"]["corrected"]


def test_a_refusal_offers_its_remedies_as_buttons(save):
    sheet = "id,type,x,y,weight,Weight kg\nD,depot,0,0,,\na,customer,0,3,5,6\n".replace(
        "Weight kg", "gewicht"
    )
    it = Client()
    offered = offers(it.drop(save("two.csv", sheet))["refusal"])
    assert offered.keys() == {"weight as demand", "gewicht as demand"}
    with pytest.raises(InputError, match="not been understood"):
        it.use_files()
    it.choose(what="flags", flags=offered["gewicht as demand"])
    it.use_files()
    assert it.day.stop("a").demand == 6


def test_a_bad_file_gets_the_readers_message_under_its_own_name_and_loses_no_edit(save):
    it = Client()
    it.add_at(kind="stop", x=112.6, y=-7.9)
    day = it.day
    form = it.drop(save("mine.csv", "id,type,x,y,demand\nd,depot,0,0,\na,customer,1,1,x\n"))
    assert form["refusal"][0][0].startswith("mine.csv: row 3: column demand: 'x'")
    folder = it.session.tray.order.folder
    it.drop_files()
    assert (it.day, folder.exists()) == (day, False)


def test_the_page_reads_and_writes_no_file_but_those_that_it_is_handed(save):
    it = Client()
    it.ask("receive", [ORDERS.read_bytes()], name="../..\\up.csv", first=True, last=True)
    assert [path.name for path in it.session.tray.order.folder.iterdir()] == ["up.csv"]
    it.choose(what="option", name="depot", text=str(save("mine.csv", "id,lat,lon\nD,1,1\n")))
    assert "drop its file here" in it.scene["files"]["refusal"][0][0]


def test_late_orders_are_added_to_the_routes_of_today_under_free_ids(save):
    it = Client(ORDERS).give(vehicle_1="001 002")
    it.drop(save("late.csv", "id,lat,lon,demand\n001,-7.95,112.6,3\n002,-8.00086,112.61649,4\n"))
    it.choose(what="mode", adding=True)
    it.use_files()
    demands = [it.day.stop(id).demand for id in ("001", "001-2", "002")]
    assert (demands, len(it.day.problem.stops), it.routes) == (
        [6, 3, 4],
        25,
        {"vehicle 1": "001 002"},
    )


def test_a_list_with_no_depot_gets_todays_with_its_hours(save):
    it = Client(ORDERS)
    depots = it.day.problem.depots
    it.open(save("next.csv", "id,lat,lon,demand\na,-7.95,112.6,3\nb,-8,112.61,4\n"))
    assert (it.day.problem.depots, len(it.day.problem.stops)) == (depots, 2)


@pytest.mark.parametrize("source", [None, example(), ORDERS], ids=["example", "problem", "file"])
def test_options_apply_to_any_source_and_outlast_a_drop(source):
    it = Client(source, capacity=77, osm="city.osm.pbf", max_snap=5, split=True)
    for _ in range(2):
        assert [vehicle.capacity for vehicle in it.day.problem.fleet] == [77]
        assert (it.day.problem.roads, it.day.problem.split) == (
            Roads("osm", "city.osm.pbf", 5),
            True,
        )
        it.open(ORDERS)


def test_the_file_that_the_planner_opened_is_never_its_output(save):
    it = Client(path := save("orders.csv", ORDERS.read_bytes()), day="today")
    it.open(ORDERS).give(vehicle_1="001")
    for session in (it.session, Client(day="today").session):
        with pytest.raises(InputError, match="one of the input files"):
            write(session.evaluation()[0], path)


ADDRESSES = """id,type,address,demand
D,depot,"Kaivokatu 1, Helsinki",
a,customer,"Annankatu 12, Helsinki",1
b,customer,"Annankatu 99, Helsinki",1
"""


def test_a_doubtful_address_is_in_no_plan_and_no_download_until_it_is_settled(save):
    with nominatim() as (url, _):
        it = Client(geocode=url).open(path := save("day.csv", ADDRESSES))
        assert [stop.id for stop in planner(path, geocode=url).problem.stops] == ["a"]
        it.plan(seconds=0)
        assert (it.routes, list(Client(path, geocode=url).day.doubts)) == ({"van 1": "a"}, ["b"])
        for refused in (
            lambda: it.move(ids=["b"], vehicle="van 1"),
            lambda: it.download(name="problem.xlsx"),
        ):
            with pytest.raises(InputError, match="in doubt"):
                refused()
        it.edit("b", phone="1")  # which says nothing of where it is
        assert list(it.day.doubts) == ["b"]
        it.look_up(id="b", address="Mannerheimintie 5, Helsinki")
    assert (it.day.doubts, it.day.stop("b").y) == ({}, 60.1694)
    saved = read(save("located.xlsx", it.download(name="located.xlsx")))
    assert [stop.y for stop in saved.stops] == [60.1645, 60.1694]


def test_a_depot_in_doubt_stops_the_planning(save):
    with nominatim() as (url, _):
        it = Client(save("day.csv", ADDRESSES.replace("katu 1,", "katu 77,")), geocode=url)
    with pytest.raises(InputError, match="Kaivokatu 77, Helsinki is in doubt"):
        it.plan(seconds=0)


def test_a_late_order_is_kept_when_the_server_fails():
    with nominatim(lambda _: (403, None)) as (url, _):
        it = Client(geocode=url)
        id = it.edit(None, name="Late", address="Annankatu 12")
    assert (it.day.stop(id).name, "403" in it.day.doubts[id].doubt) == ("Late", True)
