"""`write` and `plot`. Matplotlib loads only when a picture is asked for."""

from __future__ import annotations

import datetime
import io
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from vrp_core.errors import InputError, located, unknown
from vrp_core.files.plan_json import format_json
from vrp_core.files.plan_sol import check_expressible, format_sol
from vrp_core.files.sources import FilePath
from vrp_core.plan import Plan
from vrp_core.problem import Problem
from vrp_core.system.atomic import check_writable, write_atomically, writing
from vrp_core.views.geojson import as_geojson
from vrp_core.views.handout import Date, handouts_zip
from vrp_core.views.page import as_html
from vrp_core.views.problem_output import write_problem
from vrp_core.views.spreadsheets import as_csv, as_xlsx

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(plan: Plan, ax: Axes | None = None, *, labels: bool = False) -> Axes:
    """Draw the routes, on `ax` or else in a new figure. `labels` writes each stop's id."""
    from matplotlib import pyplot

    from vrp_core.views.routes import draw_plan

    _require_drawable(plan.problem)
    ax = ax or pyplot.subplots(figsize=(6, 6), layout="constrained")[1]
    return draw_plan(plan, ax, labels, marked=True)


def write(plan: Plan | Problem, path: FilePath, *, date: datetime.date | str | None = None) -> None:
    """Write a plan as .json, .csv, .xlsx, .html, .zip, .geojson, .sol or .png, by the extension.

    The .zip has a page for each driver. `date`, as in "2027-03-01", goes on the drivers' pages.
    A problem is written as .json, which holds it whole, or as .xlsx.

    A failure leaves an earlier file as it was. A file that the problem was read from is refused,
    and so is one that is read-only.
    """
    if isinstance(plan, Problem):
        write_problem(plan, path)
        return
    check_destination(plan.problem, path)
    day = day_of(date)
    with located(path), writing():
        write_atomically(Path(path), as_bytes(plan, Path(path).suffix.lower(), day))


def as_bytes(plan: Plan, suffix: str, date: Date = None) -> bytes:
    return _WRITERS[suffix](plan, date)


def day_of(date: datetime.date | str | None) -> Date:
    """No date is assumed, since many a plan is made the evening before."""
    if isinstance(date, datetime.datetime):
        return date.date()
    if date is None or isinstance(date, datetime.date):
        return date
    if (ahead := {"today": 0, "tomorrow": 1}.get(str(date).lower())) is not None:
        return datetime.date.today() + datetime.timedelta(ahead)
    try:
        return datetime.date.fromisoformat(str(date))
    except ValueError:
        raise InputError(f"'{date}' is no date; write 2027-03-01, today or tomorrow") from None


def check_destination(problem: Problem, path: FilePath) -> None:
    """Raise now whatever `write` would raise after the search."""
    suffix = Path(path).suffix.lower()
    with located(path):
        check_writable(Path(path), problem.sources)
        if suffix not in _WRITERS:
            raise unknown("kind of output", suffix, _WRITERS)
        if suffix == ".sol":
            check_expressible(problem)
        if suffix in (".png", ".geojson"):
            _require_drawable(problem)
        if suffix == ".geojson" and not problem.geographic:
            raise InputError("GeoJSON needs lat and lon, and this problem has x and y")


def _require_drawable(problem: Problem) -> None:
    if problem.coordinates is None:
        raise InputError("a map needs coordinates for every stop and depot")
    if problem.from_google:
        raise InputError(
            "Google's terms forbid showing its results on another map; "
            ".xlsx and .html give tables and Google Maps links"
        )


def _png(plan: Plan) -> bytes:
    from matplotlib.figure import Figure

    from vrp_core.views.routes import draw_plan

    figure, picture = Figure(figsize=(7, 7), layout="constrained"), io.BytesIO()
    draw_plan(plan, figure.subplots(), labels=len(plan.problem.stops) <= 60, marked=True)
    figure.savefig(picture, format="png", dpi=150, bbox_inches="tight")
    return picture.getvalue()


_WRITERS: dict[str, Callable[[Plan, Date], bytes]] = {
    ".json": lambda plan, _: format_json(plan).encode(),
    ".csv": lambda plan, _: as_csv(plan),
    ".xlsx": as_xlsx,
    ".html": lambda plan, date: as_html(plan, date=date),
    ".zip": lambda plan, date: handouts_zip(plan, date=date),
    ".geojson": lambda plan, _: as_geojson(plan),
    ".sol": lambda plan, _: format_sol(plan).encode(),
    ".png": lambda plan, _: _png(plan),
}
