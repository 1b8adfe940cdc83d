"""Each stop's nearest others, which a ruin walks through."""

import numpy as np

from vrp_core.solvers.distances import ROWS_PER_BLOCK
from vrp_core.solvers.kernel.compiled import Array, off_the_clock
from vrp_core.solvers.ruin_recreate.arrays.space import (
    Space,
    lengths,
)

NEIGHBOURS = 100  # how far a ruin can walk
MOST_TO_SORT = 2_000  # stops; with more, and no matrix, a k-d tree is quicker
WAIT, WARP = 0.03, 0.15  # what a minute of waiting, and of lateness, counts against one of driving


def nearest_stops(space: Space, nodes: range) -> tuple[Array, Array]:
    """Each stop's neighbours, nearest first, and all stops in an order that moves little."""
    stops, depots = np.array(nodes), nodes.start
    count = min(NEIGHBOURS, len(stops))
    nearest = np.zeros((space.nowhere + 1, count), np.uint32)
    if len(stops) > MOST_TO_SORT and not len(space.matrix):
        with off_the_clock():
            from scipy.spatial import KDTree  # here, because it loads slowly

        tree = KDTree(np.column_stack([space.x[stops], space.y[stops]]))
        order = stops[tree.indices]
        found = depots + tree.query(tree.data[tree.indices], count)[1]
        # Another stop at the same place may have come before the stop itself.
        nearest[order] = np.where(found == order[:, None], found[:, :1], found)
        nearest[stops, 0] = stops
        return nearest, order.astype(np.uint32)
    for first in range(0, len(stops), ROWS_PER_BLOCK):
        rows = stops[first : first + ROWS_PER_BLOCK]
        apart = lengths(space, rows[:, None], stops)
        if not space.symmetric:
            apart = np.minimum(apart, space.inbound[rows, depots : nodes.stop])
        # Floats sort as their bits do. The node in the low bits settles ties on any machine.
        keys = (np.abs(apart).view(np.int32).astype(np.int64) + 1) << 32 | stops
        keys[np.arange(len(rows)), rows - depots] = rows
        nearest[rows] = np.sort(np.partition(keys, count - 1)[:, :count]) & 0xFFFFFFFF
    return nearest, stops.astype(np.uint32)


def sort_by_time_too(nearest: Array, space: Space, node: Array, pace: float) -> None:
    """Put last those that can hardly come just after or before, as in Vidal et al. (2013)."""
    opens, closes = (node[name].astype(np.float32) / pace for name in ("opens", "closes"))
    service = node["service"].astype(np.float32) / pace

    def remoteness(first: Array, second: Array) -> Array:
        length = lengths(space, first, second)
        step = length + service[first]
        wait = np.maximum(opens[second] - step - closes[first], 0)
        warp = np.maximum(opens[first] + step - closes[second], 0)
        return np.asarray(length + WAIT * wait + WARP * warp)

    for first in range(0, len(nearest), ROWS_PER_BLOCK):
        block = nearest[first : first + ROWS_PER_BLOCK].astype(np.intp)
        stops, others = block[:, :1], block[:, 1:]
        apart = np.minimum(remoteness(stops, others), remoteness(others, stops))
        order = np.argsort(apart, kind="stable")
        nearest[first : first + ROWS_PER_BLOCK, 1:] = np.take_along_axis(others, order, axis=1)
