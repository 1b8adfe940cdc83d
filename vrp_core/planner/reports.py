"""The planner's text, tables and charts, as HTML. Everything of the user's is escaped."""

import base64
from collections.abc import Sequence
from html import escape

import numpy as np

from vrp_core.distances import distance_matrix
from vrp_core.errors import counted
from vrp_core.output import as_bytes
from vrp_core.plan import Step
from vrp_core.planner.drawing import colour
from vrp_core.planner.jobs import Result
from vrp_core.planner.session import Session
from vrp_core.views import itinerary
from vrp_core.views.itinerary import Listing, amount
from vrp_core.views.page import html_table
from vrp_core.views.spreadsheets import problem_as_xlsx
from vrp_core.views.theme import BLUE

MATRIX_PLACES = 25
MOST_STEPS = 200


def status(session: Session) -> str:
    problem, plan = session.problem, session.plan
    if session.errors:
        return _box("error", *(line for error in session.errors for line in error.splitlines()))
    if session.note:
        return _box("busy" if session.solver.busy else "info", session.note)
    if session.out_of_date:
        return _box(
            "stale", "The plan is out of date. Solve again; the default solver starts from it."
        )
    if plan:
        return _box("stale" if plan.unserved else "good", itinerary.headline(plan)[0] + ".")
    size = f"{counted(len(problem.stops), 'customer')} and {counted(len(problem.depots), 'depot')}"
    return _box("info", f"{size}. Press Solve, or change the map first.")


def routes(session: Session, vehicle: int | None) -> str:
    plan = session.plan
    if not plan:
        return _hint("No plan yet. Press Solve.")
    parts = [
        _box("stale", "Out of date: this plan is from before your edits.") * session.out_of_date
    ]
    if vehicle is not None:
        route = plan.routes[vehicle]
        links = "".join(
            f'<li><a href="{escape(url)}" target="_blank" rel="noreferrer">{escape(label)}</a></li>'
            for label, url in itinerary.map_links(plan.problem, route)
        )
        parts.append(html_table(_filled(itinerary.stops(plan.problem, route))))
        return "".join(parts) + (f"<h4>In Google Maps</h4><ol>{links}</ol>" if links else "")
    parts.append(_hint(" ".join([f"By {plan.method}.", *itinerary.headline(plan)[1:]])))
    if plan.problem.from_google:
        parts.append(_hint("Google's terms keep this plan off our map; pick a vehicle for links."))
    if plan.unserved:
        parts += [
            '<h4 class="unserved">Unserved</h4>',
            html_table(_filled(itinerary.unserved(plan))),
        ]
    listing = itinerary.vehicles(plan).without("depot" if len(plan.problem.depots) == 1 else "")
    legend = _hint("A pin's number is its turn on the route; the table lists ids.")
    return "".join(parts) + html_table(listing, swatches=True) + legend


def search(session: Session) -> str:
    plan = session.plan
    steps = session.steps if session.solver.busy else plan.trace if plan else ()
    if not steps:
        idle = plan and not session.solver.busy
        return _hint(f"{plan.method} keeps no log." if plan and idle else "The search shows here.")
    rows = [(s.iteration, s.move, s.cost, s.vehicles) for s in steps[-MOST_STEPS:]]
    log = (
        ""
        if session.solver.busy
        else html_table(Listing(("iteration", "step", "cost", "vehicles"), rows))
    )
    return f"<h4>Cost by iteration</h4>{_chart(steps)}{log}"


def comparison(session: Session) -> str:
    if len(session.results) < 2:
        return _hint("Pick several methods with Ctrl or Shift, and press Compare.")
    rows = [
        (r.plan.method, r.plan.cost, len(r.plan.routes), len(r.plan.unserved), round(r.seconds, 2))
        for r in session.results
    ]
    table = html_table(Listing(("method", "cost", "vehicles", "unserved", "seconds"), rows))
    return table + "".join(_thumbnail(r) for r in session.results if not r.plan.problem.from_google)


def matrix(session: Session, selected: str | None) -> str:
    problem = session.with_distances()
    if problem is None:
        return _hint("The road distances have not been fetched for these places yet.")
    first = max(min(problem.index.get(selected or "", 0), len(problem.nodes) - MATRIX_PLACES), 0)
    nodes = range(first, min(first + MATRIX_PLACES, len(problem.nodes)))
    ids, values = [problem.nodes[node].id for node in nodes], distance_matrix(problem, nodes)
    cells = ([f"{value:.2f}" if value < np.inf else "none" for value in row] for row in values)
    rows = [(id, *row) for id, row in zip(ids, cells, strict=True)]
    part = f" {len(ids)} of {len(problem.nodes)} places, from the selected one."
    caption = f"From row to column{', in km' * problem.geographic}."
    return _hint(caption + part * (len(ids) < len(problem.nodes))) + html_table(
        Listing(("", *ids), rows)
    )


def downloads(session: Session) -> str:
    plan = session.plan
    links = [_link("problem.xlsx", "the stops and the fleet", problem_as_xlsx(session.problem))]
    if plan and not session.out_of_date:
        kinds = {
            ".xlsx": "a sheet for each driver",
            ".csv": "every stop in order",
            ".json": "for vrp check",
        }
        links += [
            _link(f"plan{kind}", about, as_bytes(plan, kind)) for kind, about in kinds.items()
        ]
    waiting = "" if len(links) > 1 else _hint("Solve, and the plan can be downloaded too.")
    return f"<h4>Download</h4><ul>{''.join(links)}</ul>{waiting}"


def _link(name: str, about: str, content: bytes) -> str:
    address = f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"
    return f'<li><a download="{name}" href="{address}">{name}</a>: {about}</li>'


def _chart(steps: Sequence[Step]) -> str:
    x, y = np.array([(step.iteration, step.cost) for step in steps]).T
    across, down = 62 + 325 * x / (x.max() or 1), 130 - 118 * (y - y.min()) / (np.ptp(y) or 1)
    line = f"M{across[0]:.1f} {down[0]:.1f}" + "".join(map("H{:.1f}V{:.1f}".format, across, down))
    labels = (
        *((56, 16, "end", amount(y.max())), (56, 134, "end", amount(y.min()))),
        *((62, 154, "start", "0"), (387, 154, "end", f"{x.max():,.0f} iterations")),
    )
    text = "".join('<text x="{}" y="{}" text-anchor="{}">{}</text>'.format(*at) for at in labels)
    return (
        '<svg class="vrp-chart" viewBox="0 0 395 160"><path d="M60 6V140H390" stroke="#999"/>'
        f'<path d="{line}" stroke="{BLUE}" stroke-width="2"/>{text}</svg>'
    )


def _thumbnail(result: Result) -> str:
    points = result.plan.problem.coordinates
    assert points is not None
    middle, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max() or 1
    lines = "".join(
        f'<polyline stroke="{colour(number)}" points="'
        + " ".join(f"{x:.1f},{-y:.1f}" for x, y in 100 * (path - middle) / size)
        + '"/>'
        for number, trips in enumerate(result.paths)
        for path in trips
    )
    caption = f"{escape(result.plan.method)}, {amount(result.plan.cost)}"
    return f'<figure><svg viewBox="-53 -53 106 106">{lines}</svg><div>{caption}</div></figure>'


def _filled(listing: Listing) -> Listing:
    """Without its empty columns, since the panel is narrow."""
    columns = zip(listing.header, *listing.rows, strict=True)
    return listing.without(*(str(name) for name, *cells in columns if set(cells) <= {""}))


def _box(kind: str, *lines: str) -> str:
    return f'<div class="vrp-box {kind}" role="status">{"<br>".join(map(escape, lines))}</div>'


def _hint(text: str) -> str:
    return f'<p class="vrp-hint">{escape(text)}</p>'
