"""The forms reach every field of the model, and lose none."""

from dataclasses import fields, replace

import numpy as np
import pytest

from tests.planner.desks import Client
from tests.planner.test_moves import square
from tests.support.every_field import contents, every_field
from tests.support.problems import anything
from tests.support.rich_day import on_the_globe, rich_problem
from vrp_core import Depot, InputError, Place, Problem, Stop, VehicleType, read
from vrp_core.files.problem_sheets import problem_as_xlsx
from vrp_core.planner.day.fields import GROUPS
from vrp_core.planner.day.forms import filled, form_of
from vrp_core.planner.example import example

# The matrices have their own table, the roads and the user's columns are added to the forms.
ELSEWHERE = {"distances", "durations", "extra", "roads", "sources"}
PARTS = {"depots", "stops", "places", "fleet"}


def texts(form):
    return {field["key"]: field["value"] for group in form for field in group["fields"]}


@pytest.mark.parametrize("kind", [Stop, Depot, Place, VehicleType, Problem])
def test_every_field_of_the_model_has_one_in_a_form(kind):
    offered = [field.key for group in GROUPS[kind].values() for field in group]
    assert sorted(offered) == sorted({field.name for field in fields(kind)} - ELSEWHERE - PARTS)


@pytest.mark.parametrize("seed", range(20))
def test_no_form_of_any_problem_changes_it(seed):
    it = Client(problem := every_field(seed))
    kinds = {Stop: "stop", Depot: "depot", Place: "place"}
    keys = [(kinds[type(node)], node.id) for node in problem.nodes]
    for kind, key in [*keys, *(("type", at) for at in range(len(problem.fleet))), ("day", None)]:
        it.submit(kind=kind, key=key, typed=texts(it.form(kind=kind, key=key)))
        assert contents(it.day.problem) == contents(problem)


@pytest.mark.parametrize("problem", [rich_problem(), on_the_globe(rich_problem())])
def test_what_a_form_shows_can_be_typed_into_an_empty_one(problem):
    for record in (*problem.nodes, *problem.fleet):
        empty = VehicleType() if isinstance(record, VehicleType) else type(record)("new")
        typed = filled(problem, empty, texts(form_of(problem, record)))
        assert vars(typed) == {
            k: pytest.approx(v) if isinstance(v, float) else v for k, v in vars(record).items()
        }


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("opens", "9", 540),
        ("opens", "9.30", 570),
        ("closes", "2 pm", 840),
        ("closes", "01:00+1", 1500),
        ("service", "1h30", 90),
        ("demand", "1,5", 1.5),
        ("more_windows", "13-15, 16:30-", ((780, 900), (990, np.inf))),
        ("skills", "tail lift, fridge", ("fridge", "tail lift")),
        ("demands", "kg: 40; m3: 0.2", {"kg": 40, "m3": 0.2}),
        ("service", "", 0),
    ],
)
def test_fields_take_what_people_type(key, text, value):
    it = Client()
    it.edit("1", **{key: text})
    assert getattr(it.day.stop("1"), key) == value


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"demand": "lots"}, "Demand: 'lots' is not a number"),
        ({"opens": "930"}, "Opens: '930' is no time of day"),
        ({"opens": "10:00", "closes": "9:00"}, "closes at 09:00, before it opens at 10:00"),
        ({"id": "2"}, "the id 2 is taken"),
        ({"id": ""}, "Id: it cannot be left empty"),
        ({"y": "112", "x": "-7"}, "swapped"),
        ({"y": "", "x": ""}, "give its coordinates, or an address"),
        ({"vehicle": "bus"}, "unknown vehicle 'bus'"),
    ],
)
def test_a_bad_field_is_named_and_nothing_changes(typed, words):
    it = Client()
    with pytest.raises(InputError, match=words):
        it.edit("1", **typed)
    assert it.session.past == []


def test_a_new_address_moves_no_customer_and_says_so():
    it = square()
    it.edit("a", address="Elsewhere 1")
    assert (it.day.stop("a").x, "stays where it was" in it.notice) == (4, True)


def test_a_new_name_is_followed_by_all_that_refers_to_it():
    it = Client(rich_problem()).give(van_1="b")
    it.lock_stops(ids=["a"], locked=True)
    it.lock_route(vehicle="van 1", locked=True)
    for id in "aDEH":
        it.edit(id, id=f"{id} new")
    it.edit(0, "type", name="bus")
    (bus,), stops = it.day.problem.fleet, it.day.problem.stops
    assert (bus.depot, bus.start, bus.end, *bus.reload_at) == ("D new", "H new", "H new", "E new")
    assert (stops[1].from_, stops[4].vehicle) == ("a new", "bus 1")
    assert it.routes == {"bus 1": "a new b"}
    assert (it.day.locked_stops, it.day.locked_routes) == ({"a new"}, {"bus 1"})


@pytest.mark.parametrize(
    ("id", "message"),
    [
        ("a", "goods for b are loaded at a; delete b first"),
        ("D", "vehicle type 'van' is based at D"),
        ("E", "vehicle type 'van' reloads at E"),
        ("H", "vehicle type 'van' starts at H"),
    ],
)
def test_what_others_refer_to_is_not_deleted(id, message):
    with pytest.raises(InputError, match=message):
        Client(rich_problem()).delete(ids=[id])


def test_a_type_with_a_pinned_stop_is_not_deleted():
    it = Client(rich_problem())
    it.edit(None, "type")
    with pytest.raises(InputError, match="d must be served by vehicle type 'van'"):
        it.delete_type(key=0)


def test_a_route_follows_its_type_to_another_depot_and_goes_with_it():
    it = square().give(van_1="a b")
    depot = it.add_at(kind="depot", x=8, y=0)
    it.edit(0, "type", depot=depot)
    assert (it.day.routes[0].depot, it.report.cost) == (depot, 4 + 3 + 5)
    it.edit(None, "type", name="bike", count="1")
    it.delete_type(key=0)
    assert (it.routes, [vehicle["name"] for vehicle in it.scene["vehicles"]]) == ({}, ["bike 1"])


def test_a_problem_with_only_a_matrix_is_planned_edited_and_added_to():
    matrix = [[0, 1, 9], [9, 0, 2], [3, 9, 0]]
    it = Client(Problem([Depot("D")], [Stop("a"), Stop("b")], [VehicleType()], distances=matrix))
    it.plan(seconds=0.05)
    assert (it.routes, it.report.cost, it.scene["about"]["mapped"]) == (
        {"vehicle 1": "a b"},
        6,
        False,
    )
    it.set_arc(what="distances", owner=None, origin="a", end="b", text="")
    assert it.scene["faults"] == [
        ["vehicle 1", "vehicle 1 drives from a to b, where there is no road"]
    ]
    assert it.matrix()["cells"] == [["0", "1", "9"], ["9", "0", ""], ["3", "9", "0"]]
    with pytest.raises(InputError, match="name a place to copy them from"):
        it.edit(None, id="c")
    it.edit(None, id="c", like="b")
    it.delete(ids=["a"])
    assert it.day.problem.distances.tolist() == [[0, 9, 9], [3, 0, 0], [3, 0, 0]]


def test_the_history_holds_only_so_many_copies_of_a_matrix(monkeypatch):
    monkeypatch.setattr("vrp_core.planner.session.MOST_BYTES", 3 * 25 * 25 * 8)
    it = Client(replace(example(), distances=np.ones((25, 25))))
    for demand in "12345":
        it.edit("1", demand=demand)
    assert [turn.day.stop("1").demand for turn in it.session.past] == [2, 3, 4]


def test_a_vehicles_own_matrix_follows_the_places():
    problem = rich_problem()
    own = np.arange(81.0).reshape(9, 9)
    it = Client(replace(problem, fleet=[replace(problem.fleet[0], distances=own)]))
    it.edit("D", id="home")
    it.delete(ids=["c"])
    it.edit(None, "depot", id="F", x="1", y="1", like="E")
    it.set_arc(what="distances", owner=0, origin="H", end="F", text="7")
    matrix, at = it.day.problem.fleet[0].distances, it.day.problem.index
    assert (matrix[0, at["H"]], matrix[at["F"], at["H"]], matrix[at["H"], at["F"]]) == (8, 17, 7)


@pytest.mark.parametrize("name", ["problem.xlsx", "problem.json"])
def test_the_download_holds_every_field_and_so_does_its_upload(name, save):
    problem = replace(on_the_globe(rich_problem()), backhauls=True)
    again = Client().open(save(name, Client(problem).download(name=name))).day.problem
    assert (again.nodes, again.fleet, again.backhauls) == (problem.nodes, problem.fleet, True)


@pytest.mark.parametrize("seed", range(25))
def test_the_problem_as_a_sheet_reads_back_the_same(seed, save):
    drawn = anything(seed)
    ids = ["007", "=1+1", "1e5", "<b>"]
    stops = [replace(s, x=n / 3, y=0.1 * n) for n, s in enumerate(drawn.stops)]
    stops += [Stop(id, 1.125, x=1, y=1, name=id) for id in ids]
    problem = Problem([replace(d, x=0, y=0) for d in drawn.depots], stops, drawn.fleet)
    again = read(save("problem.xlsx", problem_as_xlsx(problem)))
    assert (again.nodes, again.fleet) == (problem.nodes, problem.fleet)


def test_a_matrix_is_downloaded_only_in_the_file_that_holds_it():
    it = Client(replace(example(), distances=np.ones((25, 25))))
    with pytest.raises(InputError, match="cannot hold this day"):
        it.download(name="problem.xlsx")
