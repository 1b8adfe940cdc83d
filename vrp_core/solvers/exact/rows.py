"""The rows of the master: what a route counts for in each, and so what their prices do to arcs.

The first rows are implied: each stop is visited once. Every other is a `Row` of one of three kinds.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vrp_core.solvers.exact.routes import Routes
from vrp_core.solvers.kernel.compiled import Array

AT_LEAST, AT_MOST = 1, -1  # also the sign that the row's price must have


@dataclass(frozen=True, eq=False)
class Row:
    sense: int
    limit: float
    is_cut: bool  # it holds for every plan, and so may be dropped


@dataclass(frozen=True, eq=False)
class Visits(Row):
    """A route counts `weights[base, vertex]` for each call: vehicles, stock, lost priority."""

    weights: Array


@dataclass(frozen=True, eq=False)
class Entries(Row):
    """A route counts once for each time that it enters the set."""

    members: Array


@dataclass(frozen=True, eq=False)
class SubsetRow(Row):
    """A route counts once for every two visits to members, unless it leaves `memory` between."""

    members: Array
    memory: Array


class Penalties(NamedTuple):
    """The subset rows that have a price, as bits: for each vertex, 64 rows to a word."""

    members: Array
    memory: Array
    amount: Array


class Prices(NamedTuple):
    """A route's reduced cost is the sum of its `arcs`, and of its `penalties`."""

    arcs: Array
    penalties: Penalties
    worth: float  # of the rows' limits


class Rows:
    def __init__(self, vertices: int, rows: Sequence[Row]) -> None:
        self.vertices, self.all = vertices, list(rows)
        self.limits = np.array([1.0] * (vertices - 1) + [row.limit for row in rows])
        self.senses = np.array([0] * (vertices - 1) + [row.sense for row in rows])
        numbered = list(enumerate(rows, start=vertices - 1))
        self.visits = [(n, row.weights) for n, row in numbered if isinstance(row, Visits)]
        entries = {n: row for n, row in numbered if isinstance(row, Entries)}
        subsets = {n: row for n, row in numbered if isinstance(row, SubsetRow)}
        self.entries, self.subsets = np.array(list(entries), int), np.array(list(subsets), int)
        self.inside = self._by_vertex([row.members for row in entries.values()])
        self.members = self._by_vertex([row.members for row in subsets.values()])
        self.memory = self._by_vertex([row.memory for row in subsets.values()])

    def _by_vertex(self, sets: list[Array]) -> Array:
        return np.array(sets, bool).reshape(-1, self.vertices).T.copy()

    def counts(self, routes: Routes) -> Array:
        """What each route counts for in each row."""
        counts, visits = np.zeros((len(routes), len(self.limits))), routes.visits(self.vertices)
        counts[:, : self.vertices - 1] = visits[:, 1:]
        for number, weights in self.visits:
            counts[:, number] = (visits * weights[routes.base]).sum(axis=1)
        inside = self.inside[routes.path]
        counts[:, self.entries] = (inside[:, 1:] & ~inside[:, :-1]).sum(axis=1, dtype=np.int16)
        odd = np.zeros((len(routes), len(self.subsets)), bool)
        pairs = np.zeros(odd.shape, np.int16)
        for vertex in routes.path.T:
            odd &= self.memory[vertex]
            pairs += odd & self.members[vertex]
            odd ^= self.members[vertex]
        counts[:, self.subsets] = pairs
        return counts

    def prices(self, cost: Array, duals: Array) -> Prices:
        """Half of a vertex's price goes to each of its arcs, which keeps symmetric costs so."""
        duals = np.where(duals * self.senses < 0, 0.0, duals)  # a wrong sign would void the bound
        calls = np.zeros(cost.shape[:2])
        calls[:, 1:] = duals[: self.vertices - 1]
        for number, weights in self.visits:
            calls += duals[number] * weights
        borders = np.zeros(cost.shape[1:])
        for column in np.flatnonzero(duals[self.entries]):
            borders[self.inside[:, column]] += duals[self.entries[column]] * ~self.inside[:, column]
        arcs = cost - (calls[:, :, None] + calls[:, None, :] + (borders + borders.T)) / 2
        arcs[:, 0, 0] = 0.0
        priced = np.flatnonzero(duals[self.subsets])
        bits = (_packed(sets[:, priced]) for sets in (self.members, self.memory))
        penalties = Penalties(next(bits), next(bits), -duals[self.subsets[priced]])
        return Prices(arcs, penalties, math.fsum(duals * self.limits))


def _packed(flags: Array) -> Array:
    padded = np.zeros((len(flags), -(-flags.shape[1] // 64) * 64), bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")
