"""A plan as a picture."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from vrp_core.errors import counted
from vrp_core.plan import Plan, trip_nodes
from vrp_core.problem import Floats, Problem, Stop
from vrp_core.roads.travel import OSM_CREDIT, on_openstreetmap, trip_paths
from vrp_core.views.extent import in_view
from vrp_core.views.fonts import legible
from vrp_core.views.itinerary import amount
from vrp_core.views.labels import label_points
from vrp_core.views.left_out import left_out
from vrp_core.views.marks import Mark, badge_spots, marks_of
from vrp_core.views.theme import GREY, INK, PALETTE

UNSERVED: dict[str, Any] = {"marker": "x", "color": INK, "markersize": 7, "zorder": 4}
EXCUSED: dict[str, Any] = {"marker": "o", "color": GREY, "markersize": 5, "fillstyle": "none"}


def draw_plan(plan: Plan, ax: Axes, labels: bool = False, marked: bool = False) -> Axes:
    """If `marked`, routes have numbers and kinds of line where the colours do not suffice."""
    problem, points = plan.problem, draw_places(plan.problem, ax)
    crowded = len(points) > 150
    paths = trip_paths(plan)
    marks = [mark if marked else mark._replace(dashes="") for mark in marks_of(plan)]
    for route, ways, mark in zip(plan.routes, paths, marks, strict=True):
        for nodes, way in zip(trip_nodes(problem, route), ways, strict=True):
            stops = points[[node for node in nodes if isinstance(problem.nodes[node], Stop)]]
            _draw_trip(ax, way, stops, mark, crowded, along_roads=len(way) > len(nodes))
    if marked and len(marks) > len(PALETTE):
        _number_routes(ax, [np.vstack(ways) for ways in paths], points[in_view(plan)], marks)

    left, near = left_out(plan), in_view(plan)
    for word, entries, style in (
        ("unserved", left.unserved, UNSERVED),
        ("optional, left out", left.optional, EXCUSED),
        ("alternative, not chosen", left.alternative, EXCUSED | {"marker": "p", "markersize": 6.5}),
    ):
        if nodes := [problem.index[entry.id] for entry in entries]:
            far = (~near[nodes]).sum()
            label = f"{word} (and {far} far off this map)" if far else word
            ax.plot(*points[nodes][near[nodes]].T, linestyle="", label=label, **style)
    if any(left) or problem.places:
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=3, frameon=False)

    totals = f"cost {amount(plan.cost)}, {counted(len(plan.routes), 'vehicle')}"
    heading = ", ".join(filter(None, (problem.name, plan.method)))
    (title,), font = legible([f"{heading}\n{totals}".strip()])
    ax.set_title(title, parse_math=False, **font)
    if on_openstreetmap(problem):  # beside the map, where it covers nothing
        ax.annotate(
            f"Roads {OSM_CREDIT}", (1, 0), (4, 0), xycoords="axes fraction",
            textcoords="offset points", rotation=90, va="bottom", fontsize=7, color=INK,
        )  # fmt: skip
    if labels:
        ax.margins(0.1)
        lines = [way for ways in paths for way in ways]
        label_points(ax, points, list(problem.index), lines, depots=len(problem.depots))
    return ax


def draw_places(problem: Problem, ax: Axes) -> Floats:
    """Set up the axes and mark the depots and the places. Returns where every node is."""
    assert problem.coordinates is not None
    depots = problem.coordinates[: len(problem.depots)]
    ax.plot(*depots.T, "s", color=INK, markersize=8, zorder=4, label="depot")
    if problem.places:
        places = problem.coordinates[-len(problem.places) :]
        ax.plot(*places.T, "D", color=INK, mfc="white", markersize=6, zorder=4, label="place")
    geographic = problem.geographic
    ax.set(xlabel="longitude" if geographic else "x", ylabel="latitude" if geographic else "y")
    ax.set_aspect(1 / max(math.cos(math.radians(depots[0, 1])), 0.05) if geographic else 1)
    ax.ticklabel_format(useOffset=False)
    ax.locator_params(nbins=5)
    return problem.coordinates


def _number_routes(ax: Axes, ways: list[Floats], points: Floats, marks: list[Mark]) -> None:
    spots = badge_spots(ways, points, room=np.ptp(points, axis=0).max() / 25)
    for mark, (x, y) in zip(marks, spots, strict=True):
        box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": mark.colour}
        ax.text(x, y, str(mark.number), ha="center", va="center", size=7, bbox=box, zorder=5)


def _draw_trip(
    ax: Axes, path: Floats, stops: Floats, mark: Mark, crowded: bool, along_roads: bool
) -> None:
    """Straight ways from and to the depot are thin, since they would hide the rest."""
    size, colour = 0.6 if crowded else 1.0, mark.colour
    line: Any = (0, [float(part) / 2.5 for part in mark.dashes.split()]) if mark.dashes else "-"
    width = size * (1.7 if along_roads else 0.8)
    ax.plot(*path.T, color=colour, linestyle=line, linewidth=width, alpha=0.7)
    line = "" if along_roads else line
    ax.plot(
        *stops.T, "o", color=colour, linestyle=line, linewidth=1.7 * size, markersize=4.5 * size
    )
    if not crowded and not along_roads:
        before, tip = (path[0] + share * (path[1] - path[0]) for share in (0.5, 0.6))
        arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 0, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", tuple(tip), tuple(before), arrowprops=arrow)
