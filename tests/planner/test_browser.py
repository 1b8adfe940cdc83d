"""The page as a user meets it, beyond the morning: JupyterLab, the paper, a keyboard, a phone."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.planner.desks import Client
from tests.planner.pages import Planner
from vrp_core import Depot, Problem, Stop, VehicleType, read
from vrp_core.planner import planner
from vrp_core.planner.commands import editing, routing
from vrp_core.planner.example import example
from vrp_core.problem import Roads

ROOT = Path(__file__).parents[2]
ORDERS = ROOT / "data" / "examples" / "orders.csv"


@pytest.fixture
def show(page):
    """A widget, with routes by hand if they are given. No script of it may fail."""
    it, shown = Planner(page), []

    def show(source=None, *routes, **options):
        shown.append(widget := planner(source, tiles="none", **options))
        name = widget.problem.fleet[-1].name
        for number, ids in enumerate(routes, start=1):
            for turn, id in enumerate(ids.split()):
                routing.move(widget.session, ids=[id], vehicle=f"{name} {number}", before=turn)
        it.widget = widget
        return it.show(widget)

    yield show
    page.close()
    for widget in shown:
        widget.session.tasks.worker.close()
    assert it.errors == []


def test_the_widget_works_in_jupyterlab(page, serve, tmp_path):
    shutil.copy(ROOT / "notebooks" / "planner.ipynb", tmp_path)
    offline = "--LabApp.news_url=", "--LabApp.extension_manager=readonly"
    offline += ("--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",)
    address = serve(
        "jupyter-lab", "--ip=127.0.0.1", "--allow-root", "--IdentityProvider.token=t", *offline
    )
    it = Planner(page)
    page.set_viewport_size({"width": 1600, "height": 1000})
    page.goto(f"{address}/lab/tree/planner.ipynb?token=t")
    expect(page.get_by_text("(ipykernel) | Idle")).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    expect(it.totals).to_contain_text("24")
    it.drop(ORDERS, ORDERS.with_name("fleet.csv"))
    it.press("Use these files")
    it.seconds(0.2)
    it.press("Plan routes")
    it.says("Planned")
    cells = page.locator(".jp-Cell").count()
    it.root.locator(".entry", has_text="Kios Kenanga").click()
    page.keyboard.press("l")
    it.says("Locked Kios Kenanga")
    it.shot("jupyterlab")
    page.keyboard.press("b")  # which would otherwise add a cell
    page.keyboard.press("Control+z")
    it.says("Undone: locked")
    assert page.locator(".jp-Cell").count() == cells
    it.press("Hand out")
    plan = it.download(it.dialog.get_by_role("button", name="plan.csv"), tmp_path)
    assert "Kios Kenanga" in plan.read_text()


def test_the_papers_application_is_one_click_away(show):
    it = show()
    it.tab("Methods")
    it.press("Clear customers")
    it.says("Deleted 24 stops")
    it.press("Add customers")
    for count, x in enumerate((90, 160, 230, 300, 500), start=1):
        it.root.locator(".surface").click(position={"x": x, "y": 80 + x % 170})
        it.says(f"Added stop {count}")
    it.press("Done")
    it.press("See the matrix")
    expect(it.dialog.locator("td")).to_have_count(36)
    it.shot("paper-matrix")
    it.press("Close", it.dialog)
    it.root.get_by_label("Seconds").fill("0.2")
    it.root.get_by_role("checkbox", name="sweep+vtpso").uncheck()
    it.press("Compare")
    it.says("Compared 2 methods")
    expect(it.root.locator(".sketches figure")).to_have_count(2)
    it.press("ruin-recreate")
    expect(it.root.locator(".steps")).to_contain_text("first plan")
    it.shot("paper")
    assert (it.widget.plan.method, len(it.widget.problem.stops)) == ("ruin-recreate", 5)


def test_a_keyboard_is_enough(show):
    it = show(None, "1 2 3", "4 5")
    keys = it.page.keyboard

    def press(*names, then):
        for name in names:
            keys.press(name)
        it.says(then)

    def tab_to(selector):
        for _ in range(40):
            keys.press("Tab")
            if it.page.evaluate("(own) => document.activeElement.matches(own)", selector):
                return
        raise AssertionError(f"Tab never reaches {selector}")

    tab_to(".timeline .scroller")
    press("ArrowDown", "ArrowRight", "Shift+ArrowRight", then="Changed the turn of 1")
    assert it.route("van 1") == ["2", "1", "3"]
    press("Shift+ArrowDown", then="Moved 1 to van 2")
    press("l", then="Locked 1")
    press("Control+z", then="Undone: locked 1")
    press("Control+y", then="Redone: locked 1")
    press("/", "2", "4", "Enter", "m", "ArrowDown", "Enter", then="Moved 24 to van 1")
    keys.press("e")
    expect(it.dialog.get_by_label("Name", exact=True)).to_be_focused()
    keys.type("Bakery")
    press("Enter", then="Changed Bakery")
    expect(it.root.locator("[aria-live].unseen")).to_contain_text("Bakery")
    tab_to("[aria-label='Open files']")
    assert {*it.route("van 1")} == {"2", "3", "24"}


def test_several_stops_are_picked_on_the_map_and_moved_together(show):
    it = show(None, "1 2 3 4 5 6")
    box = it.root.locator(".surface").bounding_box()
    it.page.keyboard.down("Shift")
    it.hold(
        (box["x"] + 3, box["y"] + 3), (box["x"] + box["width"] / 2, box["y"] + box["height"] - 3)
    )
    it.page.mouse.up()
    it.page.keyboard.up("Shift")
    xs = [node.x for node in it.widget.problem.nodes]
    west = {stop.id for stop in it.widget.problem.stops if stop.x < (min(xs) + max(xs)) / 2}
    it.card.get_by_label("Give to").select_option("van 2")
    expect(it.card).to_contain_text("over 100")
    it.press("Move")
    it.says(f"Moved {len(west)} stops to van 2")
    assert set(it.route("van 2")) == west


def test_a_second_tab_is_told_and_chooses(show):
    it = show(day="monday")
    Client(day="monday").give(van_1="7")
    it.find("24")
    it.press("Delete")
    expect(it.root.locator(".alarm")).to_contain_text("Another tab has changed this day")
    it.shot("7-two-tabs")
    it.press("Open the other tab's")
    expect(it.block("7")).to_be_visible()
    it.press("More")
    it.press("Earlier days")
    expect(it.dialog).to_contain_text("23 stops")
    it.shot("7-earlier-days")
    it.dialog.locator(".tile").click()
    expect(it.totals.locator("dd")).to_have_text("23")


def test_it_fits_a_phone(show, page):
    page.set_viewport_size({"width": 375, "height": 720})
    it = show(read(ORDERS, capacity=130), "010 015 024 021", "004 022 009 018", "005 016 002 006")

    def fits(name):
        it.shot(f"phone-{name}")
        script = """(all) => all.map((el) => el.getBoundingClientRect())
            .filter((box) => box.width && (box.left < 0 || box.right > 375)).length"""
        controls = (
            ".page > *, .bar > *, .totals dd, .card button, dialog, dialog :is(input, button)"
        )
        assert it.root.locator(controls).evaluate_all(script) == 0

    fits("map")
    it.press("Lists")
    it.find("jeruk")
    fits("list")
    it.press("Timeline")
    it.card.get_by_label("Give to").select_option("vehicle 1")
    it.press("Move")
    it.says("Moved Kantin Jeruk to vehicle 1")
    fits("timeline")
    it.press("Edit")
    expect(it.dialog).to_be_visible()
    fits("form")
    it.press("Cancel")
    it.press("Hand out")
    expect(it.dialog.locator("iframe")).to_be_visible()
    fits("hand-out")


def test_a_day_with_only_a_matrix_has_a_timeline_and_an_editable_table(show):
    matrix = [[0, 1, 9], [9, 0, 2], [3, 9, 0]]
    it = show(
        Problem([Depot("D")], [Stop("a"), Stop("b")], [VehicleType()], distances=matrix), "a b"
    )
    expect(it.root.locator(".map")).to_be_hidden()
    it.tab("Methods")
    it.press("See the matrix")
    it.dialog.get_by_label("From a to b").fill("5")
    it.page.keyboard.press("Tab")
    expect(it.totals.locator("dd").first).to_have_text("9")
    it.press("Close", it.dialog)
    it.shot("6-own-matrix")


def test_a_plane_is_drawn_the_right_way_up_and_clicked_in_its_own_units(show, a32):
    it = show(a32)
    first, second = it.widget.problem.stops[:2]
    pins = []
    for stop in (first, second):
        it.root.locator(f'.entry[data-id="{stop.id}"]').click()
        pins.append(it.pin())
    assert (pins[0][1] > pins[1][1]) == (first.y < second.y)
    it.press("Change place")
    it.page.mouse.click(*pins[0])
    it.says("Changed the place")
    moved = it.widget.problem.stops[1]
    assert (moved.x, moved.y) == pytest.approx((first.x, first.y), abs=0.5)


def test_the_users_text_stays_text(show):
    evil, problem = "<img src=x>", example()
    own = {"name": evil, "address": evil, "notes": evil, "extra": ((evil, evil),)}
    stops = [Stop(evil, 999, x=112.6, y=-8, **own), *problem.stops]
    it = show(replace(problem, name=evil, stops=stops, fleet=[VehicleType(9, name=evil)]))
    it.find("img")
    it.card.get_by_label("Give to").select_option(index=1)
    it.press("Move")
    it.says(f"Moved {evil} to {evil} 1")
    it.press("Edit")
    expect(it.dialog.get_by_label("Name", exact=True)).to_have_value(evil)
    it.press("Cancel")
    it.press("Hand out")
    pages = it.dialog.frame_locator("iframe")
    expect(pages.locator("body")).to_contain_text(evil)
    assert it.root.locator("img").count() == pages.locator("img").count() == 0


def test_a_plan_from_google_is_not_drawn_and_openstreetmap_is_credited(show):
    matrix = [[1.0] * 25] * 25
    it = show(replace(example(), distances=matrix, durations=matrix, roads=Roads("google")), "1 2")
    count_blue = """(canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xffb27200).length;
    }"""
    expect(it.root.locator(".leaflet-control-scale")).to_be_visible()
    assert it.root.locator("canvas").evaluate(count_blue) == 0
    assert "OpenStreetMap" not in it.root.locator(".map").inner_text()
    editing.submit(it.widget.session, "day", {"provider": "osm", "address": "absent.osm.pbf"})
    it.press("Hand out")  # any request brings the new scene
    expect(it.root.locator(".map")).to_contain_text(re.compile("OpenStreetMap"))
    it.page.evaluate("new Promise(requestAnimationFrame)")
    assert it.root.locator("canvas").evaluate(count_blue) > 0
