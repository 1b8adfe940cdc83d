"""What is worth taking from another plan for a region, even if that plan is dearer as a whole.

Old and new routes fall into groups, within which they serve the same stops. Each group can be
exchanged without touching the others.
"""

from typing import NamedTuple

import numpy as np

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.ruin_recreate.arrays.state import Routes
from vrp_core.solvers.ruin_recreate.course.worker import Worker, resources_of, rows_in_use

TIE = 1e-9


class Gain(NamedTuple):
    amount: float
    old: Array  # rows of the whole plan
    routes: Routes
    new: Array  # the rows of `routes` that replace them


def gain_from(whole: Worker, region: Worker, routes: Routes) -> Gain | None:
    """`routes` must keep every limit. None if they leave a stop out, or nothing is cheaper."""
    new, before = rows_in_use(routes), whole.search.current.info
    if routes.info["stops"].sum() < len(region.order):
        return None
    visited = [routes.nodes[row, 1 : routes.info["arcs"][row]] for row in new]
    came_from = [
        set(whole.search.route_of[v[v >= whole.instance.depots]].tolist()) for v in visited
    ]
    amount = 0.0
    dropped: list[int] = []
    taken: list[int] = []
    for old, places in _groups(came_from):
        cost = before["cost"][old].sum()
        saving = cost - routes.info["cost"][new[places]].sum()
        if saving > TIE * cost:
            amount, dropped, taken = amount + saving, dropped + old, taken + places
    gain = Gain(amount, np.array(dropped, int), routes, new[taken])
    return gain if taken and _within_rations(whole, region, gain) else None


def _groups(came_from: list[set[int]]) -> list[tuple[list[int], list[int]]]:
    """Old rows, with the places in that list of the new routes that have their stops."""
    groups: list[tuple[set[int], list[int]]] = []
    for place, rows in enumerate(came_from):
        linked = [group for group in groups if group[0] & rows]
        groups = [group for group in groups if not group[0] & rows]
        places = [other for _, others in linked for other in others]
        groups.append((rows.union(*(old for old, _ in linked)), [*places, place]))
    return [(sorted(old), places) for old, places in groups]


def _within_rations(whole: Worker, region: Worker, gain: Gain) -> bool:
    """One group may have used a vehicle, or a depot's stock, that another had freed."""
    kept = np.setdiff1d(whole.search.route_of[region.order], gain.old)
    info = np.append(whole.search.current.info[kept], gain.routes.info[gain.new])
    vehicles, loads = resources_of(region.instance, info)
    instance = region.instance
    return bool(
        (vehicles <= instance.base["supply"]).all() and (loads <= instance.depot_capacity).all()
    )
