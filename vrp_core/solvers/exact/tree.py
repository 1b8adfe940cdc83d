"""The search: tighten the node with the lowest bound until it closes, or else split it."""

import heapq
import math
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from vrp_core.solvers.exact.branching import best_split, fleet_split
from vrp_core.solvers.exact.cuts import capacity_cut, capacity_cuts, subset_rows
from vrp_core.solvers.exact.effort import Effort, Halt, TooMany
from vrp_core.solvers.exact.enumeration import list_routes, reduced_costs
from vrp_core.solvers.exact.generation import Generation, Priced
from vrp_core.solvers.exact.labels import WORDS
from vrp_core.solvers.exact.master import Master, Saved, Solution
from vrp_core.solvers.exact.network import Network
from vrp_core.solvers.exact.node import TOLERANCE, Best, Node
from vrp_core.solvers.exact.pricing import Pricer
from vrp_core.solvers.exact.routes import LEFT_OUT, Routes
from vrp_core.solvers.exact.rows import Row, SubsetRow
from vrp_core.solvers.kernel.compiled import Array

SCALE = 1e5  # what the first plan is made to cost, so that tolerances mean the same everywhere
MOST_PATHS = 1_000_000  # while routes are listed, at about 120 bytes
MOST_OPEN_BYTES = 500e6  # in the nodes that wait
HARD_PRICING = 150_000_000  # steps, beyond which no more subset rows are added
PROGRESS = 0.03  # of the gap; a round of cuts that closes less has stalled
STALLS = 3
FLEET_FIRST = 0.02  # of the cost; with a wider gap, vehicles are settled before cuts
SUBSET_ROWS, SUBSET_ROWS_IF_LISTED = 40, 60  # in a round
OPENING = 0.85  # of the gap; once a round leaves more, the opening is over
WORTH_PROVING = 0.2  # of the gap; a smaller rise in the master's value waits for its proof
WIDEST_GAP = 0.2  # of a route's cost; beyond that, hardly an arc can be closed
EASY_PRICING = 1_000_000  # steps, within which that is tried all the same


class Outcome(NamedTuple):
    bound: float
    proven: bool
    routes: Routes  # the best plan


def search(
    network: Network, cost: float, routes: Routes, effort: Effort, accepts: Callable[[Routes], bool]
) -> Outcome:
    """Prove that no plan is cheaper than those `routes` at that `cost`, or find the cheapest."""
    if cost <= 0:
        return Outcome(0.0, True, routes)
    unit = cost / SCALE
    dear = network.cost > cost * (1 + TOLERANCE)
    scaled = np.where(dear, np.inf, network.cost / unit)
    best = Best(replace(network, cost=scaled, step=network.step / unit), SCALE, routes, accepts)
    bound = _Tree(best, effort).lowest_bound()
    if bound >= best.cutoff:
        least = cost if best.routes is routes else math.fsum(network.cost_of(best.routes))
        return Outcome(least, True, best.routes)
    bound = max(bound - TOLERANCE * best.cost, 0.0) * unit
    if network.step:
        bound = math.ceil(bound / network.step) * network.step
    return Outcome(bound, False, best.routes)


class _Tree:
    def __init__(self, best: Best, effort: Effort) -> None:
        self.best, self.network, self.effort = best, best.network, effort
        self.pricer = Pricer(self.network, effort)
        self.generation = Generation(self.pricer, best)
        self.nodes = self.rounds = 0
        self.most_subset_rows = 64 * WORDS

    def lowest_bound(self) -> float:
        root, numbers, stuck = _root(self.best), count(1), math.inf
        waiting = [(root.bound, 0, root)]
        while waiting and waiting[0][0] < self.best.cutoff and self.nodes < self.effort.nodes:
            node = heapq.heappop(waiting)[2]
            self.nodes += 1
            try:
                children = self._work_on(node)
            except (Halt, TooMany):
                stuck = min(stuck, node.bound)
                break
            if not children:
                stuck = min(stuck, node.bound)
            for child in children:
                heapq.heappush(waiting, (child.bound, -next(numbers), child))
            if sum(_bytes(each) for *_, each in waiting) > MOST_OPEN_BYTES:
                break
        return min(stuck, waiting[0][0] if waiting else math.inf)

    def _work_on(self, node: Node) -> list[Node]:
        """Raise the node's bound. Returns its two halves, unless it is closed."""
        self.effort.check()
        master = Master(self.network, node.saved, self.best.cost, self.effort)
        if node.branch:
            self._add_rows(node, master, [node.branch])
        else:
            self._open(node, master)
        stalls, gap = 0, math.inf
        while stalls < 5 * STALLS:
            ending = stalls >= STALLS or self.rounds >= self.effort.rounds
            solution, priced = self._generate(node, master, self._worth_proving(node, ending))
            if node.bound >= self.best.cutoff:
                break
            if self.rounds >= self.effort.rounds:
                raise Halt
            self.rounds += 1
            before, gap = gap, self.best.cutoff - solution.value
            stalls += gap > (1 - PROGRESS) * before
            wide = priced and gap > FLEET_FIRST * self.best.cost and self.nodes < self.effort.nodes
            if wide and (split := fleet_split(master, solution, self.best.cost)):
                return _halves(node, master, split)
            if priced and self._narrow(node, master, priced, last_chance=ending):
                master, stalls = self._master_for_list(node, master, priced), 0
            elif ending and self.nodes >= self.effort.nodes:
                break
            elif ending and (split := best_split(master, solution, self.best.cost)):
                return _halves(node, master, split)
            elif not self._cut(node, master, solution, dear=True):
                stalls = max(stalls + 1, STALLS)
        return []

    def _open(self, root: Node, master: Master) -> None:
        """Exact pricing is slow at first, so it waits until capacity cuts have stalled."""
        gap = math.inf
        while True:
            solution, _ = self._generate(root, master, worth_proving=math.inf)
            before, gap = gap, self.best.cutoff - solution.value
            if not 0 < gap < OPENING * before or not self._cut(root, master, solution, dear=False):
                return

    def _worth_proving(self, node: Node, ending: bool) -> float:
        return -math.inf if ending else node.bound + WORTH_PROVING * (self.best.cutoff - node.bound)

    def _generate(
        self, node: Node, master: Master, worth_proving: float
    ) -> tuple[Solution, Priced | None]:
        """Where labels are too many, settle for a weaker bound."""
        while True:
            try:
                return self.generation.run(node, master, worth_proving)
            except TooMany:
                if len(subsets := master.rows.subsets):
                    self.most_subset_rows = len(subsets) // 2
                    kept = ~np.isin(np.arange(len(node.duals)), subsets[self.most_subset_rows :])
                    self._keep_rows(node, master, kept)
                elif not self.pricer.neighbourhoods.shrink():
                    raise

    def _cut(self, node: Node, master: Master, solution: Solution, dear: bool) -> bool:
        """Rule out the solution, if a way is found. The `dear` ways make pricing harder."""
        network, labelling = self.network, node.listed is None
        idle = np.array([False] * (network.vertices - 1) + [r.is_cut for r in master.rows.all])
        idle &= np.abs(solution.duals) < 1e-9
        idle[: network.vertices + len(network.rows)] = False  # the cut on all stops stays
        dear = dear and not (labelling and self.pricer.work > HARD_PRICING)
        neighbourhoods = self.pricer.neighbourhoods
        grown = labelling and dear and neighbourhoods.forbid_circles(solution.routes)
        cuts: list[Row] = [*capacity_cuts(network, solution)]
        if dear:
            room = self.most_subset_rows - int((~idle[master.rows.subsets]).sum())
            most = min(room, SUBSET_ROWS) if labelling else SUBSET_ROWS_IF_LISTED
            cuts += subset_rows(network, solution, most, forget=labelling)
        allowed = neighbourhoods.allow(master.routes)
        if not cuts and not grown and allowed.all():
            return False
        self._keep_rows(node, master, ~idle)
        master.keep_routes(allowed)
        self._add_rows(node, master, cuts)
        return True

    def _narrow(self, node: Node, master: Master, priced: Priced, last_chance: bool) -> bool:
        """Drop the arcs or routes that would take a plan past the cutoff, and try to list the rest.

        Says whether they are newly listed.
        """
        gap = self.best.cost * TOLERANCE + self.best.cutoff - priced.bound
        if node.listed is not None:
            node.listed = node.listed[reduced_costs(node.listed, priced.prices) < gap]
            master.keep_routes(reduced_costs(master.routes, priced.prices) < gap)
            return False
        wide = gap > WIDEST_GAP * self.best.cost / len(self.best.routes)
        too_soon = gap > (0.95 if last_chance else 0.8) * node.narrowed_at
        if too_soon or self.pricer.work > (EASY_PRICING if wide else HARD_PRICING):
            return False
        node.narrowed_at, node.arcs = gap, node.arcs.copy()
        hopeful = gap < (0.9 if last_chance else 0.6) * node.listing_failed_at
        listed, bases = Routes.of([]) if hopeful else None, len(self.network.resources)
        room = min(MOST_PATHS if last_chance else MOST_PATHS // 4, 100 * 4**self.network.vertices)
        for base in range(bases):
            try:
                usable, back = self.pricer.within(base, priced.prices, gap)
                usable[0, 0] = True
                node.arcs[base] &= usable
                priced.prices.arcs[base, ~usable] = np.inf
                if listed is not None:
                    known = priced.prices, master.rows, back
                    listed += list_routes(self.pricer, base, *known, gap, room)
                    if len(listed) > room:
                        raise TooMany
            except TooMany:
                listed, node.listing_failed_at = None, gap
        node.listed = listed
        master.keep_routes(np.asarray(master.routes.along(node.arcs).all(axis=1)))
        return listed is not None

    def _master_for_list(self, node: Node, master: Master, priced: Priced) -> Master:
        """Without labels, subset rows can have all the memory there is."""
        assert node.listed is not None
        everywhere = np.arange(self.network.vertices) > 0
        rows = [
            replace(row, memory=everywhere) if isinstance(row, SubsetRow) else row
            for row in master.rows.all
        ]
        order = np.argsort(reduced_costs(node.listed, priced.prices), kind="stable")
        routes = self.network.omissions + node.listed[order[: 4 * len(node.duals)]]
        return Master(self.network, Saved(rows, routes), self.best.cost, self.effort)

    def _add_rows(self, node: Node, master: Master, rows: list[Row]) -> None:
        master.add_rows(rows)
        node.duals = np.append(node.duals, np.zeros(len(rows)))

    def _keep_rows(self, node: Node, master: Master, kept: Array) -> None:
        master.keep_rows(kept)
        node.duals = node.duals[kept]


def _halves(node: Node, master: Master, split: tuple[Row, ...]) -> list[Node]:
    saved = master.save()
    return [replace(node, saved=saved, branch=row) for row in split]


def _root(best: Best) -> Node:
    network, stops = best.network, np.arange(best.network.vertices) > 0
    rows = [*network.rows, capacity_cut(network, stops)]
    driven = best.routes[best.routes.base != LEFT_OUT]
    routes = network.omissions + driven[np.isfinite(network.cost_of(driven))]
    duals = np.append(_first_prices(best), np.zeros(len(rows)))
    ways_in = network.cost[:, :, 1:].min(axis=(0, 1))
    return Node(math.fsum(ways_in), Saved(rows, routes), None, duals, np.isfinite(network.cost))


def _first_prices(best: Best) -> Array:
    """A guess: a stop pays for its short arcs, and for its share of the way there and back."""
    least = np.minimum(best.network.cost[:-1].min(axis=0), best.cost)
    local = np.sort(np.minimum(least, least.T)[1:], axis=1)[:, :3].mean(axis=1)
    far = (best.network.sizes.max(axis=0) * (least[0] + least[:, 0]))[1:]
    shares = far + local * max(best.cost - far.sum(), 0.1 * best.cost) / (local.sum() or 1.0)
    return np.asarray(0.95 * best.cost * shares / (shares.sum() or 1.0))


def _bytes(node: Node) -> int:
    listed = 0 if node.listed is None else node.listed.path.nbytes
    return int(node.arcs.nbytes + node.saved.routes.path.nbytes + listed + 1000 * len(node.duals))
