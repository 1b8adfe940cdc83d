"""Pricing: the routes of least reduced cost, and the arcs that no cheaper plan can use."""

import math
from typing import NamedTuple

import numpy as np

from vrp_core.solvers.exact.effort import SLICE, Effort, TooMany
from vrp_core.solvers.exact.joins import Joins, join
from vrp_core.solvers.exact.labels import (
    BUCKETS,
    FULL,
    KEPT,
    PAUSED,
    WORK,
    Graph,
    Labels,
    grow,
    new_labels,
    rank,
    start_afresh,
    trace,
)
from vrp_core.solvers.exact.neighbourhoods import Neighbourhoods
from vrp_core.solvers.exact.network import SLACK, Network, Resources
from vrp_core.solvers.exact.routes import Routes
from vrp_core.solvers.exact.rows import Prices
from vrp_core.solvers.kernel.compiled import Array

MOST_LABELS = 1_000_000  # in each direction, at about 120 bytes
MOST_LEADING = 4_000  # at a stop
MOST_WORK = 3_000_000_000  # steps for one set of labels: some seconds
NEGATIVE = -1e-6  # a reduced cost that is worth a column


class Level(NamedTuple):
    """How hard to look."""

    arcs: int  # from each stop: the shortest, the lowest in price, and any that have served before
    beam: int
    turns: int


EXACT = Level(10**6, 10**9, 2**14)
LEVELS = Level(6, 1, 64), Level(6, 4, 128), Level(10**6, 3, 128), EXACT


class Found(NamedTuple):
    """Each route that there is visits a vertex whose `least` is at most its reduced cost.

    The same goes for `short`, for all but `most_long` routes of any plan. Both hold only at the
    level `EXACT`. At the others they are estimates.
    """

    routes: Routes
    costs: Array
    least: Array
    short: Array
    most_long: int


class Pricer:
    def __init__(self, network: Network, effort: Effort) -> None:
        self.network, self.effort = network, effort
        self.neighbourhoods = Neighbourhoods(network.cost[:-1])
        self.mirrors = [resources.mirrored() for resources in network.resources]
        self.symmetric = [
            resources.clock < 0 and np.array_equal(cost, cost.T)
            for cost, resources in zip(network.cost, network.resources, strict=False)
        ]
        self.middles = [0.5] * len(self.mirrors)  # as a share of the first resource
        self.shortness = np.argsort(np.argsort(network.cost, kind="stable"), kind="stable")
        self.served = np.zeros(network.cost.shape[1:], bool)
        room = network.vertices, min(MOST_LABELS, 20_000 * network.vertices), MOST_LEADING
        self.forward, self.backward = new_labels(*room), new_labels(*room)
        self.anything = np.zeros((0, BUCKETS))
        self.work = 0  # of the last exact pricing

    def price(self, prices: Prices, level: Level, learn: bool = True) -> Found:
        """Without `learn`, later calls go as if this had not been made."""
        routes, costs, work, most_long = Routes.of([]), [], 0, 0
        least, short = np.zeros((2, self.network.vertices))
        for base in range(len(self.mirrors)):
            graph, _, back, middle = self._halves(base, prices, level)
            joins = self._join(graph, back, middle, 0.0, any_will_do=False)
            least = np.minimum(least, np.minimum(joins.cost.min(axis=1), joins.cost[0]))
            short = np.minimum(short, joins.cost[:, 0])
            most_long = max(most_long, self._most_past(base, middle))
            tails, heads = _best_arcs(joins.cost)
            costs.append(joins.cost[tails, heads])
            fronts = trace(self.forward.paths, joins.front[tails, heads])[:, ::-1]
            paths = np.hstack((fronts, trace(back.paths, joins.back[tails, heads])))
            routes += as_routes(base, paths)
            work += self.forward.tally[WORK] + back.tally[WORK] * (back is not self.forward)
            if learn and level is EXACT and back is not self.forward:
                lead = np.log(self.forward.tally[KEPT] / back.tally[KEPT])
                self.middles[base] -= float(np.clip(lead / 30, -0.05, 0.05))
        least[0] = 0.0
        if learn and level.arcs == EXACT.arcs:
            self.served[routes.path[:, :-1], routes.path[:, 1:]] = True
            self.work = work if level is EXACT else self.work
        return Found(routes, np.concatenate(costs), least, short, most_long)

    def within(self, base: int, prices: Prices, gap: float) -> tuple[Array, Labels]:
        """The arcs of all routes with a reduced cost below `gap`, and labels for all their ends."""
        graph, mirror, back, middle = self._halves(base, prices, EXACT)
        most = gap - back.arriving
        # The backward labels stopped in the middle, and say nothing of longer ends.
        known = (graph.horizon[0] - middle) * graph.buckets_per_unit
        most[:, max(int(known) - 1, 0) :] = np.inf
        self._grow(graph, self.forward, np.inf, EXACT, most)
        if back is not self.forward:
            self._grow(mirror, back, np.inf, EXACT, gap - self.forward.arriving)
        usable = self._join(graph, back, -np.inf, gap, any_will_do=True).front >= 0
        return usable | usable.T if self.symmetric[base] else usable, back

    def graph(
        self, resources: Resources, price: Array, prices: Prices, arcs: Array, turns: int
    ) -> Graph:
        use, earliest, latest, horizon, _ = resources
        arcs = arcs & np.isfinite(price)
        arcs[0, 0] = False
        heads = np.argsort(~arcs, axis=1, kind="stable").astype(np.uint32)
        slack, span = SLACK * horizon, latest[0, 0] - earliest[0, 0]
        # Buckets serve both directions, so each direction's clock is made to start at zero.
        shift = earliest[0]
        return Graph(
            price=np.ascontiguousarray(price),
            heads=np.ascontiguousarray(heads),
            degree=arcs.sum(axis=1),
            use=use,
            earliest=earliest - shift,
            latest=latest - shift + slack,
            horizon=latest[0] - shift + slack,
            buckets_per_unit=BUCKETS / (span or 1.0),
            turns_per_unit=turns / (span or 1.0),
            neighbours=self.neighbourhoods.members,
            bit=self.neighbourhoods.bit,
            penalties=prices.penalties,
        )

    def _most_past(self, base: int, middle: float) -> int:
        """How many routes of a plan can each use more of the first resource than `middle`."""
        own, others = self.network.resources[base], self.network.resources
        alike = all(
            o.clock and np.array_equal(o.earliest[:, 0], own.earliest[:, 0]) for o in others
        )
        if not alike or middle <= 0:
            return self.network.most_routes
        return math.ceil(2 * math.fsum(own.earliest[:, 0]) / middle)

    def _halves(
        self, base: int, prices: Prices, level: Level
    ) -> tuple[Graph, Graph, Labels, float]:
        """Grow labels from both ends to the middle. Symmetric costs need only one set."""
        price, arcs = prices.arcs[base], np.ones(prices.arcs[base].shape, bool)
        if level.arcs < len(price) - 1:
            dearest = np.partition(price, level.arcs, axis=1)[:, level.arcs, None]
            arcs = (price < dearest) | (self.shortness[base] <= level.arcs) | self.served
            arcs[0], arcs[:, 0] = True, True
        graph = mirror = self.graph(self.network.resources[base], price, prices, arcs, level.turns)
        whole, margin = graph.horizon[0], 1e-9 * self.network.resources[base].horizon[0]
        middle = self.middles[base] * whole
        self._grow(graph, self.forward, middle + margin, level, self.anything)
        if self.symmetric[base]:
            return graph, mirror, self.forward, middle
        mirror = self.graph(self.mirrors[base], price.T, prices, arcs.T, level.turns)
        self._grow(mirror, self.backward, whole - middle + margin, level, self.anything)
        return graph, mirror, self.backward, middle

    def _grow(self, graph: Graph, labels: Labels, until: float, level: Level, most: Array) -> None:
        start_afresh(labels)
        while (status := grow(graph, labels, until, level.beam, most, SLICE)) == PAUSED:
            self.effort.check()
            if labels.tally[WORK] > MOST_WORK:
                raise TooMany
        if status == FULL:
            raise TooMany
        rank(labels)

    def _join(
        self, graph: Graph, back: Labels, middle: float, ceiling: float, any_will_do: bool
    ) -> Joins:
        shape, tail = graph.price.shape, 0
        joins = Joins(np.full(shape, ceiling), *np.full((2, *shape), -1, np.int32))
        while tail < len(graph.price):
            self.effort.check()
            tail = join(graph, self.forward, back, joins, middle, ceiling, any_will_do, tail, SLICE)
        return joins


def as_routes(base: int, paths: Array) -> Routes:
    """From rows of stops, with zeros anywhere among them."""
    packed = np.take_along_axis(paths, np.argsort(paths == 0, axis=1, kind="stable"), axis=1)
    path = np.zeros((len(paths), paths.shape[1] + 2), np.int16)
    path[:, 1:-1] = packed
    return Routes(np.full(len(paths), base, np.int32), path)


def _best_arcs(cost: Array) -> tuple[Array, Array]:
    """A few from each tail, so that the routes differ."""
    tails, heads = np.nonzero(cost < NEGATIVE)
    order = np.lexsort((cost[tails, heads], tails))
    place = np.arange(len(tails)) - np.searchsorted(tails, tails)
    chosen = order[(place < 2) | (tails == 0)]
    return tails[chosen], heads[chosen]
