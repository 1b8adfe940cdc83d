"""Road distances in a day that keeps changing. The morning's test has the real OSRM."""

import io
import zipfile
from dataclasses import replace

import pytest

from tests.planner.desks import Client
from tests.support.google import Billing, error, sheet
from tests.support.servers import answering
from vrp_core import InputError, read
from vrp_core.planner.example import example

SAVINGS = {"seconds": 0, "methods": ["savings"]}


def test_google_is_asked_once_and_only_after_its_bill_is_agreed(google, save):
    google(billing := Billing())
    it = Client(save("o.csv", sheet(25)), google=True)
    assert (it.plan(**SAVINGS), billing.bill.total()) == ({"billed": 25**2}, 0)
    it.plan(**SAVINGS, agreed=25**2)
    it.edit("3", demand="2")
    it.delete(ids=["4"])
    assert it.plan(**SAVINGS) is None
    assert (billing.bill.total(), it.scene["totals"]["served"]) == (25**2, 23)
    assert it.scene["about"]["google"]  # which keeps the routes off the map
    assert it.sketches() == []


def test_googles_distances_are_in_no_file_of_a_day(google, save):
    google(Billing())
    it = Client(read(save("o.csv", sheet(5)), capacity=9, google=True))
    it.plan(**SAVINGS)
    for content in (it.download(name="day"), it.session.keeper.path.read_bytes()):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            assert not any(b'"distance' in archive.read(name) for name in archive.namelist())


def test_a_moved_place_is_billed_its_own_row_and_column_only(google, save):
    google(billing := Billing())
    it = Client(read(save("o.csv", sheet(10)), capacity=9, google=True))
    it.plan(**SAVINGS)
    it.place(id="3", x=10, y=0.05)
    assert it.scene["about"]["estimated"]
    with pytest.raises(InputError, match="not known yet"):
        it.download(name="drivers.html")
    assert it.fetch_roads() == {"billed": 10 + 9}
    it.fetch_roads(agreed=19)
    assert it.session.problem.distances[0, 3] == 5  # 50 steps of 100 m
    it.undo()
    assert (billing.bill.total(), it.session.problem.distances[0, 3]) == (100 + 19, 0.3)
    assert not it.scene["about"]["estimated"]


def test_a_method_that_would_refuse_costs_nothing(google, save):
    requests, it = google(), Client(save("o.csv", sheet(5)), google=True)
    it.edit("3", closes="17:00")
    it.plan(**SAVINGS, agreed=25)
    assert (it.notice, requests) == ("savings cannot handle time windows; use ruin-recreate", [])


def test_what_was_paid_for_outlasts_a_failure(google, save):
    replies = iter([billing := Billing(), lambda _: (403, error(403, "PERMISSION_DENIED"))])
    google(lambda request: next(replies, billing)(request))
    it = Client(save("o.csv", sheet(30)), google=True)
    it.fetch_roads(agreed=900)
    assert it.fetch_roads() == {"billed": 900 - 625}
    it.fetch_roads(agreed=900)
    assert (billing.bill.total(), it.scene["about"]["estimated"]) == (900, False)


def test_a_server_that_fails_is_reported_once_and_asked_again_by_a_plan():
    with answering(lambda _: (404, None)) as (url, requests):
        it = Client(replace(example(), name="Monday"), osrm=url)
        it.give(van_1="1 2")
        assert (len(requests), it.scene["about"]["estimated"]) == (1, True)
        it.plan(seconds=0)
    assert (len(requests), "not as OSRM does" in it.notice) == (2, True)
