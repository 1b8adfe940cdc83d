"""A plan as an SVG map that needs no tiles and no network."""

import math
from collections.abc import Sequence
from html import escape

import numpy as np

from vrp_core.plan import Plan
from vrp_core.problem import EARTH_RADIUS_KM, Floats
from vrp_core.roads.travel import trip_paths
from vrp_core.views.extent import in_view
from vrp_core.views.left_out import left_out
from vrp_core.views.marks import Mark, badge_spots, vehicle_label
from vrp_core.views.theme import INK

WIDTH, HEIGHT, MARGIN = 1000, 640, 36
NUMBERED_UP_TO = 400  # stops; more would hide one another


def svg_map(plan: Plan, marks: Sequence[Mark]) -> str:
    problem, paths = plan.problem, trip_paths(plan)
    points = problem.coordinates
    assert points is not None
    shown = np.vstack([points[in_view(plan)], *(path for trips in paths for path in trips)])
    centre = (shown.min(axis=0) + shown.max(axis=0)) / 2
    stretch = np.array([math.cos(math.radians(centre[1])) if problem.geographic else 1.0, -1.0])
    extent = np.ptp(shown, axis=0) * np.abs(stretch)
    scale = 1 / ((extent / (WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN)).max() or 1e-4)

    def on_map(places: Floats) -> Floats:
        return np.asarray((places - centre) * stretch * scale + (WIDTH / 2, HEIGHT / 2))

    def pixels(places: Floats) -> list[str]:
        return [f"{x:.1f},{y:.1f}" for x, y in on_map(places)]

    at = pixels(points)

    def marker(id: str, shape: str, remark: str) -> str:
        node = problem.index[id]
        title = escape(f"{id} {problem.nodes[node].name}".strip() + f": {remark}")
        pin = f'<g class="pin"><title>{title}</title>{shape}</g>'
        return f'<g transform="translate({at[node]})">{pin}</g>'

    lines, pins, badges = [], [], []
    spots = badge_spots([on_map(np.vstack(trips)) for trips in paths], on_map(points), room=28)
    for number, (route, trips, mark) in enumerate(zip(plan.routes, paths, marks, strict=True)):
        label = vehicle_label(problem, route.vehicle)
        look = f"--ink:{mark.ink};--dashes:{mark.dashes or 'none'}"
        group = f'<g class="route" data-route="{number}" color="{mark.colour}" style="{look}">'
        badges += [group, _badge(mark, label, spots[number]), "</g>"]
        lines += [group, *(f'<polyline points="{" ".join(pixels(p))}"/>' for p in trips), "</g>"]
        pins.append(group)
        for order, id in enumerate((id for trip in route.trips for id in trip), start=1):
            numbered = len(points) <= NUMBERED_UP_TO
            shape = f'<circle r="9"/><text>{order}</text>' if numbered else '<circle r="3.5"/>'
            pins.append(marker(id, shape, f"{label}, stop {order}"))
        pins.append("</g>")
    square = f'<rect x="-9" y="-9" width="18" height="18" fill="{INK}"/><text>D</text>'
    cross = '<path class="unserved" d="M-7-7 7 7M-7 7 7-7"/>'
    diamond, ring = '<path class="place" d="M0-9 9 0 0 9-9 0Z"/>', '<circle class="excused" r="5"/>'
    left = left_out(plan)
    # First, so that they cover no stop at the same address.
    pins[:0] = [marker(entry.id, ring, f"not required, {entry.reason}") for entry in left.excused]
    pins[:0] = [marker(place.id, diamond, "place") for place in problem.places]
    pins += [marker(depot.id, square, "depot") for depot in problem.depots]
    pins += [marker(entry.id, cross, f"unserved, {entry.reason}") for entry in left.unserved]
    unit = math.radians(EARTH_RADIUS_KM) if problem.geographic else 1.0
    body = "".join([*lines, *pins, *badges, _scale_bar(scale / unit, " km" * problem.geographic)])
    return f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" aria-label="Map of the routes">{body}</svg>'


def line_sample(mark: Mark) -> str:
    stroke = f'stroke="{mark.colour}" stroke-width="3" stroke-dasharray="{mark.dashes or "none"}"'
    return f'<svg width="32" height="10"><path d="M4 5H32" {stroke}/></svg>'


def _badge(mark: Mark, label: str, spot: Floats) -> str:
    """Square and framed, so that it is not taken for a stop's turn."""
    shape = f'<rect x="-13" y="-10" width="26" height="20" rx="3"/><text>{mark.number}</text>'
    pin = f'<g class="pin badge"><title>{escape(label)}</title>{shape}</g>'
    return f'<g transform="translate({spot[0]:.1f},{spot[1]:.1f})">{pin}</g>'


def _scale_bar(pixels_per_unit: float, unit: str) -> str:
    length = 10.0 ** math.floor(math.log10(200 / pixels_per_unit))
    return (
        f'<g class="scale" transform="translate(12,{HEIGHT - 10})">'
        f'<path d="M0 0H{length * pixels_per_unit:.1f}"/><text y="-6">{length:g}{unit}</text></g>'
    )
