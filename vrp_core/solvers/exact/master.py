"""The master: the cheapest mix of the known routes that visits each stop once and keeps the rows.

Beside the routes it has a stand-in for the best plan, which meets every row exactly, so that there
always is a solution. Two more columns for each stop can hold its price within a box.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from vrp_core.solvers.exact.effort import Effort, Halt
from vrp_core.solvers.exact.network import Network
from vrp_core.solvers.exact.routes import LEFT_OUT, Routes
from vrp_core.solvers.exact.rows import Row, Rows
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.milp import LinearProgramme

IN_USE = 1e-6


class Solution(NamedTuple):
    value: float
    routes: Routes  # those in use
    shares: Array
    duals: Array
    boxed: bool  # whether the box held a price back


class Saved(NamedTuple):
    """A master without its programme, which is large."""

    rows: Sequence[Row]
    routes: Routes
    basis: Any = None


class Master:
    def __init__(self, network: Network, saved: Saved, ceiling: float, effort: Effort) -> None:
        self.network, self.effort, self.programme = network, effort, LinearProgramme()
        self.rows, self.routes = Rows(network.vertices, saved.rows), Routes.of([])
        stops, limits = network.vertices - 1, self.rows.limits
        self.programme.add_rows(np.zeros((len(limits), 0)), self.rows.senses, limits)
        self.programme.add_columns(limits[None], np.array([1.01 * ceiling]))
        self.walls = np.arange(1, 1 + 2 * stops)
        each = np.eye(stops, len(limits))
        self.programme.add_columns(np.vstack((each, -each)), np.zeros(2 * stops))
        self.first_route, self.usual_price = 1 + 2 * stops, ceiling / stops
        self.unbox()
        self.add_routes(saved.routes)
        self.programme.start_from(saved.basis)

    def save(self) -> Saved:
        return Saved(self.rows.all, self.routes, self.programme.basis())

    def solve(self) -> Solution:
        answer = self.programme.solve(self.effort.check)
        if answer is None:
            raise Halt
        shares = answer.values[self.first_route :]
        self.reduced = answer.reduced_costs[self.first_route :]
        used, boxed = shares > IN_USE, answer.values[self.walls].max() > IN_USE
        return Solution(answer.objective, self.routes[used], shares[used], answer.duals, boxed)

    def box(self, duals: Array, share: float) -> None:
        """Make it dear for a stop's price to differ from that by more than this share."""
        centre = duals[: self.network.vertices - 1]
        width = share * np.maximum(np.abs(centre), self.usual_price)
        self.programme.change_columns(self.walls, np.append(centre + width, width - centre), 1.0)

    def unbox(self) -> None:
        self.programme.change_columns(self.walls, np.zeros(len(self.walls)), 0.0)

    def add_routes(self, routes: Routes) -> None:
        self.programme.add_columns(self.rows.counts(routes), self.network.cost_of(routes))
        self.routes += routes

    def keep_routes(self, kept: Array) -> None:
        kept = kept | (self.routes.base == LEFT_OUT)  # pricing would not bring those back
        self.programme.drop_columns(self.first_route + np.flatnonzero(~kept))
        self.routes = self.routes[kept]

    def thin_out(self, most: int) -> None:
        """After a solve: keep about that many routes, of the least reduced cost."""
        if len(self.routes) > most:
            self.keep_routes(self.reduced <= max(np.partition(self.reduced, most)[most], IN_USE))

    def add_rows(self, rows: Sequence[Row]) -> None:
        new, stops = Rows(self.network.vertices, rows), self.network.vertices - 1
        counts = np.zeros((len(rows), self.first_route + len(self.routes)))
        counts[:, 0] = new.limits[stops:]
        counts[:, self.first_route :] = new.counts(self.routes)[:, stops:].T
        self.programme.add_rows(counts, new.senses[stops:], new.limits[stops:])
        self.rows = Rows(self.network.vertices, [*self.rows.all, *rows])

    def keep_rows(self, kept: Array) -> None:
        """`kept` is for all rows, and true for those of the stops."""
        self.programme.drop_rows(np.flatnonzero(~kept))
        further = zip(self.rows.all, kept[self.network.vertices - 1 :], strict=True)
        self.rows = Rows(self.network.vertices, [row for row, keep in further if keep])
