"""Telling vehicles apart: a number, a colour and a kind of line for each, and its plain name."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from vrp_core.plan import Plan
from vrp_core.problem import Floats, Problem, VehicleType
from vrp_core.views.theme import PALETTE

DASHES = ("", "10 6", "2 5")  # lengths of strokes and gaps, in pixels

Numbering = Mapping[str, int] | None  # each vehicle's place among the marks


class Mark(NamedTuple):
    """No eye tells forty colours apart, and paper may have none, so the number always shows."""

    number: int
    colour: str
    ink: str  # for text on that colour
    dashes: str


def vehicle_mark(place: int) -> Mark:
    """`place` counts from 0. Colour and line come round again after 45."""
    turn, at = divmod(place, len(PALETTE))
    return Mark(place + 1, PALETTE[at], _ink_on(PALETTE[at]), DASHES[turn % len(DASHES)])


def marks_of(plan: Plan, numbering: Numbering = None) -> list[Mark]:
    """For each route. A vehicle that `numbering` lacks takes the first place that is free."""
    given = numbering or {}
    free = iter(sorted(set(range(len(given) + len(plan.routes))) - set(given.values())))
    return [
        vehicle_mark(given[r.vehicle] if r.vehicle in given else next(free)) for r in plan.routes
    ]


def vehicle_label(problem: Problem, vehicle: str) -> str:
    """Ann for "Ann 1", if the fleet has one Ann. What a program may read keeps the number."""
    name, _, number = vehicle.rpartition(" ")
    counts = [own.count for own in problem.fleet if own.name == name]
    return name if number == "1" and counts == [1] and name != VehicleType.name else vehicle


def badge_spots(ways: Sequence[Floats], taken: Floats, room: float) -> list[Floats]:
    """A point on each route's way for its number: far out, and clear of the stops and the rest.

    Each way starts where its vehicle does, and `room` is the clearance that is enough.
    """
    spots, taken = list[Floats](), taken[:: len(taken) // 1000 + 1]  # beyond that, all is crowded
    for way in ways:
        shares = np.array([0.25, 0.5, 0.75])[:, None, None]
        points = (way[:-1] + shares * np.diff(way, axis=0)).reshape(-1, 2) if len(way) > 1 else way
        points = points[:: len(points) // 200 + 1]
        clear = np.linalg.norm(points[:, None] - taken, axis=2).min(axis=1).clip(max=room)
        if spots:  # better over a stop than over another number
            gaps = np.linalg.norm(points[:, None] - np.array(spots[-100:]), axis=2).min(axis=1)
            clear -= 3 * (1.2 * room - gaps).clip(min=0)
        best = np.lexsort((np.linalg.norm(points - way[0], axis=1), clear))[-1]
        spots.append(points[best])
    return spots


def _ink_on(colour: str) -> str:
    """Black or white, whichever has the greater contrast as WCAG measures it."""
    parts = np.array([int(colour[at : at + 2], 16) for at in (1, 3, 5)]) / 255
    linear = np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)
    light = linear @ (0.2126, 0.7152, 0.0722) + 0.05
    return "#000000" if light / 0.05 > 1.05 / light else "#FFFFFF"
