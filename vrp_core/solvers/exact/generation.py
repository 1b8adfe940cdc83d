"""Column generation: solve the master, add the routes that its prices favour, and repeat.

At any prices, a plan costs at least the worth of the rows plus the reduced costs of its routes. So
each exact pricing gives a bound, however far the master is from its optimum. Its prices swing
wildly at first, so routes are priced between them and the best so far (Wentges 1997), and they
are held in a box that moves until they lie inside it.
"""

import math
from typing import NamedTuple

import numpy as np

from vrp_core.solvers.exact.enumeration import inspect, reduced_costs
from vrp_core.solvers.exact.master import Master, Solution
from vrp_core.solvers.exact.network import Network
from vrp_core.solvers.exact.node import Best, Node
from vrp_core.solvers.exact.pricing import EXACT, LEVELS, NEGATIVE, Found, Level, Pricer
from vrp_core.solvers.exact.routes import Routes
from vrp_core.solvers.exact.rows import Prices
from vrp_core.solvers.kernel.compiled import Array, working_time

SMOOTHING = 0.7
BOX = 0.05  # of a stop's price, either way
WIDENING = 1.3  # each time that the box has to move
NEAR_ENOUGH = 0.2, 0.1, 0.1, 0.03  # of the gap that is left, at each level
ROUTES_PER_ROW = 4  # that the master keeps
NEW_ROUTES = 100
FEW_ROUTES = 10


class Priced(NamedTuple):
    """Prices, and the bound that they give."""

    duals: Array
    prices: Prices
    bound: float


def lagrangian_bound(network: Network, prices: Prices, found: Found) -> float:
    """A plan's routes share no stop, so each has an entry of `least` to itself."""
    omitted = np.minimum(reduced_costs(network.omissions, prices), 0.0)
    least, short = (np.sort(each)[: network.most_routes] for each in (found.least, found.short))
    routes = max(math.fsum(least), math.fsum(least[: found.most_long]) + math.fsum(short))
    return prices.worth + routes + math.fsum(omitted)


class Generation:
    def __init__(self, pricer: Pricer, best: Best) -> None:
        self.pricer, self.network, self.best = pricer, pricer.network, best
        self.began = working_time()
        self.bound_due = self.began + min(5.0, pricer.effort.left() / 3)

    def run(
        self, node: Node, master: Master, worth_proving: float
    ) -> tuple[Solution, Priced | None]:
        """Until the node is closed, or its bound is as good as the master's value.

        If that value ends below `worth_proving`, quick pricing will do, and there is no new bound.
        """
        if node.listed is not None:
            return self._inspect(node, master, node.listed)
        master.box(node.duals, width := BOX)
        solution, estimate, proof = self._solve(master), -math.inf, None
        level, last = 0, len(LEVELS) - 1
        while True:
            smoothing = SMOOTHING * (level < last)
            new, priced = self._new_routes(node, master, solution, LEVELS[level], smoothing)
            if priced.bound > estimate:
                node.duals, estimate = priced.duals, priced.bound
            if level == last:
                proof = priced if proof is None or priced.bound > proof.bound else proof
                estimate = proof.bound
            gap = max(self.best.cutoff - solution.value, 0.0)
            settled = not len(new) or solution.value - estimate <= NEAR_ENOUGH[level] * gap
            if node.bound >= self.best.cutoff or (settled and level == last and not solution.boxed):
                return solution, proof
            if settled and solution.boxed:
                master.box(solution.duals, width := WIDENING * width)
            elif settled:
                level, estimate = level + 1, -math.inf
                if level == last and solution.value < worth_proving:
                    return solution, proof
            elif level > 1 and len(new) > FEW_ROUTES:
                level, estimate = 1, -math.inf
            master.add_routes(new)
            solution = self._solve(master)
            self._bound_in_passing(node, master)

    def _inspect(self, node: Node, master: Master, listed: Routes) -> tuple[Solution, Priced]:
        while True:
            solution = self._solve(master)
            prices = node.prices(self.network, master.rows, solution.duals)
            found = inspect(listed, prices)
            bound = lagrangian_bound(self.network, prices, found)
            node.duals, node.bound = solution.duals, max(node.bound, bound)
            if node.bound >= self.best.cutoff or not len(found.routes):
                return solution, Priced(solution.duals, prices, bound)
            master.add_routes(found.routes)

    def _solve(self, master: Master) -> Solution:
        solution = master.solve()
        self.best.consider(solution)
        if len(master.routes) > 1.5 * (most := ROUTES_PER_ROW * len(solution.duals) + 200):
            master.thin_out(most)
        return solution

    def _new_routes(
        self, node: Node, master: Master, solution: Solution, level: Level, smoothing: float
    ) -> tuple[Routes, Priced]:
        """If smoothed prices find none that help the master, its own are tried."""
        duals = smoothing * node.duals + (1 - smoothing) * solution.duals
        found, priced = self._price(node, master, duals, level)
        own = node.prices(self.network, master.rows, solution.duals) if smoothing else priced.prices
        if len(new := _best_of(found, own)) or not smoothing:
            return new, priced
        new, again = self._new_routes(node, master, solution, level, 0.0)
        return new, max(priced, again, key=lambda each: each.bound)

    def _price(
        self, node: Node, master: Master, duals: Array, level: Level, learn: bool = True
    ) -> tuple[Found, Priced]:
        began, prices = working_time(), node.prices(self.network, master.rows, duals)
        found = self.pricer.price(prices, level, learn)
        bound = lagrangian_bound(self.network, prices, found)
        if level is EXACT:
            node.bound, now = max(node.bound, bound), working_time()
            pause = min(2 * max(now - self.began, 1.0), self.pricer.effort.left() / 2)
            self.bound_due = now + max(pause, 2 * (now - began))
        return found, Priced(duals, prices, bound)

    def _bound_in_passing(self, node: Node, master: Master) -> None:
        """Quick pricing gives no bound, so a run that may be cut short makes one now and then."""
        if self.pricer.effort.deadline < math.inf and working_time() > self.bound_due:
            self._price(node, master, node.duals, EXACT, learn=False)


def _best_of(found: Found, own: Prices) -> Routes:
    """Those that would improve the master at its `own` prices, each once."""
    costs = reduced_costs(found.routes, own)
    useful = np.flatnonzero(costs < NEGATIVE)
    marks = np.column_stack((found.costs, costs))[useful].round(7)
    stops = np.sort(found.routes.path[useful], axis=1)
    order = np.lexsort((*stops.T, *marks.T[::-1]))
    rows = np.hstack((marks, stops))[order]
    first = np.append(True, (rows[1:] != rows[:-1]).any(axis=1))[: len(order)]
    return found.routes[useful[order[first][:NEW_ROUTES]]]
