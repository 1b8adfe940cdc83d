"""Which stops a route remembers at each stop. They start as the nearest, and grow where it pays."""

import numpy as np

from vrp_core.solvers.exact.routes import Routes
from vrp_core.solvers.kernel.compiled import Array

FIRST_SIZE, LARGEST_SIZE = 8, 24
MANY_STOPS = 300  # beyond which any bound at all is hard to reach, so they start at half the size


class Neighbourhoods:
    def __init__(self, cost: Array) -> None:
        least = cost.min(axis=0)
        apart = np.minimum(least, least.T)[1:, 1:]
        np.fill_diagonal(apart, -np.inf)
        self.nearest = np.argsort(apart, axis=1, kind="stable") + 1
        self.reset(FIRST_SIZE if len(apart) <= MANY_STOPS else FIRST_SIZE // 2, LARGEST_SIZE)

    def reset(self, size: int, largest: int) -> None:
        vertices = len(self.nearest) + 1
        self.largest, self.size = largest, np.zeros(vertices, int)
        self.members = np.zeros((vertices, LARGEST_SIZE), np.uint32)
        self.bit = np.zeros((vertices, vertices), np.int32)
        for stop, nearest in enumerate(self.nearest[:, :size].tolist(), start=1):
            for neighbour in nearest:
                self._add(stop, neighbour)

    def shrink(self) -> bool:
        """Make labels fewer and bounds weaker, if that can still be done."""
        size = min(int(self.size.max()) // 2, FIRST_SIZE)
        if size:
            self.reset(size, size)
        return bool(size)

    def forbid_circles(self, routes: Routes) -> bool:
        """Rule out these routes' returns to a stop, where there is room. Says if any was."""
        before = self.size.sum()
        for _, stops in routes[~routes.elementary()].listed():
            last: dict[int, int] = {}
            for place, stop in enumerate(stops):
                between = stops[last.get(stop, place) + 1 : place]
                forgetful = {other for other in between if not self.bit[other, stop]}
                if all(self.size[other] < self.largest for other in forgetful):
                    for other in forgetful:
                        self._add(other, stop)
                last[stop] = place
        return bool(self.size.sum() > before)

    def allow(self, routes: Routes) -> Array:
        path = routes.path
        allowed, remembered = np.ones(len(routes), bool), np.zeros(path.shape, bool)
        for place in range(1, path.shape[1]):
            here = path[:, place, None]
            allowed &= ~(remembered & (path == here)).any(axis=1)
            remembered[:, place] = True
            remembered &= self.bit[here, path] > 0
        return allowed

    def _add(self, stop: int, neighbour: int) -> None:
        self.members[stop, self.size[stop]] = neighbour
        self.bit[stop, neighbour] = 1 << self.size[stop]
        self.size[stop] += 1
