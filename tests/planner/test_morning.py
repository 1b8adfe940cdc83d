"""A dispatcher's morning, in Chromium: the real map of Helsinki, its addresses, and real OSRM."""

import csv
import os
import random
import re
import zipfile
from pathlib import Path

import numpy as np
import osmium
import pytest
from playwright.sync_api import expect

from tests.planner.pages import Planner
from tests.support.helsinki import save_map
from tests.support.nominatim import nominatim
from vrp_core import read
from vrp_core.roads import local_osrm, osrm
from vrp_core.roads.addresses.geocoding import find_addresses

VANS = "Van A", "Van B", "Van C", "Van D"
HEADER = "Order;Customer;Address;Paino;Kollit;Stop time (min);Window;Phone;Notes"
FLEET = "Vehicle id,Capacity (kg),Shift start,Shift end,Break (min)\n"
FLEET += "".join(f"{van},260,08:00,12:30,20\n" for van in VANS)


@pytest.fixture
def helsinki(tmp_path):
    return save_map(tmp_path)


@pytest.fixture
def cafes(helsinki):
    """Cafés and restaurants south of the station, less those that the map's edge cuts off."""
    found = {}
    for node in osmium.FileProcessor(helsinki, osmium.osm.NODE):
        tags = node.tags
        named = all(key in tags for key in ("name", "addr:street", "addr:housenumber"))
        if named and node.lat < 60.1715 and tags.get("amenity") in ("cafe", "restaurant"):
            found.setdefault(f"{tags['addr:street']} {tags['addr:housenumber']}", tags["name"])
    sure = [match for match in find_addresses(list(found), osm=helsinki) if match.sure]
    points = np.array([(match.candidates[0].lon, match.candidates[0].lat) for match in sure])
    with local_osrm.local(helsinki) as server:
        reached = np.isfinite(osrm.table(server, points).km).mean
    kept = [m.address for m, ok in zip(sure, reached(0) + reached(1) > 1.5, strict=True) if ok]
    return [(found[address], address) for address in random.Random(1).sample(kept, 36)]


def write_orders(path, cafes, depot):
    windows = {
        2: "8:00-9:00",
        5: "10:00-11:00",
        9: "8:30-9:30",
        14: "10:15-11:30",
        20: "9:00-10:00",
    }
    rows = [HEADER.split(";")]
    rows.append(["depot", "Depot", depot])
    for n, (name, address) in enumerate(cafes, start=1):
        note = "Use the back door <b>B</b>" * (n == 2)
        phone = f"+358 00 000 {n:04d}"
        amounts = 12 + 7 * n % 29, 1 + n % 4, 8 + n % 3 * 3
        rows.append([f"H{n:02d}", name, address, *amounts, windows.get(n, ""), phone, note])
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=";").writerows(rows)
    return path


def test_the_morning(page, serve_planner, helsinki, cafes, save, run, tmp_path):
    (_, depot), (late, late_address), *customers = cafes
    listed = list(customers)
    listed[3] = listed[3][0], listed[3][1][:4] + listed[3][1][3:]
    listed[7] = listed[7][0], "Ei Mitäänkatu 999"
    orders, fleet = write_orders(tmp_path / "orders.csv", listed, depot), save("fleet.csv", FLEET)
    if os.environ.get("VRP_SHOTS"):
        page.set_viewport_size({"width": 1440, "height": 860})
    with nominatim() as (url, asked):
        flags = "--osm", helsinki, "--geocode", url, "--tiles", "none"
        server = serve_planner(*flags)
        it = Planner(page).open(server.address)
        it.shot("0-start")
        open_the_files(it, orders, fleet)
        settle_the_addresses(it, customers)
        assert len(asked) >= 2  # for what the map was not sure of
        plan_and_watch(it)
        move_by_hand(it)
        plan_again(it, late, late_address)

        # 7. The work outlasts the page, and the server.
        routes = {van: it.route(van) for van in VANS}
        cost = it.figure("Cost")
        server.process.terminate()
        server.process.wait(60)
        address = serve_planner(*flags).address
        it.open(address)
        expect(it.totals.locator("dd").first).to_have_text(cost)
        assert {van: it.route(van) for van in VANS} == routes
        expect(it.row("Van A")).to_have_class(re.compile("locked"))
        expect(it.row("Van D")).to_contain_text("Taken out")

        files = hand_out(it, late_address, tmp_path)
        status, out, _ = run("check", files["problem.xlsx"], files["plan.json"], "--osm", helsinki)
        assert (status, out.split(":")[0]) == (0, "Valid")
        assert len(read(files["problem.xlsx"]).stops) == len(customers) + 1  # needing no map

        # 1. Tomorrow's file is understood as today's was corrected.
        it.drop(write_orders(tmp_path / "tomorrow.csv", customers[:9], depot))
        expect(it.dialog).to_contain_text("with your corrections from last time")
        expect(it.dialog.get_by_label("Meaning of Paino")).to_have_value("demand")
        it.press("Use these files")
        it.says("The day has 9 stops")

        # 7. And today comes back from its one file.
        it.drop(files["day"])
        it.press("Use these files")
        expect(it.totals.locator("dd").first).to_have_text(cost)
        assert {van: it.route(van) for van in VANS} == routes
    assert [error for error in it.errors if "planner/" in error] == []


def open_the_files(it, orders, fleet):
    """1. The reader knows no Finnish, so it is told which column is the weight."""
    it.drop(orders, fleet)
    expect(it.dialog.get_by_label("Use of fleet.csv")).to_have_value("fleet")
    expect(it.dialog.get_by_label("Meaning of Window")).to_have_value("window")
    expect(it.dialog.get_by_label("Meaning of Paino")).to_have_value("")
    it.shot("1-files-as-read")
    it.dialog.get_by_label("Meaning of Paino").select_option("demand")
    it.dialog.get_by_label("Unit of Paino").select_option("kg")
    expect(it.dialog).to_contain_text("33 of 35 addresses found, 2 to check")
    it.shot("1-files-corrected")
    it.press("Use these files")
    it.says("2 addresses need checking")
    it.root.get_by_label("Date of the day").fill("2030-01-31")


def settle_the_addresses(it, customers):
    """2. One is misspelt, and one is nowhere."""
    it.card.get_by_role("button", name=customers[3][0]).click()
    expect(it.card).to_contain_text("Address to check, 1 of 2")
    it.shot("2-address-in-doubt")
    it.card.get_by_role("button", name="Use this place").first.click()
    expect(it.card.get_by_role("heading")).to_have_text(customers[7][0])
    it.card.get_by_label("Address").fill(customers[7][1])
    it.press("Look up")
    it.says(f"Found {customers[7][0]}")


def plan_and_watch(it):
    """3. Routes show while the search runs, and the three views select together."""
    it.seconds(600)
    it.press("Plan routes")
    expect(it.root.locator(".stop")).to_have_count(34)
    it.says("Improving the routes")
    it.shot("3-searching")
    it.press("Stop")
    it.says("Stopped; this is the best plan so far")
    it.seconds(2)
    it.press("Other ways to plan")
    it.dialog.get_by_label("Balanced shifts", exact=True).check()
    it.dialog.get_by_label("Percent more at most").fill("40")
    it.shot("5-ways-to-plan")
    it.press("Plan", it.dialog)
    it.says(re.compile(r"Balanced: .*\d%"))
    it.shot("5-balanced")
    assert it.figure("Stops") == "34 of 34"
    expect(it.root.locator(".rest")).to_have_count(4)
    expect(it.root.locator('.stop[data-id="H05"]')).to_contain_text("10:00\N{EN DASH}11:00")

    it.find("H05")
    expect(it.root.locator(".stop.picked")).to_have_attribute("data-id", "H05")
    it.shot("3-planned")
    it.block("H02").click()
    expect(it.root.locator(".entry[aria-selected=true]")).to_have_attribute("data-id", "H02")
    expect(it.card).to_contain_text("Use the back door <b>B</b>")
    it.find("H05")
    pin = it.pin()
    it.page.keyboard.press("Escape")
    it.page.mouse.click(*pin)
    expect(it.root.locator(".stop.picked")).to_have_attribute("data-id", "H05")


def move_by_hand(it):
    """4. H02 closes at 09:00, so it is late at the end of any other van's day."""

    def ends(van):
        return it.block(before[van][-1]).bounding_box()["x"]

    before, cost = {van: it.route(van) for van in VANS}, it.figure("Cost")
    it.press("Show more hours")
    it.press("Show more hours")
    other = max((van for van in VANS if "H02" not in before[van]), key=ends)
    last = it.block(before[other][-1]).bounding_box()
    ghost = it.hold(it.block("H02"), (last["x"] + last["width"] + 4, last["y"] + 8))
    expect(ghost).to_contain_text("after it closes at 09:00")
    it.shot("4-dragging")
    it.page.mouse.up()
    it.says(re.compile(rf"Moved .* to {other}: cost .* after it closes at 09:00"))
    assert it.route(other) == [*before[other], "H02"]
    expect(it.root.locator(".stop.late")).to_have_attribute("data-id", "H02")
    it.shot("4-broken-rule")
    for word, route in (
        ("Undo", before[other]),
        ("Redo", [*before[other], "H02"]),
        ("Undo", before[other]),
    ):
        it.press(word)
        it.says(f"{word}ne: moved")
        assert it.route(other) == route
    assert it.figure("Cost") == cost

    # On the map, a drag gives the stop to the route that it is dropped on, and leaves it in place.
    it.find(before[other][len(before[other]) // 2])
    end = it.pin()
    it.find("H02")
    start = it.pin()
    it.hold(start, end)
    it.page.mouse.up()
    it.says(re.compile(rf"Moved .* to {other}"))
    assert ("H02" in it.route(other), it.pin()) == (True, start)
    it.press("Change place")
    it.page.mouse.click(start[0] + 30, start[1] + 30)
    it.says("Changed the place of")
    assert it.pin() == pytest.approx([start[0] + 30, start[1] + 30], abs=2)
    for undone in ("changed the place", "moved"):
        it.page.keyboard.press("Control+z")
        it.says(f"Undone: {undone}")


def plan_again(it, late, address):
    """5 and 6. A locked route and stop, a late order, a sick driver, and a larger van."""
    before = {van: it.route(van) for van in VANS}
    it.press("Lock the route of Van A")
    it.says("Locked the route")
    it.block(before["Van B"][0]).click()
    it.press("Lock", it.card)
    it.says("Locked")
    it.press("Add stop")
    it.type_in(Name=late, Address=address, Demand="9", Phone="+358 00 000 0099")
    it.shot("5-late-order")
    it.press("Save")
    it.says(f"Found {late}")
    it.row("Van D").locator(".head b").click()
    it.press("Take out")
    it.says("Took out Van D")
    it.shot("5-sick-driver")
    it.tab("Fleet")
    for van in ("Van B", "Van C"):
        it.press(f"Edit {van}")
        it.type_in(Capacity="450")
        it.page.keyboard.press("Escape")
        expect(it.dialog).to_contain_text("not saved yet")
        it.shot("6-fleet-form")
        it.press("Save")
        it.says(f"Changed the vehicle type {van}")
    it.tab("Stops")
    it.press("Plan again")
    it.says(f"Planned again: {len(before['Van D'])} stops changed vehicle, 1 stop added")
    after = {van: it.route(van) for van in VANS}
    assert (after["Van A"], after["Van D"], it.figure("Stops")) == (before["Van A"], [], "35 of 35")
    assert all(set(before[van]) <= set(after[van]) for van in ("Van B", "Van C"))
    expect(it.card).to_contain_text("Untouched: Van A")
    expect(it.card.get_by_text("Van D →")).to_have_count(len(before["Van D"]))
    it.shot("5-what-changed")


def hand_out(it, address, folder):
    """8. Gives the files that it downloads."""
    it.press("Hand out")
    pages = it.dialog.frame_locator("iframe").locator("body")
    for words in ("2030", address, "+358 00 000 0099", "Use the back door <b>B</b>"):
        expect(pages).to_contain_text(words)
    it.shot("8-hand-out")
    it.dialog.get_by_label("Driver", exact=True).select_option(label="Van B")
    expect(pages).not_to_contain_text("Van A")
    names = "problem.xlsx", "plan.json", "drivers.zip"
    files = {n: it.download(it.dialog.get_by_role("button", name=n), folder) for n in names}
    assert len(zipfile.ZipFile(files["drivers.zip"]).namelist()) == 3
    if shots := os.environ.get("VRP_SHOTS"):
        it.download(it.dialog.get_by_role("button", name="Save for a phone"), Path(shots))
    it.press("Close", it.dialog)
    it.press("More")
    return files | {"day": it.download(it.root.get_by_text("Save the day as a file"), folder)}
