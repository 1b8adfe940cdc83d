"""Sheets with addresses, on the real map of central Helsinki."""

import csv
import re

import openpyxl
import pandas as pd
import pytest

from tests.support.helsinki import metres_between, save_map
from tests.support.nominatim import nominatim, question
from vrp_core import InputError, Problem, read
from vrp_core.files.meaning.choices import choices_of
from vrp_core.files.problems import read_offline, read_surveyed
from vrp_core.files.survey import Survey
from vrp_core.views.located_sheet import located_sheet

STATION, STOCKMANN = (60.1711, 24.9414), (60.1685, 24.9420)  # Kaivokatu 1, Aleksanterinkatu 52
DAY = """id,address,demand,phone
depot,Kaivokatu 1,,
a,Aleksanterinkatu 52,1,+358 40 123
b,Aleksanterinkattu 52,2,=1+1
c,Olematon 3,3,
"""


@pytest.fixture(scope="module")
def osm(tmp_path_factory):
    return save_map(tmp_path_factory.mktemp("map"))


def is_at(node, point):
    return metres_between((node.y, node.x), point) < 60


@pytest.mark.parametrize(
    ("sheet", "address"),
    [
        ("address\nAleksanterinkatu 52", "Aleksanterinkatu 52"),
        (
            "Street,No,Post code,City\nAleksanterinkatu,52,00100,Helsinki",
            "Aleksanterinkatu 52, 00100 Helsinki",
        ),
        ("Name,House number,Street\nx,52,Aleksanterinkatu", "52 Aleksanterinkatu"),
        ("Address line 1\nAleksanterinkatu 52", "Aleksanterinkatu 52"),
        ("No,Street\n1,Aleksanterinkatu 52", "Aleksanterinkatu 52"),
        (
            "Osoite;Postinumero;Postitoimipaikka\nAleksanterinkatu 52 B;100;HELSINKI",
            "Aleksanterinkatu 52 B, 100 HELSINKI",
        ),
        ('Address,Town\n"Alexandersgatan 52, Helsingfors",Helsingfors', None),
        ("address,Latitude,Longitude\nAleksanterinkatu 52,,", "Aleksanterinkatu 52"),
    ],
)
def test_an_address_may_lie_in_one_column_or_several(save, osm, sheet, address):
    problem = read_offline(save("s.csv", sheet), osm=osm, depot="Kaivokatu 1, Helsinki")
    (depot,), (stop,) = problem.depots, problem.stops
    assert (is_at(depot, STATION), is_at(stop, STOCKMANN), problem.geographic) == (True,) * 3
    assert stop.address == (address or "Alexandersgatan 52, Helsingfors")


def test_coordinates_that_are_given_are_kept_and_their_addresses_not_sent(save, osm):
    sheet = "id,address,lat,lon\ndepot,Annankatu 12,60.17,24.95\na,Aleksanterinkatu 52,,\n"
    with nominatim() as (url, requests):
        problem = read(save("s.csv", sheet), geocode=url)
        assert (problem.depots[0].x, is_at(problem.stops[0], STOCKMANN)) == (24.95, True)
        assert [question(request) for request in requests] == ["Aleksanterinkatu 52"]
    with nominatim() as (url, requests):  # nor those of which the extract is sure
        read_offline(save("s.csv", sheet + "b,Hämeenkatu 1,,"), geocode=url, osm=osm, accept=4)
        assert [question(request) for request in requests] == ["Hämeenkatu 1"]


def test_a_frame_and_a_file_of_depots_are_looked_up_too(save, osm):
    depots = save("depots.csv", "id,address\nD,Annankatu 12")
    stops = pd.DataFrame({"id": ["a"], "address": ["Bulevardi 7"]})
    problem = Problem.from_frame(stops, osm=osm, depot=depots)
    assert is_at(problem.depots[0], (60.1645, 24.9400))
    assert 0.05 < problem.distances[0, 1] < 2


def test_a_refusal_names_each_row_and_its_flags_lead_on(save, osm, caplog):
    with pytest.raises(InputError) as refusal:
        read_offline(save("s.csv", DAY), osm=osm)
    text = str(refusal.value)
    assert re.search(r"row 4: 'Aleksanterinkattu 52' is in doubt.* be Aleksanterinkatu 52", text)
    assert "row 5: 'Olematon 3' is not found: the map has no such street" in text
    assert re.findall(r"--(\S+) (\d+)$", text, re.M) == [
        ("skip-rows", "5"),
        ("accept", "4"),
    ]
    with pytest.raises(InputError, match="Olematon"):
        read_offline(save("s.csv", DAY), osm=osm, accept="all")
    problem = read_offline(save("s.csv", DAY), osm=osm, accept="4", skip_rows="5")
    assert is_at(problem.stops[1], STOCKMANN)
    assert "row 4: 'Aleksanterinkattu 52' is taken as Aleksanterinkatu 52" in caplog.text
    assert "© OpenStreetMap contributors" in caplog.text


@pytest.mark.parametrize(
    ("sheet", "depot", "looks_up", "cause"),
    [
        (DAY, None, False, "give --osm FILE or --geocode URL"),
        ("id,address,lat,lon\ndepot,,60,25\na,Annankatu 12,,", None, False, "row 3.*--geocode URL"),
        ("id,address\ndepot,Kaivokatu 1\na,", None, True, "row 3: a has no coordinates and no add"),
        ("id,Missä\ndepot,Kaivokatu 1\na,Annankatu 12", None, True, "--column address=Missä"),
        ("id,address\na,Annankatu 12", "Kaivokattu 1", True, "(?s)in doubt.*--accept depot"),
        ("12 Main Street\n7 Mill Road", "60,25", True, "'12 Main Street' looks like an address"),
        ("address\nAnnankatu 12, Helsinki\nBulevardi 7, Helsinki", "60,25", True, "quotes around"),
        ("id,address\na,Annankatu 12", "dpot", True, "unknown depot 'dpot'"),
        ("id,address,x,y\ndepot,,0,0\na,Annankatu 12,,", None, True, "a has no coordinates\n"),
    ],
)
def test_what_cannot_be_looked_up_says_why(save, osm, sheet, depot, looks_up, cause):
    with pytest.raises(InputError, match=cause):
        read_offline(save("s.csv", sheet), osm=osm if looks_up else None, depot=depot)


def test_a_review_gets_every_match_and_can_save_its_corrections(save, osm):
    survey = Survey(choices_of({"osm": osm}), reviewing=True)
    problem = read_surveyed(save("s.csv", DAY), {"osm": osm}, survey)
    states = [(own.id, own.settled, bool(own.match.candidates)) for own in survey.lookups]
    assert states[1:] == [("a", True, True), ("b", False, True), ("c", False, False)]
    assert is_at(problem.stops[1], STOCKMANN)
    sheet = located_sheet(survey, ".csv", {"b": (60.17, 24.95), "c": (60.16, 24.93)})
    assert [stop.x for stop in read(save("again.csv", sheet)).stops[1:]] == [24.95, 24.93]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_saved_sheet_has_what_is_sure_and_cannot_be_planned_unseen(run, save, osm, suffix):
    day = save("s.csv", DAY)
    out = day.with_name(f"located{suffix}")
    status, said, _ = run("geocode", day, "--osm", osm, "--out", out)
    assert (status, day.read_text()) == (1, DAY)
    assert "coordinates for 2 rows; see the column 'to review' for the other 2" in said
    with pytest.raises(InputError, match=r"(?s)row 4: b has no coordinates.*row 5"):
        read(out)
    (stop,) = read(out, skip_rows="4-5").stops
    assert (is_at(stop, STOCKMANN), stop.phone, stop.demand) == (True, "+358 40 123", 1)
    assert read_offline(out, osm=osm, accept=4, skip_rows=5).stops[1].extra == ()
    if suffix == ".csv":
        assert list(csv.reader(out.read_text("utf-8-sig").splitlines()))[3][3] == "'=1+1"
    else:
        assert openpyxl.load_workbook(out).active["D4"].data_type == "s"


def test_the_users_own_file_is_never_the_output(run, save, osm):
    day = save("s.csv", DAY)
    status, _, error = run("geocode", day, "--osm", osm, "--out", day)
    assert (status, "one of the input files" in error, day.read_text()) == (2, True, DAY)


def test_decimal_commas_survive_saving(run, save, osm):
    day = save("s.csv", "id;address;demand\ndepot;Kaivokatu 1;\na;Aleksanterinkatu 52;1,5")
    assert run("geocode", day, "--osm", osm, "--out", out := day.with_name("o.csv"))[0] == 0
    assert (read(out).stops[0].demand, ";60,16" in out.read_text()) == (1.5, True)


def test_inspect_lists_the_matches_even_of_a_refused_sheet(run, save, osm):
    status, said, _ = run("inspect", save("s.csv", DAY), "--osm", osm)
    assert status == 2
    assert re.search(r"b +Aleksanterinkattu 52 +in doubt +Aleksanterinkatu 52, 00100", said)
