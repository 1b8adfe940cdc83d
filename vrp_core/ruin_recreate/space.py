"""Where the nodes are: a matrix, or else points from which distances are worked out as needed.

Points need no memory to speak of, and sixteen distances from them come quicker than sixteen
look-ups. The search only compares these distances; the evaluator computes the reported ones.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import overload

from vrp_core.compiled import Array, lean_helper
from vrp_core.distances import ROWS_PER_BLOCK, distance_matrix, great_circle, straight_line
from vrp_core.problem import EARTH_RADIUS_KM, Floats, Problem

MOST_FOR_A_MATRIX = 2_000  # stops, unless the problem comes with one
NEIGHBOURS = 100  # how far a ruin can walk
ROUNDER = 2.0**23  # a 32-bit float this large has no fraction, so adding it rounds

_straight_line, _great_circle = lean_helper(straight_line), lean_helper(great_circle)


class Space(NamedTuple):
    """In 32-bit floats, with one more node, at no distance, where open routes end."""

    matrix: Array  # empty if the points serve
    inbound: Array  # its transpose, so that both arcs of a stop are read along a row
    symmetric: bool
    x: Array
    y: Array
    rounder: np.float32
    nowhere: int  # the extra node


class Flight(NamedTuple):
    """Stands in for a matrix of travel times. They decide what is feasible, so they are exact."""

    points: Array
    geographic: bool
    rounded: bool
    time_per_distance: float


def suits_a_matrix(problem: Problem) -> bool:
    return problem.measured or len(problem.stops) <= MOST_FOR_A_MATRIX


def build_space(problem: Problem) -> Space:
    nodes = len(problem.nodes)
    x, y = np.zeros((2, nodes + 1), np.float32)
    matrix = inbound = np.zeros((0, 0), np.float32)
    if _points_serve(problem):
        x[:-1], y[:-1] = _flattened(problem).T
    else:
        distances = distance_matrix(problem)
        forbidden = np.isinf(distances)
        distances[forbidden] = distances[~forbidden].max()
        matrix = inbound = np.pad(distances.astype(np.float32), (0, 1))
        if not np.array_equal(matrix, matrix.T):
            inbound = np.ascontiguousarray(matrix.T)
    rounder = np.float32(ROUNDER * (problem.rounding == "nearest"))
    return Space(matrix, inbound, matrix is inbound, x, y, rounder, nodes)


def _points_serve(problem: Problem) -> bool:
    """Where they are as exact as a matrix, or a matrix would be too large."""
    if problem.measured or not suits_a_matrix(problem) or problem.geographic:
        return not suits_a_matrix(problem)
    points = _flattened(problem)
    if problem.rounding == "nearest":
        return bool((points % 1 == 0).all() and np.ptp(points, axis=0).max() <= 2_000)
    return bool(np.abs(points).max() <= 100 * np.median(np.abs(points)))


def _flattened(problem: Problem) -> Floats:
    """Points on a plane, around zero. The globe is projected from the middle of the nodes."""
    points = problem.coordinates
    assert points is not None
    if not problem.geographic:
        return np.asarray(points - np.sort(points, axis=0)[len(points) // 2])
    lon, lat = np.radians(points.T)
    outward = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=1)
    middle = int(np.argmax(outward @ outward.mean(axis=0)))
    east = np.array([-np.sin(lon[middle]), np.cos(lon[middle]), 0.0])
    flat = outward @ np.stack([east, np.cross(outward[middle], east)], axis=1)
    stretch = 2 * EARTH_RADIUS_KM / np.maximum(1 + outward @ outward[middle], 1e-6)
    return np.asarray(flat * stretch[:, None]).round(4)  # stereographic, which keeps local shapes


def nearest_stops(space: Space, depots: int) -> tuple[Array, Array]:
    """Each stop's neighbours, nearest first, and all stops in an order that moves little."""
    stops = np.arange(depots, space.nowhere)
    count = min(NEIGHBOURS, len(stops))
    nearest = np.zeros((space.nowhere + 1, count), np.uint32)
    if len(stops) > MOST_FOR_A_MATRIX and not len(space.matrix):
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
            apart = np.minimum(apart, space.inbound[rows, depots:-1])
        # Floats sort as their bits do. The node in the low bits settles ties on any machine.
        keys = (np.abs(apart).view(np.int32).astype(np.int64) + 1) << 32 | stops
        keys[np.arange(len(rows)), rows - depots] = rows
        nearest[rows] = np.sort(np.partition(keys, count - 1)[:, :count]) & 0xFFFFFFFF
    return nearest, stops.astype(np.uint32)


def lengths(space: Space, origins: Any, destinations: Any) -> Array:
    """`distance` for arrays of nodes."""
    if len(space.matrix):
        return np.asarray(space.matrix[origins, destinations])
    x, y = space.x, space.y
    exact = straight_line(x[origins], y[origins], x[destinations], y[destinations])
    return np.asarray((exact + space.rounder - space.rounder) * (destinations != space.nowhere))


@lean_helper
def distance(space: Space, origin: int, destination: int) -> Any:
    if len(space.matrix):
        return space.matrix[origin, destination]
    east, north = space.x[origin] - space.x[destination], space.y[origin] - space.y[destination]
    length = np.sqrt(east * east + north * north) + space.rounder - space.rounder
    return np.float32(0) if destination == space.nowhere else length


def travel_time(travel: Array | Flight, origin: int, destination: int) -> float:
    """For kernels only, which compile the version that suits `travel`."""
    raise NotImplementedError


@overload(travel_time, jit_options={"_nrt": False, "forceinline": True})  # type: ignore[untyped-decorator]
def _travel_time(travel: Any, origin: Any, destination: Any) -> Any:
    def looked_up(travel: Any, origin: Any, destination: Any) -> Any:
        return travel[origin, destination]

    def flown(travel: Any, origin: Any, destination: Any) -> Any:
        points = travel.points
        if destination == len(points):
            return 0.0
        ends = points[origin, 0], points[origin, 1], points[destination, 0], points[destination, 1]
        length = _great_circle(*ends) if travel.geographic else _straight_line(*ends)
        return (np.floor(length + 0.5) if travel.rounded else length) * travel.time_per_distance

    return looked_up if isinstance(travel, types.Array) else flown
