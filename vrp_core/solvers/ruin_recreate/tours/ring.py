"""One route as a ring of nodes, in which any stretch can be turned round, and turned back."""

from typing import NamedTuple

import numpy as np

from vrp_core.solvers.distances import ROWS_PER_BLOCK
from vrp_core.solvers.kernel.compiled import Array, signed, unsigned
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.space import Space, distance, lengths

NEAREST, OPEN_SIDES = 4, 3  # the partners of a node
MOST_TO_COMPARE = 2_000  # nodes; on a longer route, partners come from the stops' neighbours
MOST_TURNS = 10_000  # that can be turned back

STATUS = np.dtype(
    [(name, "i8") for name in ("turns", "waiting", "head")]
    + [(name, "f8") for name in ("temperature", "cooling", "rise", "above_best")]
)


class Ring(NamedTuple):
    """An open route has `nowhere` in it, and any arc to that but the depot's is `far`."""

    space: Space
    depot: int
    far: float
    partners: Array  # the nodes that each may be joined to
    spans: Array  # the lengths of those arcs
    order: Array
    place: Array  # of each node in `order`
    best: Array
    turns: Array  # the stretches turned round since the last kick, as first place and size
    queue: Array  # the nodes at which a chain may start
    queued: Array
    status: Array
    rng: Array


def new_ring(instance: Instance, nodes: Array, rng: Array) -> Ring:
    """`nodes` start with the depot, and every one of them is queued."""
    space, size = instance.space, len(instance.node)
    place, queued, status = np.zeros(size, np.uint32), np.zeros(size, bool), np.zeros(1, STATUS)
    place[nodes], queued[nodes], status["waiting"] = np.arange(len(nodes)), True, len(nodes)
    partners, spans = _partners(instance, nodes[nodes != space.nowhere])
    far = float(lengths(space, nodes[:-1], nodes[1:]).sum(dtype=float))
    order, best, queue = (nodes.astype(np.uint32) for _ in range(3))
    turns = np.zeros((MOST_TURNS, 2), np.int64)
    return Ring(
        space, int(nodes[0]), far, partners, spans, order, place, best, turns, queue, queued,
        status, rng,
    )  # fmt: skip


def _partners(instance: Instance, nodes: Array) -> tuple[Array, Array]:
    """The nearest few, and then the nearest that lie behind no other, which join clusters."""
    space, shape = instance.space, (len(instance.node), NEAREST + OPEN_SIDES)
    partners, spans = np.full(shape, nodes[0], np.uint32), np.full(shape, np.inf, np.float32)
    on_route = np.isin(np.arange(len(instance.node)), nodes)
    for first in range(0, len(nodes), ROWS_PER_BLOCK):
        block = nodes[first : first + ROWS_PER_BLOCK]
        pool = np.broadcast_to(nodes, (len(block), len(nodes)))
        if len(nodes) > MOST_TO_COMPARE:
            pool = instance.neighbours[block]
        apart, rows = lengths(space, block[:, None], pool), np.arange(len(block))
        apart[(pool == block[:, None]) | ~on_route[pool]] = np.inf
        in_sight = apart.copy()
        for rank in range(NEAREST + OPEN_SIDES):
            choice = (apart if rank < NEAREST else in_sight).argmin(axis=1)
            choice = np.where(np.isinf(in_sight[rows, choice]), apart.argmin(axis=1), choice)
            found = np.isfinite(span := apart[rows, choice])
            partner = np.where(found, pool[rows, choice], block)
            partners[block, rank], spans[block, rank] = partner, span
            in_sight[lengths(space, partner[:, None], pool) < in_sight] = np.inf
            apart[rows, choice] = in_sight[rows, choice] = np.inf
    return partners, spans


@inlined
def span(ring: Ring, one: int, other: int) -> float:
    if max(one, other) == ring.space.nowhere:
        return 0.0 if min(one, other) == ring.depot else ring.far
    return float(distance(ring.space, one, other))


@inlined
def beside(ring: Ring, node: int, forward: bool) -> int:
    place, size = ring.place[node] + (1 if forward else -1), len(ring.order)
    return signed(ring.order[place - size * (place == size) + size * (place < 0)])


@inlined
def between(ring: Ring, first: int, node: int, last: int, forward: bool) -> bool:
    start, place, end = ring.place[first], ring.place[node], ring.place[last]
    if not forward:
        start, end = end, start
    return bool((start <= place) + (place <= end) + (end < start) == 2)


@called
def turn(ring: Ring, outside: int, first: int, last: int) -> None:
    """Turn round the stretch from `first` to `last`, which leads away from `outside`."""
    if beside(ring, outside, True) != first:
        first, last = last, first
    start, count = signed(ring.place[first]), len(ring.order)
    size = ring.place[last] - start + 1
    size += count * (size <= 0)
    if 2 * size > count:  # turning the rest gives the same ring
        start, size = (start + size) % count, count - size
    status = ring.status[0]
    ring.turns[status.turns, 0], ring.turns[status.turns, 1] = start, size
    status.turns += 1
    _reverse(ring, start, size)


@called
def turn_back(ring: Ring, turns: int) -> None:
    """To where it stood after that many."""
    status = ring.status[0]
    while status.turns > turns:
        status.turns -= 1
        _reverse(ring, ring.turns[status.turns, 0], ring.turns[status.turns, 1])


@inlined
def _reverse(ring: Ring, start: int, size: int) -> None:
    order, count = ring.order, len(ring.order)
    end = (start + size - 1) % count
    for _ in range(size // 2):
        one, other = order[unsigned(start)], order[unsigned(end)]
        order[unsigned(start)], order[unsigned(end)] = other, one
        ring.place[other], ring.place[one] = start, end
        start, end = start + 1 if start + 1 < count else 0, end - 1 if end else count - 1
