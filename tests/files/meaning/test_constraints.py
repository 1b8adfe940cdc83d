"""The columns that constrain a stop, and the innocent ones that have the same names."""

import io
import json
import math
import re

import pandas as pd
import pytest

from tests.support.day import KM, NODES, sheet
from tests.support.every_column import FLEET, MEANT, STOPS
from vrp_core import InputError, Problem, read

OURS, FLAGS = "id,type,lat,lon,demand", "--fleet fleet.csv"
VANS = "name,capacity,count,skills\nvan,8,2,Fridge\nbike,5,1,\n"


def day(titles, *columns):
    """The columns have a cell for each of the four customers."""
    own = {f"c{n}": ["", *cells] for n, cells in enumerate(columns)}
    return sheet(f"{OURS},{titles}", ",".join([OURS, *own]), **own)


def of_stops(problem, name):
    return [getattr(stop, name) for stop in problem.stops]


def test_every_column_in_every_kind_of_file(understood, save, tmp_path):
    stops, fleet = (pd.read_csv(io.StringIO(text)) for text in (STOPS, FLEET))
    with pd.ExcelWriter(tmp_path / "day.xlsx") as book:
        stops.to_excel(book, sheet_name="Monday", index=False)
        fleet.to_excel(book, sheet_name="Vans", index=False)
    lists = {"stops": stops, "vehicles": fleet}
    records = {key: json.loads(frame.to_json(orient="records")) for key, frame in lists.items()}
    for problem in (
        understood(STOPS, FLAGS, fleet=FLEET),
        Problem.from_frame(stops, fleet),
        read(tmp_path / "day.xlsx"),
        read(save("day.json", json.dumps(records))),
    ):
        assert (problem.nodes, problem.fleet) == (MEANT.nodes, MEANT.fleet)


def test_a_flag_can_name_every_column(understood):
    flags, texts = [], []
    for kind, text in (("stops", STOPS), ("fleet", FLEET)):
        header, rest = text.split("\n", 1)
        titles = {name: f"{kind[0]}q{chr(97 + n)}" for n, name in enumerate(header.split(","))}
        flags += [f"--column {name}={title}" for name, title in titles.items()]
        texts.append(",".join(titles.values()) + "\n" + rest)
    problem = understood(texts[0], " ".join([FLAGS, *flags]), fleet=texts[1])
    assert (problem.nodes, problem.fleet) == (MEANT.nodes, MEANT.fleet)


@pytest.mark.parametrize(
    ("title", "cells", "field", "meant"),
    [
        ("from", ["", "1", "Bakery", ""], "from_", [None, "1", "1", None]),
        ("pickup_id", ["", "1.0", "", ""], "from_", [None, "1", None, None]),
        ("group", [7, 7, 8, 8], "group", ["7", "7", "8", "8"]),
        ("Vehicle", ["Van 2", "", "bike", ""], "vehicle", ["van 2", None, "bike", None]),
        ("Required vehicle", ["van", "", "", ""], "vehicle", ["van", None, None, None]),
        ("skills", ["fridge", "a, b", "-", ""], "skills", [("Fridge",), ("a", "b"), (), ()]),
        ("skill_needed", ["Fridge", "", "", ""], "skills", [("Fridge",), (), (), ()]),
        ("Equipment", ["Fridge", "", "", ""], "skills", [("Fridge",), (), (), ()]),
        ("prize", ["$5", "", 2.5, ""], "prize", [5, None, 2.5, None]),
        ("Drop penalty", [5, "", 9, ""], "prize", [5, None, 9, None]),
        ("pickup", [1, 0, "", 0], "pickup", [1, 0, 0, 0]),
        ("Returns", [1, 0, 2, 0], "pickup", [1, 0, 2, 0]),
        ("release", ["9:30", "", "2 PM", ""], "release", [570, 0, 840, 0]),
        ("Setup time (s)", [90, "", "2 min", ""], "setup", [1.5, 0, 2, 0]),
    ],
)
def test_a_constraint_is_said_with_the_flag_that_turns_it_off(
    understood, caplog, title, cells, field, meant
):
    text = sheet(f"{OURS},name,{title}", f"{OURS},name,c", c=["", *cells])
    assert of_stops(understood(text, FLAGS, fleet=VANS), field) == meant
    off = f"--column {field.rstrip('_')}="
    assert f"give {off}\n" in caplog.text
    plain = understood(text, f"{FLAGS} {off}")
    assert of_stops(plain, field) == [getattr(stop, field) for stop in NODES[1:]]
    assert title in dict(plain.stops[0].extra + plain.stops[1].extra)


@pytest.mark.parametrize(
    ("title", "cells", "said"),
    [
        ("group", ["Retail", "Retail", "Hotel", "Retail"], "give --column group=group"),
        ("group", ["a", "b", "", "c"], "only carried"),
        ("Customer group", [1, 1, 2, 2], "only carried"),
        ("from", ["Ring 1, Wien", "", "Graben 4", ""], "only carried"),
        ("from", ["web", "phone", "web", "web"], "only carried"),
        ("from", [0, 0, "", 0], "only carried"),
        ("vehicle", ["T1", "T1", "T2", "T3"], "has no vehicle called T1, T2, T3"),
        ("Truck", ["van", "van", "", "bike"], "give --column vehicle=Truck"),
        ("release", ["2026-03-04"] * 4, "only carried"),
        ("setup", ["yes", "no", "no", "no"], "only carried"),
        ("prize", ["gold", "", "", ""], "only carried"),
        ("profit", [5, 6, 7, 8], "only carried"),
        ("pickup_code", [4411, 4412, 4413, 4414], "only carried"),
        ("demand_kg", [40, 30, 50, 20], "limits nothing"),
    ],
)
def test_an_innocent_column_is_no_constraint(understood, caplog, title, cells, said):
    assert understood(day(title, cells), FLAGS, fleet=VANS).nodes == NODES
    assert said in caplog.text


def test_one_good_value_is_enough_for_the_bad_ones_to_be_refused(understood):
    with pytest.raises(InputError, match="row 4: column setup: 'ten' is not a number"):
        understood(day("setup", [5, "ten", "long", ""]))


def test_large_groups_are_districts(understood):
    rows = "".join(f"{n},customer,{n},1,1,{n % 2}\n" for n in range(1, 13))
    text = f"id,type,x,y,demand,group\n0,depot,0,0,,\n{rows}"
    assert not understood(text).groups
    assert len(understood(text, "--column group=group").groups) == 2


def test_from_is_a_time_beside_to_and_a_stop_beside_closes(understood):
    windows = understood(day("from,to", [1, "", 2, ""], [480, "", 600, ""]))
    assert (of_stops(windows, "opens"), windows.shipments) == ([1, 0, 2, 0], {})
    shipment = understood(day("from,closes", ["", 1, "", ""], [480, 500, 600, ""]))
    assert (of_stops(shipment, "opens"), list(shipment.shipments)) == ([0] * 4, ["1"])


@pytest.mark.parametrize("title", ["from", "vehicle"])
def test_a_sparse_column_that_names_nothing_known_is_carried(understood, caplog, title):
    problem = understood(day(title, ["", "zz", "", ""]), FLAGS, fleet=VANS)
    assert (problem.shipments, of_stops(problem, "vehicle")) == ({}, [None] * 4)
    assert problem.stops[1].extra == ((title, "zz"),)
    assert re.search(f"Warning: stops.csv: '{title}' .* called zz", caplog.text)


def test_turning_off_the_pins_leaves_the_fleets_column_of_that_name(understood):
    flags, fleet = f"{FLAGS} --column vehicle=", "vehicle,capacity\nvan,8\n"
    assert understood(day("vehicle", ["van"] * 4), flags, fleet=fleet).fleet[0].name == "van"


def test_a_pin_may_give_a_vehicles_number(understood):
    problem = understood(day("vehicle", [7, 7, 9, 9]), FLAGS, fleet="id,capacity\n7,8\n9,8\n")
    assert of_stops(problem, "vehicle") == ["vehicle #7"] * 2 + ["vehicle #9"] * 2


@pytest.mark.parametrize(
    ("titles", "columns", "lines"),
    [
        ("from", [["", "zz", 1, "y"]], ["row 4: stop 2: unknown 'from' stop 'zz'", "row 6: "]),
        ("from", [[2, 1, "", ""]], ["row 3: stop 1: its goods go round in a circle"]),
        ("vehicle", [["van", "", "lorry", ""]], ["row 5: stop 3: unknown vehicle 'lorry'"]),
        ("vehicle", [["van 3", "", "", ""]], ["row 3: stop 1: it is pinned to van 3"]),
        ("group,prize", [[1, 1, "", ""], [5, "", "", ""]], ["row 4: stop 2: only one of it"]),
    ],
)
def test_a_contradiction_is_refused_by_row(understood, offered, titles, columns, lines):
    text = day(titles, *columns)
    with pytest.raises(InputError) as refusal:
        understood(text, FLAGS, fleet=VANS)
    assert all(f"stops.csv: {line}" in str(refusal.value) for line in lines)
    assert len(understood(text, f"{FLAGS} {offered(text, FLAGS)}").stops) == 4


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("opens,closes,opens2,closes2", ["8:00", "12:00", "14:00", "17:00"]),
        ("TW1 start,TW1 end,TW2 start,TW2 end", [480, 720, 840, 1020]),
        ("open_1,close_1,open_2,close_2", ["0800", "1200", "1400", "1700"]),
        ("Window,Second window", ["8:00-12:00", "2:00-5:00"]),
        ("Opening hours", ["8:00-12:00; 14:00-17:00"]),
        ("time_windows", ["[[480, 720], [840, 1020]]"]),
        ("opens,closes,window2,window3", ["", "", "8:00-12:00", "2-5 pm"]),
    ],
)
def test_several_windows(understood, titles, cells):
    problem = understood(day(titles, *([cell, "", "", ""] for cell in cells)))
    assert of_stops(problem, "windows")[:2] == [[(480, 720), (840, 1020)], [(0, math.inf)]]


def test_a_second_window_and_a_release_after_midnight(understood):
    text = "id,type,x,y,opens,closes,opens2,closes2,release\nD,depot,0,0,19:00,06:00,,,\n"
    (stop,) = understood(text + "a,stop,1,1,21:00,22:00,02:00,03:00,00:30\n").stops
    assert (stop.windows, stop.release) == ([(1260, 1320), (1560, 1620)], 1470)


def test_rows_marked_as_pickups_are_collected(understood):
    text = sheet(type=["depot", "delivery", "pickup", "delivery", "Pickup"])
    problem = understood(text)
    assert (of_stops(problem, "demand"), of_stops(problem, "pickup")) == (
        [4, 0, 5, 0],
        [0, 3, 0, 2],
    )
    assert understood(text, "--column collects=").nodes == NODES


def test_pickups_that_are_paired_with_deliveries_need_from(understood, offered):
    change = {"type": ["depot", *["pickup", "delivery"] * 2], "demand": [0, 4, 4, 2, 2]}
    paired = sheet(f"{OURS},request", request=["", "r", "r", "s", "s"], **change)
    assert offered(paired) == "--column request="
    linked = sheet(f"{OURS},from", f"{OURS},c", c=["", "", 1, "", 3], **change)
    problem = understood(linked)
    assert (of_stops(problem, "demand"), of_stops(problem, "pickup")) == ([0, 4, 0, 2], [0] * 4)


def test_a_row_with_the_coordinates_of_its_pickup_is_a_shipment(understood, offered):
    text = "id,pick_x,pick_y,drop_x,drop_y,weight\na,1,2,3,4,5\nb,6,7,8,9,1\nc,,,2,2,1\n"
    problem = understood(text, "--depot 0,0")
    assert of_stops(problem, "from_") == ["a pickup", "b pickup", None, None, None]
    assert (problem.stops[3].id, problem.stops[3].x, problem.stops[3].y) == ("a pickup", 1, 2)
    vague = text.replace("pick_", "start_")
    assert not understood(vague, f"--depot 0,0 {offered(vague, '--depot 0,0')}").shipments
    flags = "--depot 0,0 --column from_lon=start_x --column from_lat=start_y"
    assert understood(vague, flags).nodes == problem.nodes


def test_a_place_comes_last_in_the_matrices(understood):
    text = sheet(type=["depot", "place", *["customer"] * 3], demand=[0, "", 3, 5, 2])
    matrix = "\n".join(",".join(map(str, row)) for row in KM)
    problem = understood(text, "--matrix m.csv", m=matrix)
    assert (list(problem.index), problem.distances[0].tolist()) == (
        [*"02341"],
        [0, 5.6, 4.9, 4.7, 4.1],
    )


def test_customers_that_are_all_called_places_stay_customers(understood):
    assert understood(sheet(type=["depot", *["place"] * 4])).nodes == NODES
