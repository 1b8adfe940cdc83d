"""What the roads have answered so far, put to use for a problem that has been edited since."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from vrp_core.plan import Route
from vrp_core.problem import Floats, Problem, Roads
from vrp_core.roads.google import Paid
from vrp_core.solvers.distances import distance_matrix, duration_matrix

Lines = list[list[list[float]]]
Point = tuple[float | None, float | None]


class RoadMemory:
    def __init__(self) -> None:
        self.paid = Paid()  # here, since the worker's process ends at every Stop
        self._measured: Problem | None = None
        self._rows: dict[Point, int] = {}
        self._applied: tuple[Problem, Problem] | None = None
        self._ways: dict[tuple[object, ...], Lines] = {}

    def take(self, problem: Problem) -> Problem:
        """Remember its road distances, if it has them, and return it without."""
        if not (problem.roads and problem.measured):
            return problem
        self._measured, self._applied = problem, None
        self._rows = {(node.x, node.y): row for row, node in enumerate(problem.nodes)}
        points, km, minutes = problem.coordinates, problem.distances, problem.durations
        if problem.from_google and points is not None and km is not None and minutes is not None:
            self.paid.add_table(points, km, minutes)
        return replace(problem, distances=None, durations=None, roads=_bare(problem.roads))

    def lacks(self, problem: Problem) -> bool:
        """Whether some of its road distances have yet to be fetched."""
        if problem.roads is None:
            return False
        known = self._rows if self._has_roads_of(problem) else {}
        return any((node.x, node.y) not in known for node in problem.nodes)

    def applied(self, problem: Problem) -> Problem:
        """With its road distances. Until they are fetched, a new place has straight lines."""
        if not self._has_roads_of(problem):
            return problem
        if not self._applied or self._applied[0] is not problem:
            self._applied = problem, self._with_matrices(problem)
        return self._applied[1]

    def billed(self, problem: Problem) -> int:
        """The elements that fetching would ask of Google."""
        points = problem.coordinates
        return self.paid.missing(points) if problem.from_google and points is not None else 0

    def ways(self, problem: Problem, route: Route) -> Lines | None:
        """The streets that each of its trips follows, if they are known."""
        return self._ways.get(_key(problem, route)) if problem.roads else None

    def take_ways(
        self, problem: Problem, routes: Sequence[Route], ways: list[list[Floats]]
    ) -> None:
        for route, trips in zip(routes, ways, strict=True):
            self._ways[_key(problem, route)] = [trip.tolist() for trip in trips]

    def _has_roads_of(self, problem: Problem) -> bool:
        known = self._measured and self._measured.roads
        return bool(known and _bare(known) == problem.roads)

    def _with_matrices(self, problem: Problem) -> Problem:
        measured = self._measured
        assert measured and measured.roads  # noqa: PT018
        rows = np.array([self._rows.get((node.x, node.y), -1) for node in problem.nodes])
        km, minutes = (
            np.asarray(m)[np.ix_(rows, rows)] for m in (measured.distances, measured.durations)
        )
        if (new := rows < 0).any():
            unknown, straight = new[:, None] | new, distance_matrix(problem)
            km = np.where(unknown, straight, km)
            minutes = np.where(unknown, duration_matrix(problem, straight), minutes)
        far = measured.roads.off_map
        off_map = {
            node.id: far[measured.nodes[row].id]
            for node, row in zip(problem.nodes, rows, strict=True)
            if row >= 0 and measured.nodes[row].id in far
        }
        roads = replace(measured.roads, off_map=off_map)
        return replace(problem, distances=km, durations=minutes, roads=roads)


def _bare(roads: Roads) -> Roads:
    return replace(roads, off_map={})


def _key(problem: Problem, route: Route) -> tuple[object, ...]:
    """All that a route's streets depend on."""

    def points(ids: Sequence[str]) -> tuple[Point, ...]:
        return tuple((n.x, n.y) for n in (problem.nodes[problem.index[id]] for id in ids))

    ends = [*(depot.id for depot in problem.depots), *(place.id for place in problem.places)]
    name = route.vehicle.rpartition(" ")[0]
    types = tuple((v.start, v.end, v.returns) for v in problem.fleet if v.name == name)
    address = problem.roads and problem.roads.address
    return address, route.depot, route.reloads, types, points(ends), *map(points, route.trips)
