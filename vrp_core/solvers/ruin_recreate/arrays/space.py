"""Where the nodes are: a matrix, or else points from which distances are worked out as needed.

Points need no memory to speak of, and sixteen distances from them come quicker than sixteen
look-ups. The search only compares these distances; the evaluator computes the reported ones.
"""

from typing import Any, NamedTuple

import numpy as np

from vrp_core.problem import EARTH_RADIUS_KM, Floats, Problem
from vrp_core.solvers.distances import distance_matrix, straight_line
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.references import inlined

MOST_FOR_A_MATRIX = 2_000  # stops, unless the problem comes with one
MOST_IN_THE_CACHE = 250  # stops: up to here a matrix is about as quick as points
WIDEST_CITY = 100.0  # km from the middle: a projection then stretches no distance by 1 in 10,000
ROUNDER = 2.0**23  # a 32-bit float this large has no fraction, so adding it rounds
TEN, TENTH = np.float32(10), np.float32(0.1)


class Space(NamedTuple):
    """In 32-bit floats, with one more node, at no distance, where open routes end."""

    matrix: Array  # empty if the points serve
    inbound: Array  # its transpose, so that both arcs of a stop are read along a row
    symmetric: bool
    x: Array
    y: Array
    rounder: np.float32
    tenths: bool  # whether distances are cut to one decimal
    nowhere: int  # the extra node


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
        matrix, inbound = both_ways(np.pad(distances, (0, 1)))
    rounder = np.float32(ROUNDER * (problem.rounding == "nearest"))
    return Space(
        matrix, inbound, matrix is inbound, x, y, rounder, problem.rounding == "dimacs", nodes
    )


def both_ways(exact: Floats) -> tuple[Array, Array]:
    """A matrix in 32 bits and its transpose, which are one array if they are equal."""
    matrix = exact.astype(np.float32)
    return matrix, matrix if np.array_equal(matrix, matrix.T) else np.ascontiguousarray(matrix.T)


def _points_serve(problem: Problem) -> bool:
    """Where a matrix would be too large, or they are as exact, or all but so and much quicker."""
    if problem.measured or not suits_a_matrix(problem):
        return not problem.measured
    points, many = _flattened(problem), len(problem.stops) > MOST_IN_THE_CACHE
    if problem.rounding == "none":
        if problem.geographic:
            return many and bool(np.abs(points).max() <= WIDEST_CITY)
        return bool(np.abs(points).max() <= 100 * np.median(np.abs(points)))
    whole = bool((points % 1 == 0).all() and np.ptp(points, axis=0).max() <= 2_000)
    return whole and (problem.rounding == "nearest" or (many and problem.time_per_distance == 1))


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


def lengths(space: Space, origins: Any, destinations: Any) -> Array:
    """`distance` for arrays of nodes."""
    if len(space.matrix):
        return np.asarray(space.matrix[origins, destinations])
    x, y = space.x, space.y
    exact = straight_line(x[origins], y[origins], x[destinations], y[destinations])
    if space.tenths:
        exact = np.floor(exact * TEN) * TENTH
    return np.asarray((exact + space.rounder - space.rounder) * (destinations != space.nowhere))


@inlined
def distance(space: Space, origin: int, destination: int) -> Any:
    if len(space.matrix):
        return space.matrix[origin, destination]
    east, north = space.x[origin] - space.x[destination], space.y[origin] - space.y[destination]
    length = np.sqrt(east * east + north * north) + space.rounder - space.rounder
    if space.tenths:
        length = np.floor(length * TEN) * TENTH
    return np.float32(0) if destination == space.nowhere else length
