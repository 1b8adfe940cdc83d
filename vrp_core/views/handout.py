"""A driver's page: A4 on paper, with room to sign, and cards on a phone, with links.

It is one file that loads nothing and runs no script.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from html import escape
from importlib.resources import files
from urllib.parse import urlencode

from vrp_core.errors import counted, unknown
from vrp_core.plan import Plan, Route, schedule_of
from vrp_core.problem import Node, Problem
from vrp_core.roads.travel import OSM_CREDIT, on_openstreetmap
from vrp_core.views.itinerary import Cell, amount, date_text, distance_title, map_links, time_cell
from vrp_core.views.marks import Mark, Numbering, marks_of, vehicle_label
from vrp_core.views.timetable import Timetables

Date = datetime.date | None

_PHONE = re.compile(r"\+?\(?\d[\d \xa0().-]{3,}\d")
_EXTENSION = re.compile(r"\b(?:ext|x)\.?\s*\d+", re.IGNORECASE)


def handout(
    plan: Plan, vehicle: str | None = None, *, date: Date = None, marks: Numbering = None
) -> bytes:
    """One vehicle's page, or those of all, each starting on a new sheet."""
    sections = driver_sections(plan, date, marks)
    if vehicle is None:
        return document(plan.problem.name or "Routes", "".join(sections))
    own = [
        text for route, text in zip(plan.routes, sections, strict=True) if route.vehicle == vehicle
    ]
    if not own:
        raise unknown("vehicle", vehicle, (route.vehicle for route in plan.routes))
    return document(vehicle_label(plan.problem, vehicle), "".join(own))


def handouts_zip(plan: Plan, *, date: Date = None, marks: Numbering = None) -> bytes:
    """A file for each driver, who then sees no other driver's customers."""
    content, sections = io.BytesIO(), driver_sections(plan, date, marks)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for route, mark, section in zip(plan.routes, marks_of(plan, marks), sections, strict=True):
            label = vehicle_label(plan.problem, route.vehicle)
            name = re.sub(r"[\W_]+", "-", f"{date or ''} {mark.number:02d} {label[:50]}").strip("-")
            archive.writestr(f"{name}.html", document(label, section))
    return content.getvalue()


def document(title: str, body: str) -> bytes:
    style = files("vrp_core.views").joinpath("handout.css").read_text("utf-8")
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>\n{style}</style>\n{body}\n</html>\n"
    ).encode()


def driver_sections(plan: Plan, date: Date, marks: Numbering) -> Iterator[str]:
    tables = Timetables(plan.problem)
    for route, mark in zip(plan.routes, marks_of(plan, marks), strict=True):
        yield _section(tables, route, mark, date)


def badge(mark: Mark) -> str:
    """Styled in place, since a notebook has no style sheet of ours."""
    style = (
        f"background:{mark.colour};color:{mark.ink};display:inline-block;min-width:1.9em;"
        "text-align:center;border-radius:4px;font-weight:600;print-color-adjust:exact"
    )
    return f'<span style="{style}">{mark.number}</span>'


def html_links(problem: Problem, route: Route) -> str:
    links = "".join(f"<li>{_link(url, label)}</li>" for label, url in map_links(problem, route))
    return f'<p>In Google Maps:</p><ol class="links">{links}</ol>' if links else ""


def _section(tables: Timetables, route: Route, mark: Mark, date: Date) -> str:
    problem, schedule = tables.problem, schedule_of(tables.problem, route)
    hours = (amount(time_cell(problem, time)) for time in (schedule.departure, schedule.end))
    facts = [
        problem.name,
        counted(sum(map(len, route.trips)), "stop"),
        *[f"{len(route.trips)} trips"] * (len(route.trips) > 1),
        " to ".join(hours),
        _length(problem, schedule.distance),
    ]
    day = date_text(date) if date else '<span class="paper">Date: ________________</span>'
    name = escape(vehicle_label(problem, route.vehicle))
    # In the table's head, so that a sheet that comes loose still says whose it is.
    heading = (
        f'<tr class="whose"><td colspan="5"><h2>{badge(mark)} <bdi>{name}</bdi></h2>'
        f'<div class="date">{day}</div>{_line("facts", " · ".join(filter(None, facts)))}</td></tr>'
        '<tr class="titles"><th>Stop</th><th>Time</th><th>Where</th><th>Load</th>'
        '<th class="sign">Signature</th></tr>'
    )
    rows = "".join(_row(tables, step.node, cells) for step, cells in tables.steps(route))
    legs = html_links(problem, route)
    legs = f"<details><summary>The whole route</summary>{legs}</details>" * bool(legs)
    credit = _line("credit", f"Roads {OSM_CREDIT}" * on_openstreetmap(problem))
    return (
        f'<section class="driver" id="vehicle-{mark.number}"><table><thead>{heading}</thead>'
        f"<tbody>{rows}</tbody></table>{legs}{credit}</section>"
    )


def _row(tables: Timetables, node: Node | None, cells: Mapping[str, Cell]) -> str:
    problem, texts = tables.problem, {title: amount(cell) for title, cell in cells.items()}

    is_stop = texts["stop"].isdecimal()
    label = '<span class="aside">window</span> '
    times = _line("main", texts["arrival"])
    times += "".join(_line("window", own, label) for own in texts["window"].split(", "))
    if "departure" in tables.header and texts["departure"] != texts["arrival"]:
        times += _line("aside", texts["departure"], "until ")
    if leg := "" if problem.from_google else cells.get(distance_title(problem), ""):
        times += _line("aside", _length(problem, float(leg)))
    load = "".join(
        _line(style, f"{own.word} {texts[title]} {problem.kinds[own.kind]}".strip())
        for title, own in tables.amounts.items()
        for style in ["aside" if own.field == "on_board" else "main"]
        if title in texts and tables.has_loads
    )
    load += "".join(_line("", texts.get(word, ""), f"{word} ") for word in ("for", "from"))
    where = _where(problem, node, drive_there=texts["stop"] != "leave") if node else ""
    return (
        f'<tr class="{"stop" if is_stop else "step"}"><th>{texts["stop"]}</th>'
        f'<td class="time">{times}</td><td class="where">{where}</td>'
        f'<td class="load">{load}</td><td class="sign"></td></tr>'
    )


def _where(problem: Problem, node: Node, drive_there: bool) -> str:
    on_globe = problem.geographic and node.x is not None
    point = f"{node.y:.6f},{node.x:.6f}" if on_globe else ""
    named = node.name and node.name != node.id
    code = f' <span class="aside">{escape(node.id)}</span>' if named else ""
    parts = [
        f'<div class="name"><bdi class="main">{escape(node.name or node.id)}</bdi>{code}</div>',
        _line("", node.address or point.replace(",", ", ")),
        _line("phone", node.phone, "tel. "),
        _line("notes", node.notes),
        _line("aside", "; ".join(f"{title}: {text}" for title, text in node.extra)),
    ]
    links = []
    if drive_there and (goal := point or node.address):
        query = urlencode({"api": 1, "destination": goal, "travelmode": "driving"}, safe=",")
        links.append(_link(f"https://www.google.com/maps/dir/?{query}", "Navigate"))
    numbers = _dialled(node.phone)
    for number in numbers:
        links.append(f'<a href="tel:{number}">Call{f" {number}" * (len(numbers) > 1)}</a>')
    return "".join(parts) + f"<nav>{''.join(links)}</nav>" * bool(links)


def _dialled(phone: str) -> list[str]:
    """Each number in the cell. In +44 (0)20, the 0 is only for calls from within the country."""
    if len(re.findall(r"\d", phone.partition("/")[0])) < 7:  # 030/1234567 is one number
        phone = phone.replace("/", " ", 1)
    written = _PHONE.findall(_EXTENSION.sub(",", phone))
    numbers = (re.sub(r"[^\d+]", "", re.sub(r"(?<=\d)\s*\(0\)", "", own)) for own in written)
    return [number for number in dict.fromkeys(numbers) if 5 <= len(number) <= 16]


def _length(problem: Problem, distance: float) -> str:
    return f"{distance:.1f}\xa0km" if problem.geographic else f"distance {amount(distance)}"


def _line(kind: str, text: str, label: str = "") -> str:
    return f'<div class="{kind}">{label}<bdi>{escape(text)}</bdi></div>' if text else ""


def _link(url: str, text: str) -> str:
    return f'<a href="{escape(url)}" target="_blank" rel="noreferrer">{escape(text)}</a>'
