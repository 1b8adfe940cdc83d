"""Cuts: rows that every plan keeps, and that a mix of routes may break.

A capacity cut says that a set of stops is entered by as many vehicles as its load needs. A stop
that is left out counts as an entry, since it spares at most one vehicle. A subset-row cut says that
of three stops, at most one route visits two (Jepsen, Petersen, Spoorendonk and Pisinger 2008).
Those make pricing harder, so they get no more memory than it takes to cut (Pecin et al. 2017).
"""

from collections.abc import Iterator

import numpy as np

from vrp_core.solvers.exact.master import Solution
from vrp_core.solvers.exact.network import Network
from vrp_core.solvers.exact.rows import AT_LEAST, AT_MOST, Entries, SubsetRow
from vrp_core.solvers.kernel.compiled import Array

LEAST_VIOLATION = 0.02
MOST_CAPACITY_CUTS = 40  # in a round
MOST_SEEDS = 200
MOST_TRIPLES = 30_000  # that are weighed in a round
CUTS_AT_A_STOP = 4  # in a round, so that they are spread out


def capacity_cut(network: Network, members: Array) -> Entries:
    needed = _vehicles(network.sizes[:, members].sum(axis=1))
    return Entries(AT_LEAST, float(needed), True, members)


def capacity_cuts(network: Network, solution: Solution) -> list[Entries]:
    traffic = solution.routes.traffic(solution.shares, network.vertices)
    found = {
        members.tobytes(): (violation, members)
        for greed in (0.0, 1.0)
        for violation, members in _grown_sets(network, traffic, greed)
        if violation > LEAST_VIOLATION
    }
    chosen: list[Array] = []
    for _, members in sorted(found.values(), key=lambda pair: -pair[0]):
        unlike = all((members ^ other).sum() > 0.2 * members.sum() for other in chosen)
        if unlike and len(chosen) < MOST_CAPACITY_CUTS:
            chosen.append(members)
    return [capacity_cut(network, members) for members in chosen]


def _vehicles(sizes: Array) -> Array:
    return np.asarray(np.maximum(np.ceil(sizes.max(axis=0) - 1e-7), 1))


def _grown_sets(network: Network, traffic: Array, greed: float) -> Iterator[tuple[float, Array]]:
    """From each seed, add the most strongly tied stop again and again; `greed` favours large ones.

    Yields the most violated set on the way, and the most violated of their complements.
    """
    stops, sizes = network.vertices - 1, network.sizes
    seeds = np.arange(1, stops + 1)[:: -(-stops // MOST_SEEDS)]
    each, added = np.arange(len(seeds)), seeds
    pull, turn = np.zeros((len(seeds), stops + 1)), np.full((len(seeds), stops + 1), stops)
    entries, homeward = np.zeros(len(seeds)), np.zeros(len(seeds))
    held, violations = np.zeros((2, len(seeds))), np.zeros((2, stops, len(seeds)))
    liking = greed * sizes[0] + 1e-6 * traffic[0]
    pull[:, 0] = -np.inf
    for step in range(stops):
        entries += 1 - pull[each, added]
        held += sizes[:, added]
        homeward += traffic[0, added]
        pull += traffic[added]
        pull[each, added], turn[each, added] = -np.inf, step
        violations[0, step] = _vehicles(held) - entries
        if step + 1 < stops:
            others = entries - homeward + traffic[0].sum() / 2
            violations[1, step] = _vehicles(sizes.sum(axis=1)[:, None] - held) - others
        added = (pull + liking * (pull > 0)).argmax(axis=1)
    for complement, table in enumerate(violations):
        for seed, step in enumerate(table.round(6).argmax(axis=0)):
            members = (turn[seed] <= step) ^ bool(complement)
            members[0] = False
            yield table[step, seed], members


def subset_rows(network: Network, solution: Solution, most: int, forget: bool) -> list[SubsetRow]:
    fractional = solution.shares < 1 - 1e-6
    routes, shares = solution.routes[fractional], solution.shares[fractional]
    visits = routes.visits(network.vertices).T.astype(np.int8)
    triples = _likely_triples(visits, shares)
    pairs = visits[triples].sum(axis=1, dtype=np.int8) // 2
    violations = (pairs * shares).sum(axis=1).round(6) - 1
    cuts: list[SubsetRow] = []
    uses, paths = [0] * network.vertices, [stops for _, stops in routes.listed()]
    for number in np.argsort(-violations, kind="stable"):
        if violations[number] < LEAST_VIOLATION or len(cuts) >= most:
            break
        triple = triples[number].tolist()
        if all(uses[stop] < CUTS_AT_A_STOP for stop in triple):
            members, memory = np.zeros(network.vertices, bool), np.arange(network.vertices) > 0
            for stop in triple:
                members[stop], uses[stop] = True, uses[stop] + 1
            if forget:
                memory = _memory(members, [paths[n] for n in np.flatnonzero(pairs[number])])
            cuts.append(SubsetRow(AT_MOST, 1.0, True, members, memory))
    return cuts


def _likely_triples(visits: Array, shares: Array) -> Array:
    """Those whose three pairs share more than one route between them."""
    together = np.zeros((len(visits), len(visits)))
    for route, share in zip(visits.T, shares, strict=True):
        stops = np.flatnonzero(route)[1:]
        together[np.ix_(stops, stops)] += share * np.outer(route[stops], route[stops])
    together[together > 1 - 1e-6] = -np.inf  # two that always ride together cannot be split
    found = [np.zeros((0, 3), int)]
    for first in range(1, len(visits)):
        later = first + 1 + np.flatnonzero(together[first, first + 1 :] > 0)
        ties = together[first, later]
        sums = np.add.outer(ties, ties) + together[np.ix_(later, later)]
        second, third = np.nonzero(np.triu(sums > 1 + LEAST_VIOLATION, 1))
        found.append(np.column_stack((np.full(len(second), first), later[second], later[third])))
    triples = np.concatenate(found)
    return triples[:: max(1, -(-len(triples) // MOST_TRIPLES))]


def _memory(members: Array, paths: list[list[int]]) -> Array:
    """The members, and what these paths visit between the two visits of each pair."""
    memory = members.copy()
    for stops in paths:
        places = [place for place, stop in enumerate(stops) if members[stop]]
        if len(places) == 3 and places[2] - places[1] < places[1] - places[0]:
            places = places[1:]
        for first, second in zip(places[::2], places[1::2], strict=False):
            memory[stops[first:second]] = True
    return memory
