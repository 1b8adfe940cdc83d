"""Two small SVG pictures: the cost during a search, and a plan's outline."""

from collections.abc import Sequence
from html import escape

import numpy as np

from vrp_core.plan import Step
from vrp_core.planner.drawing import colour
from vrp_core.planner.jobs import Result
from vrp_core.views.itinerary import amount
from vrp_core.views.theme import BLUE


def cost_chart(steps: Sequence[Step]) -> str:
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


def thumbnail(result: Result) -> str:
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
