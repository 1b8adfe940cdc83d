"""Routes in bulk. Vertex 0 is the route's own depot, and the stops count from 1."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from vrp_core.solvers.kernel.compiled import Array

LEFT_OUT = -1  # the base of a "route" that stands for not serving its one stop


@dataclass(frozen=True)
class Routes:
    base: Array
    path: Array  # a row for each: 0, its stops, and then at least one 0

    @staticmethod
    def of(routes: Iterable[tuple[int, Sequence[int]]]) -> "Routes":
        listed = list(routes)
        path = np.zeros((len(listed), 2 + max((len(s) for _, s in listed), default=0)), np.int16)
        for row, (_, stops) in zip(path, listed, strict=True):
            row[1 : 1 + len(stops)] = stops
        return Routes(np.array([base for base, _ in listed], np.int32), path)

    def __len__(self) -> int:
        return len(self.base)

    def __getitem__(self, chosen: Array) -> "Routes":
        path = self.path[chosen]
        width = 2 + np.count_nonzero(path.any(axis=0))
        return Routes(self.base[chosen], np.ascontiguousarray(path[:, :width]))

    def __add__(self, other: "Routes") -> "Routes":
        width = max(self.path.shape[1], other.path.shape[1])
        path = np.zeros((len(self) + len(other), width), np.int16)
        path[: len(self), : self.path.shape[1]] = self.path
        path[len(self) :, : other.path.shape[1]] = other.path
        return Routes(np.append(self.base, other.base), path)

    def listed(self) -> list[tuple[int, list[int]]]:
        pairs = zip(self.base.tolist(), self.path.tolist(), strict=True)
        return [(base, [stop for stop in path if stop]) for base, path in pairs]

    def along(self, arcs: Array) -> Array:
        """What `arcs[base, tail, head]` holds for each leg, and for the padding."""
        return np.asarray(arcs[self.base[:, None], self.path[:, :-1], self.path[:, 1:]])

    def visits(self, vertices: int) -> Array:
        """How often each calls at each vertex. The depot counts once."""
        cells = np.arange(len(self))[:, None] * vertices + self.path
        counts = np.bincount(cells.ravel(), minlength=len(self) * vertices).reshape(-1, vertices)
        counts[:, 0] = 1
        return counts

    def elementary(self) -> Array:
        """Whether each visits no stop twice."""
        ordered = np.sort(self.path, axis=1)
        return np.asarray(~((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] > 0)).any(axis=1))

    def traffic(self, shares: Array, vertices: int) -> Array:
        """How much is driven between each two vertices, in either direction."""
        driven = np.zeros((vertices, vertices))
        np.add.at(driven, (self.path[:, :-1], self.path[:, 1:]), shares[:, None])
        driven[0, 0] = 0.0
        return np.asarray(driven + driven.T)
