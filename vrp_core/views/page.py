"""A plan as HTML: tables for a notebook, and one page with a map that works offline."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template

from vrp_core.plan import Plan
from vrp_core.views import itinerary
from vrp_core.views.handout import Date, badge, document, driver_sections, html_links
from vrp_core.views.headline import headline
from vrp_core.views.itinerary import Listing, amount, date_text
from vrp_core.views.left_out import NOT_REQUIRED, left_out
from vrp_core.views.marks import Mark, Numbering, marks_of, vehicle_label, vehicle_mark
from vrp_core.views.svg_map import line_sample, svg_map
from vrp_core.views.timetable import Timetables

__all__ = ["as_html", "html_links", "html_table", "overview"]

HINT = "Scroll to zoom, drag to move, point at a stop to name it, click a vehicle to pick it."


def overview(plan: Plan, picture: str = "", marks: Numbering = None) -> str:
    parts = [f"<p>{'<br>'.join(map(escape, headline(plan)))}</p>"]
    if plan.routes:
        header, rows = itinerary.vehicles(plan)
        labels = (vehicle_label(plan.problem, route.vehicle) for route in plan.routes)
        rows = [(label, *row[1:]) for label, row in zip(labels, rows, strict=True)]
        parts.append(html_table(Listing(header, rows), marks=marks_of(plan, marks)))
    parts.append(picture)
    left = left_out(plan)
    for title, entries in (("Unserved", left.unserved), (NOT_REQUIRED, left.excused)):
        if entries:
            parts += [f"<h3>{title}</h3>", html_table(Timetables(plan.problem).left_out(entries))]
    # The classes keep a notebook from setting text between dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def as_html(plan: Plan, *, date: Date = None, marks: Numbering = None) -> bytes:
    problem, own, picture = plan.problem, marks_of(plan, marks), ""
    # Google's terms forbid showing its results on another map.
    if problem.coordinates is not None and not problem.from_google:
        picture = f"<figure>{svg_map(plan, own)}<figcaption>{HINT}</figcaption></figure>"
    labels = (escape(vehicle_label(problem, route.vehicle)) for route in plan.routes)
    jumps = (
        f'<a href="#vehicle-{mark.number}">{badge(mark)} {label}</a>'
        for mark, label in zip(own, labels, strict=True)
    )
    title = ", ".join(filter(None, (problem.name or "Plan", date_text(date) if date else "")))
    body = Template(files("vrp_core.views").joinpath("page.html").read_text("utf-8")).substitute(
        title=escape(title),
        jumps="".join(jumps),
        overview=overview(plan, picture, marks),
        drivers="".join(driver_sections(plan, date, marks)),
    )
    return document(title, body)


def html_table(listing: Listing, swatches: bool = False, marks: Sequence[Mark] = ()) -> str:
    """With `swatches`, or `marks` of their own, the rows are vehicles."""
    marks = [*map(vehicle_mark, range(len(listing.rows)))] if swatches else marks
    titles = "".join(f"<th>{escape(title)}</th>" for title in listing.header)
    rows, dashed = [], any(mark.dashes for mark in marks)
    for number, row in enumerate(listing.rows):
        cells = [escape(amount(cell)) for cell in row]
        if marks:
            line = line_sample(marks[number]) * dashed
            cells[0] = f"{badge(marks[number])}{line}&nbsp;{cells[0]}"
        start = f'<tr data-route="{number}">' if marks else "<tr>"
        rows.append(start + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>")
    return f"<table><thead><tr>{titles}</tr></thead>{''.join(rows)}</table>"
