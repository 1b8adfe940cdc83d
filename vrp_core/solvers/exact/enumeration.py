"""Enumeration: list every route that could be in a cheaper plan, and from then on use the list.

Such a route's reduced cost is below the gap between the bound and the best plan. Paths grow one
stop at a time, for as long as some backward label could end them within that. Of two that have the
same stops and end at the same one, the dearer is dropped unless it is earlier.
"""

from typing import NamedTuple

import numpy as np

from vrp_core.solvers.exact.effort import SLICE, TooMany
from vrp_core.solvers.exact.joins import best_end, may_end
from vrp_core.solvers.exact.labels import (
    DONE,
    FULL,
    MADE,
    PAUSED,
    WAITING,
    WORK,
    Graph,
    Labels,
    Paths,
    arrive,
    due,
    new_paths,
    trace,
    travel,
)
from vrp_core.solvers.exact.pricing import NEGATIVE, Found, Pricer, as_routes
from vrp_core.solvers.exact.routes import Routes
from vrp_core.solvers.exact.rows import Entries, Penalties, Prices, Rows
from vrp_core.solvers.kernel.compiled import Array, lean_kernel
from vrp_core.solvers.kernel.references import inlined, reference

MOST_BRANCHES = 39  # whose entries, 0 to 2 each, fit in one word
ROUTES_AT_A_TIME = 150


class Listing(NamedTuple):
    paths: Paths
    real_cost: Array
    key: Array  # its entries into the sets that were branched on, and then its stops as bits
    table: Array  # paths by a hash of key and vertex
    arc_cost: Array
    arc_key: Array
    clock: int
    tally: Array


def list_routes(
    pricer: Pricer, base: int, prices: Prices, rows: Rows, back: Labels, gap: float, room: int
) -> Routes:
    """`back` comes from `pricer.within`. More paths than `room` are `TooMany`."""
    network, price = pricer.network, prices.arcs[base]
    graph = pricer.graph(network.resources[base], price, prices, np.isfinite(price), turns=0)
    listing = Listing(
        paths=new_paths(room),
        real_cost=np.zeros(room),
        key=np.zeros((room, 2 + network.vertices // 64), int),
        table=np.zeros(2 << room.bit_length(), np.int32),
        arc_cost=network.cost[base],
        arc_key=_branch_keys(rows),
        clock=network.resources[base].clock,
        tally=np.zeros(2, int),
    )
    for part in listing.paths:
        part[0] = 0
    listing.tally[MADE] = 1
    while (status := _extend_all(graph, back, listing, gap, SLICE)) == PAUSED:
        pricer.effort.check()
    if status == FULL:
        raise TooMany
    ends = np.flatnonzero(listing.paths.vertex[: listing.tally[MADE]] == 0)[1:]
    return as_routes(base, trace(listing.paths, ends)[:, ::-1])


def inspect(listed: Routes, prices: Prices) -> Found:
    """Pricing, once the routes are listed."""
    costs, least = reduced_costs(listed, prices), np.zeros(prices.arcs.shape[1])
    negative = np.flatnonzero(costs < 0)
    np.minimum.at(least, listed.path[negative, 1], costs[negative])
    best = negative[np.argsort(costs[negative], kind="stable")[:ROUTES_AT_A_TIME]]
    best = best[costs[best] < NEGATIVE]
    return Found(listed[best], costs[best], least, least, 0)


def reduced_costs(routes: Routes, prices: Prices) -> Array:
    costs = np.zeros(len(routes))
    _add_up(routes.base, routes.path, prices.arcs, prices.penalties, costs)
    return costs


def _branch_keys(rows: Rows) -> Array:
    """A path stands in for another only if every branch on a pair counts the two alike."""
    pairs = [row.members for row in rows.all if isinstance(row, Entries) and not row.is_cut]
    if len(pairs) > MOST_BRANCHES:
        raise TooMany
    keys = np.zeros((rows.vertices, rows.vertices), int)
    for members in pairs:
        keys = 3 * keys + np.outer(~members, members)
    return keys


@lean_kernel
def _add_up(base: Array, path: Array, arcs: Array, penalties: Penalties, costs: Array) -> None:
    rows = reference(penalties)
    for route in range(len(base)):
        cost, legs = arcs[base[route], 0, path[route, 1]], 1
        while path[route, legs]:
            cost += arcs[base[route], path[route, legs], path[route, legs + 1]]
            legs += 1
        for word in range(rows.members.shape[1]):
            odd = 0
            for place in range(1, legs):
                stop = path[route, place]
                odd &= rows.memory[stop, word]
                cost += due(rows, word, odd & rows.members[stop, word])
                odd ^= rows.members[stop, word]
        costs[route] = cost


@lean_kernel
def _extend_all(whole_graph: Graph, backs: Labels, whole: Listing, gap: float, steps: int) -> int:
    """Shortest first, so that a path has met all of its rivals before it is extended."""
    graph, back, listing = reference(whole_graph), reference(backs), reference(whole)
    paths, tally, pause = listing.paths, listing.tally, back.tally[WORK] + steps
    while tally[WAITING] < tally[MADE]:
        path = tally[WAITING]
        tail = paths.vertex[path]
        if back.tally[WORK] > pause:
            return PAUSED
        if tally[MADE] + graph.degree[tail] >= len(paths.cost):
            return FULL
        tally[WAITING] += 1
        back.tally[WORK] += 4 * graph.degree[tail]
        for arc in range(graph.degree[tail] if tail or not path else 0):
            head = graph.heads[tail, arc]
            if _has(listing, path, head) or not may_end(graph, paths, path, back, head, gap):
                continue
            barred = 0
            for place in range(graph.neighbours.shape[1]):
                barred |= _has(listing, path, graph.neighbours[head, place]) << place
            can_end = best_end(graph, paths, path, back, head, barred, gap, True)[1] >= 0
            if can_end and travel(graph, paths, path, head, tally[MADE]):
                _enter(graph, listing, path, head)
    return DONE


@inlined
def _has(listing: Listing, path: int, stop: int) -> int:
    return int(listing.key[path, 1 + (stop >> 6)] >> (stop & 63) & 1)


@inlined
def _enter(graph: Graph, listing: Listing, path: int, head: int) -> None:
    """Add the path that goes on to `head`, or let it take the place of one that it beats."""
    paths, key, new = listing.paths, listing.key, listing.tally[MADE]
    tail, digest = paths.vertex[path], head
    real_cost = listing.real_cost[path] + listing.arc_cost[tail, head]
    for word in range(key.shape[1]):
        key[new, word] = key[path, word]
    key[new, 0] += listing.arc_key[tail, head]
    key[new, 1 + (head >> 6)] |= (head > 0) << (head & 63)
    for word in range(key.shape[1]):
        digest = (digest ^ key[new, word]) * 0x2545F4914F6CDD1D
        digest ^= digest >> 29
    slot, place = (digest * 0x2545F4914F6CDD1D >> 32) & (len(listing.table) - 1), new
    while place == new and listing.table[slot]:
        other = listing.table[slot]
        alike = paths.vertex[other] == head
        for word in range(key.shape[1]):
            alike &= key[other, word] == key[new, word]
        if alike:
            timed = head and listing.clock >= 0
            later = (
                paths.used[new, listing.clock] - paths.used[other, listing.clock] if timed else 0
            )
            if real_cost >= listing.real_cost[other] and later >= 0:
                return
            if real_cost <= listing.real_cost[other] and later <= 0:
                place = other
        slot = (slot + 1) & (len(listing.table) - 1)
    if place == new:
        listing.table[slot] = new
        listing.tally[MADE] += 1
    travel(graph, paths, path, head, place)
    arrive(graph, paths, path, head, place)
    listing.real_cost[place] = real_cost
