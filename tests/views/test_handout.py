"""The drivers' pages, in a real browser, and the marks that tell vehicles apart."""

import datetime
import io
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from tests.support.rich_day import costed, rich_plan
from vrp_core import Depot, InputError, Plan, Problem, Route, Stop, VehicleType, plot, write
from vrp_core.views.handout import handout
from vrp_core.views.marks import marks_of, vehicle_label, vehicle_mark
from vrp_core.views.output import as_bytes
from vrp_core.views.summary import summary

DAY = datetime.date(2027, 3, 1)
NOTE = '<script>x</script> & "ring"\n' + "long " * 80 + "x" * 200


def day(phone="+44 (0)20 7946 0000", others=1):
    first = Stop(
        "A1", 3, x=24.94, y=60.17, name="<i>Café", address="Annankatu 12", phone=phone, notes=NOTE,
        opens=540, closes=600, extra=(("Order", "<u>77"),),
    )  # fmt: skip
    rest = [Stop(f"B{n}", 1, x=24.95, y=60.18, name="Secret") for n in range(others)]
    fleet = [VehicleType(name=name, count=1) for name in ("Ann", "../Bob")]
    problem = Problem([Depot("D", x=24.9, y=60.1)], [first, *rest], fleet, geographic=True)
    routes = [Route("Ann 1", "D", [["A1"]]), Route("../Bob 1", "D", [[s.id for s in rest]])]
    return costed(Plan(problem, routes))


def test_on_a_phone_a_stop_has_all_its_facts_as_text_and_links_to_drive_and_call(page):
    page.set_viewport_size({"width": 320, "height": 640})
    page.set_content(handout(day(), "Ann 1", date=DAY).decode())
    assert page.locator("h2").inner_text() == "1 Ann"
    text = page.inner_text("body")
    facts = "Monday 1 March 2027", "<i>Café", "Annankatu 12", "7946", "09:00-10:00", "deliver 3"
    assert all(fact in text for fact in (*facts, NOTE[:27], "Order: <u>77"))
    assert "Secret" not in page.content()
    assert page.locator("script, i, u").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    drive, call = page.locator(".stop nav a").all()
    assert "&destination=60.170000,24.940000&" in drive.get_attribute("href")
    assert call.get_attribute("href") == "tel:+442079460000"
    assert min(link.bounding_box()["height"] for link in (drive, call)) >= 44


def test_on_paper_each_driver_starts_an_a4_sheet_and_each_stop_has_room_to_sign(page):
    for html, sheets in ((handout(day()), 2), (as_bytes(day(), ".html"), 3)):
        page.set_content(html.decode())
        pdf = page.pdf(prefer_css_page_size=True)
        sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", pdf)
        assert [(round(float(w)), round(float(h))) for w, h in sizes] == [(595, 842)] * sheets
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 703, "height": 1000})  # 186 mm, between the margins
    assert page.evaluate("document.documentElement.scrollWidth") == 703
    boxes = [cell.bounding_box() for cell in page.locator(".stop .sign").all()]
    assert [box["width"] > 140 and box["height"] > 45 for box in boxes] == [True, True]
    assert "Date: ____" in page.inner_text("body")
    assert "60.180000, 24.950000" in page.inner_text("body")  # where there is no address


@pytest.mark.parametrize(
    ("phone", "numbers"),
    [
        ("040-123 4567 / 09 765 432", ["0401234567", "09765432"]),
        ("030/1234567", ["0301234567"]),
        ("(217) 555-0100 ext. 12345", ["2175550100"]),
        ("Pia 040 123 4567, after 8", ["0401234567"]),
        ('"><b>ask', []),
    ],
)
def test_only_numbers_are_dialled(phone, numbers):
    assert re.findall(r'href="tel:(.*?)"', handout(day(phone)).decode()) == numbers


def test_the_zip_has_a_file_for_each_driver_with_no_other_drivers_stops(tmp_path):
    write(day(), tmp_path / "p.zip", date="2027-03-01")
    with zipfile.ZipFile(tmp_path / "p.zip") as archive:
        pages = {name: b"Secret" in archive.read(name) for name in archive.namelist()}
    assert pages == {"2027-03-01-01-Ann.html": False, "2027-03-01-02-Bob.html": True}
    with pytest.raises(InputError, match="unknown vehicle 'Cy'"):
        handout(day(), "Cy")


def test_the_command_takes_a_date_and_refuses_an_unclear_one(run, a32, tmp_path):
    flags = "--method", "savings", "--out", tmp_path / "p.xlsx"
    assert "is no date" in run("solve", a32, "--date", "1/3/27", *flags)[2]
    assert run("solve", a32, "--date", DAY, *flags)[0] == 0
    book = openpyxl.load_workbook(tmp_path / "p.xlsx")
    assert {sheet["A2"].value for sheet in book} == {"Monday 1 March 2027"}


def test_a_rich_day_tells_every_step():
    text = re.sub(r"<.*?>", "", handout(rich_plan()).decode().partition("<tbody>")[2])
    for fact in ("deliver 40 kg", "load 7 kg", "for b", "collect 25 kg", "break118", "until 128"):
        assert fact in text


def test_the_only_ann_has_no_number_where_people_read_and_keeps_it_where_programs_do():
    plan = day()
    assert "Ann 1" not in as_bytes(plan, ".html").decode()
    assert "Ann 1" in summary(plan)
    assert all(b"Ann 1" in as_bytes(plan, suffix) for suffix in (".json", ".csv", ".geojson"))
    assert "Ann 1" in openpyxl.load_workbook(io.BytesIO(as_bytes(plan, ".xlsx"))).sheetnames
    for fleet in ([VehicleType(name="Ann", count=2)], [VehicleType(name="Ann")]):
        assert vehicle_label(replace(plan.problem, fleet=fleet), "Ann 1") == "Ann 1"


def test_forty_vehicles_differ_in_colour_or_line_and_have_their_numbers_on_the_maps():
    assert len({(mark.colour, mark.dashes) for mark in map(vehicle_mark, range(45))}) == 45
    problem = day(others=39).problem
    routes = [Route(f"vehicle {n}", "D", [[s.id]]) for n, s in enumerate(problem.stops, 1)]
    plan, numbers = Plan(replace(problem, fleet=[VehicleType()]), routes), [*map(str, range(1, 41))]
    html = as_bytes(plan, ".html").decode()
    assert re.findall(r'class="pin badge".*?<text>(\d+)', html) == numbers
    assert [text.get_text() for text in plot(plan).texts if text.get_text()] == numbers


def test_a_vehicle_can_keep_its_mark_from_plan_to_plan():
    assert [mark.number for mark in marks_of(day(), {"../Bob 1": 0, "Cy 1": 1})] == [3, 1]
