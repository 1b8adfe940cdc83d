"""A day outlasts its page, travels as one file, and is never overwritten unseen."""

import io
import json
import os
import zipfile
from dataclasses import replace

import pytest

from tests.planner.desks import Client
from tests.support.every_field import contents, every_field
from vrp_core import InputError, read
from vrp_core.planner import planner
from vrp_core.planner.example import example
from vrp_core.planner.keeping.store import data_root
from vrp_core.planner.server import _name_of_day
from vrp_core.problem import Roads


def worked(it):
    it.give(van_1="1 2 3", van_2="4 5", van_3="6")
    it.lock_route(vehicle="van 1", locked=True)
    it.lock_stops(ids=["5"], locked=True)
    it.take_out(vehicle="van 3", out=True)
    it.set_date(date="2030-01-31")
    it.edit(None, name="Late", address="Somewhere 1")
    return it


def whole(day):
    reasons = {id: why for id, why in day.reasons.items() if id not in day.vehicle_of}
    return vars(replace(day, reasons=reasons)) | {"problem": contents(day.problem), "vehicle_of": 0}


def test_a_named_day_is_there_again_and_private():
    it = worked(Client(day="monday"))
    assert whole(Client(day="monday").day) == whole(it.day)
    assert data_root().stat().st_mode & 0o077 == it.session.keeper.path.stat().st_mode & 0o077 == 0


def test_a_notebook_starts_from_its_source_and_finds_its_work_among_the_earlier_days():
    before = worked(Client()).day
    it = Client()
    assert (planner().plan, it.day.routes) == (None, ())
    (earlier,) = it.earlier_days()
    it.open_earlier(key=earlier["key"])
    assert whole(it.day) == whole(before)
    it.forget(key=earlier["key"])
    with pytest.raises(InputError, match="no longer kept"):
        it.forget(key=earlier["key"])


def test_looking_writes_nothing():
    Client(day="monday").form(kind="day")
    assert not data_root().exists()


def test_a_day_travels_as_one_file_whose_parts_vrp_check_takes(save, run, tmp_path):
    it = worked(Client())
    path = save("sent.vrpday", it.download(name="day"))
    assert whole(Client().open(path).day) == whole(Client(path).day) == whole(it.day)
    zipfile.ZipFile(path).extractall(tmp_path)
    assert run("check", tmp_path / "problem.json", tmp_path / "plan.json")[0] == 0


@pytest.mark.parametrize("seed", range(10))
def test_any_problem_is_kept_whole(seed):
    Client(problem := every_field(seed), day="any").set_date(date="2030-01-31")
    assert contents(Client(day="any").day.problem) == contents(problem)


def test_a_sent_day_names_no_server_and_keeps_its_road_distances(save):
    measured = read(save("p.json", Client().download(name="problem.json")))
    matrix = [[7.0] * 25] * 25
    roads = Roads("osrm", "http://127.0.0.1:1")
    it = Client(replace(measured, distances=matrix, durations=matrix, roads=roads))
    content = it.download(name="day")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(b"127.0.0.1" in archive.read(name) for name in archive.namelist())
    opened = Client().open(save("sent.vrpday", content)).day.problem
    assert (opened.roads, opened.distances[0, 1]) == (None, 7)


@pytest.mark.parametrize("choice", ["take_theirs", "keep_ours"])
def test_of_two_tabs_neither_overwrites_the_other(choice):
    first, second = Client(day="monday"), Client(day="monday")
    first.give(van_1="1")
    second.give(van_1="2").give(van_2="3")
    assert [tab.scene["status"]["contested"] for tab in (first, second)] == [False, True]
    assert Client(day="monday").routes == first.routes
    versions = [first.routes, second.routes][:: 1 if choice == "take_theirs" else -1]
    second.ask(choice)
    assert (second.routes, second.scene["status"]["contested"]) == (versions[0], False)
    later = Client(day="monday")
    assert later.routes == versions[0]
    later.open_earlier(key=later.earlier_days()[0]["key"])
    assert later.routes == versions[1]


def test_opening_another_day_sets_this_one_aside(save):
    it = Client(day="desk").give(van_1="1")
    it.open(save("next.csv", "id,type,x,y,demand\nD,depot,0,0,\na,customer,1,1,1\n"))
    assert [(day["name"], day["stops"]) for day in it.earlier_days()] == [("Example", 24)]


def test_a_failure_to_save_is_shown_and_the_work_goes_on(monkeypatch, save):
    monkeypatch.setenv("XDG_DATA_HOME", str(save("a file", "")))
    it = Client(day="monday").give(van_1="1")
    assert (it.routes, "cannot write" in it.scene["status"]["unsaved"]) == ({"van 1": "1"}, True)


def test_a_damaged_day_is_reported_and_not_overwritten():
    path = Client(day="monday").give(van_1="1").session.keeper.path
    path.write_bytes(damaged := path.read_bytes()[:200])
    it = Client(day="monday")
    assert "cannot be opened" in it.notice
    it.give(van_1="2")
    assert damaged in [path.read_bytes() for path in data_root().iterdir()]


@pytest.mark.parametrize(
    "change", [{"version": 2}, {"off": [7]}, {"doubts": []}, {"date": "soon"}, {"locked_stops": 3}]
)
def test_a_day_file_that_is_not_right_is_refused(change, save, tmp_path):
    source = zipfile.ZipFile(io.BytesIO(Client().download(name="day")))
    with zipfile.ZipFile(path := tmp_path / "odd.vrpday", "w") as archive:
        for name in ("problem.json", "plan.json"):
            archive.writestr(name, source.read(name))
        archive.writestr("day.json", json.dumps(json.loads(source.read("day.json")) | change))
    assert Client().drop(path)["refusal"][0][0].startswith("odd.vrpday: ")


def test_a_day_is_deleted_ninety_days_after_its_last_change():
    paths = [Client(example(), day=name).give(van_1="1").session.keeper.path for name in "ab"]
    for path, days in zip(paths, (89, 91), strict=True):
        os.utime(path, (0, path.stat().st_mtime - days * 86400))
    Client()
    assert [path.exists() for path in paths] == [True, False]


def test_the_command_finds_its_day_again_unless_the_file_has_changed(save):
    def name(content, **options):
        return _name_of_day(str(save("orders.csv", content)), options)

    assert name("monday") == name("monday") != name("tuesday")
    assert name("monday") != name("monday", capacity=9)
