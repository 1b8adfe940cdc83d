"""What the search knows: the best plan so far, and a node, which is some of the other plans."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vrp_core.solvers.exact.master import Saved, Solution
from vrp_core.solvers.exact.network import SLACK, Network
from vrp_core.solvers.exact.routes import Routes
from vrp_core.solvers.exact.rows import Prices, Row, Rows
from vrp_core.solvers.kernel.compiled import Array

TOLERANCE = 1e-9  # relative: a proof says that no plan is cheaper by more than this


@dataclass
class Best:
    network: Network
    cost: float
    routes: Routes
    accepts: Callable[[Routes], bool]  # has the last word on a new plan

    @property
    def cutoff(self) -> float:
        """A plan that is really cheaper costs less than this."""
        margin, step = TOLERANCE * self.cost, self.network.step
        if step <= 2 * margin:
            return self.cost - margin
        next_below = step * (math.ceil((self.cost - margin) / step) - 1)
        return min(next_below + margin, self.cost - margin)

    def consider(self, solution: Solution) -> None:
        """Take the solution's routes as a plan, the most used first, if they make a cheaper one."""
        network, routes = self.network, solution.routes
        if len(routes) > 2 * network.most_routes + len(network.omissions):
            return
        visits, costs = routes.visits(network.vertices)[:, 1:], network.cost_of(routes)
        chosen, seen = [], np.zeros(network.vertices - 1, int)
        for route in np.lexsort((costs, -solution.shares.round(6))):
            if (seen + visits[route]).max() == 1:
                chosen.append(route)
                seen += visits[route]
        plan, cost = routes[np.array(chosen, int)], math.fsum(costs[chosen])
        if seen.all() and cost < self.cutoff:
            rows = Rows(network.vertices, network.rows)
            within = rows.counts(plan).sum(axis=0) <= rows.limits * (1 + SLACK)
            if within.all() and self.accepts(plan):
                self.cost, self.routes = cost, plan


@dataclass
class Node:
    bound: float  # on those of its plans that cost less than the cutoff
    saved: Saved  # the master to start from
    branch: Row | None  # what it adds to that
    duals: Array  # the best prices so far
    arcs: Array  # which are still open, by base
    listed: Routes | None = None  # all routes that are left, once they are few
    narrowed_at: float = math.inf  # the gap when arcs were last closed
    listing_failed_at: float = math.inf

    def prices(self, network: Network, rows: Rows, duals: Array) -> Prices:
        return rows.prices(np.where(self.arcs, network.cost, np.inf), duals)
