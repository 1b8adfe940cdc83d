"""The kernel: chains of exchanges that shorten a ring, and kicks that let them start again.

A chain is Lin and Kernighan's (1973), with Helsgaun's (2000) links of three arcs. The kick is the
double bridge of Martin, Otto and Felten (1991), among near nodes, and is judged by annealing.
"""

import math
from typing import NamedTuple

from vrp_core.solvers.kernel.compiled import signed
from vrp_core.solvers.kernel.references import called, inlined, large_kernel, reference
from vrp_core.solvers.kernel.rng import below, uniform
from vrp_core.solvers.ruin_recreate.tours.ring import (
    MOST_TURNS,
    Ring,
    beside,
    between,
    span,
    turn,
    turn_back,
)

LONGEST_CHAIN = 6  # links
WALK = 30  # steps from partner to partner, between the cuts of a kick
TIE = 1e-12  # of the route's length


class Link(NamedTuple):
    """Arcs t1-t2, t3-t4 and t5-t6 give way to t2-t3, t4-t5 and t6-t1. For two arcs, t6 is t4."""

    gain: float  # before paying for t6-t1
    t3: int
    t4: int
    t5: int
    t6: int


@large_kernel
def shorten(bundle: Ring, iterations: int) -> None:
    """An iteration tries the chains from one node. When none is waiting, there is a kick."""
    ring = reference(bundle)
    status = ring.status[0]
    for _ in range(iterations):
        if not status.waiting:
            _judge(ring)
            _kick(ring)
        else:
            node = _next_in_queue(ring)
            if not _chain(ring, node, beside(ring, node, True)):
                _chain(ring, node, beside(ring, node, False))
        if status.turns > MOST_TURNS // 2:
            _judge(ring)
        status.temperature *= status.cooling


@called
def _judge(ring: Ring) -> None:
    """Keep all that was done since the last kick, or undo it."""
    status = ring.status[0]
    if status.rise > -status.temperature * math.log(1.0 - uniform(ring.rng)):
        turn_back(ring, 0)
    else:
        status.above_best += status.rise
        if status.above_best < -TIE * ring.far:
            status.above_best = 0.0
            for place in range(len(ring.order)):
                ring.best[place] = ring.order[place]
    status.rise, status.turns = 0.0, 0


@called
def _chain(ring: Ring, t1: int, t2: int) -> bool:
    """Take the most promising link again and again, until closing the ring gains, or undo all."""
    status, gain = ring.status[0], span(ring, t1, t2)
    before, joined = status.turns, -1
    for _ in range(LONGEST_CHAIN):
        link = _best_link(ring, t1, t2, gain, joined)
        if link.t3 < 0:
            break
        _exchange(ring, t1, t2, link)
        gain = link.gain
        if gain - span(ring, link.t6, t1) > TIE * ring.far:
            status.rise -= gain - span(ring, link.t6, t1)
            for node in (t1, t2, link.t3, link.t4, link.t5, link.t6):
                _enqueue(ring, node)
            return True
        t2, joined = link.t6, link.t4
    turn_back(ring, before)
    return False


@inlined
def _best_link(ring: Ring, t1: int, t2: int, gain: float, joined: int) -> Link:
    """The first that closes with a gain, or else the one that leaves the most in hand."""
    onward, least, best = beside(ring, t1, True) == t2, TIE * ring.far, Link(0.0, -1, -1, -1, -1)
    for rank in range(ring.partners.shape[1]):
        t3, gain1 = signed(ring.partners[t2, rank]), gain - ring.spans[t2, rank]
        if gain1 <= 0 or t3 == t1 or t3 == beside(ring, t2, onward):
            continue
        for loop in (False, True):  # whether t2 to t3 closes on itself, and must be cut open
            t4 = beside(ring, t3, onward == loop)
            gain2 = gain1 + span(ring, t3, t4)
            if not loop and gain2 - span(ring, t4, t1) > least:
                return Link(gain2, t3, t4, t4, t4)
            for other in range(ring.partners.shape[1]):
                t5, gain3 = signed(ring.partners[t4, other]), gain2 - ring.spans[t4, other]
                if gain3 <= 0 or t5 in (t1, t3, beside(ring, t4, onward == loop)):
                    continue
                inside = between(ring, t2, t5, t3, onward)
                for side in range(2 * inside if loop else 1):
                    t6 = beside(ring, t5, onward == (side == 0 and inside))
                    gain4 = gain3 + span(ring, t5, t6)
                    if t6 != t1 and gain4 - span(ring, t6, t1) > least:
                        return Link(gain4, t3, t4, t5, t6)
                    if t6 != t1 and gain4 > best.gain and t5 != joined and t6 != joined:
                        best = Link(gain4, t3, t4, t5, t6)
    return best


@inlined
def _exchange(ring: Ring, t1: int, t2: int, link: Link) -> None:
    _, t3, t4, t5, t6 = link
    onward = beside(ring, t1, True) == t2
    if beside(ring, t3, onward) != t4:
        turn(ring, t1, t2, t4)
        if t6 != t4:
            turn(ring, t1, t4, t6)
    elif beside(ring, t5, onward) == t6:  # two stretches change places
        turn(ring, t1, t2, t3)
        turn(ring, t1, t3, t6)
        turn(ring, t3, t5, t2)
    else:
        turn(ring, t1, t2, t6)
        turn(ring, t2, t5, t3)


@called
def _kick(ring: Ring) -> None:
    """Cut the ring after four near nodes, and let three of its parts go in the opposite order."""
    a = signed(ring.order[below(ring.rng, len(ring.order))])
    b, c, d = _wander(ring, a), _wander(ring, a), _wander(ring, a)
    if a in (b, c, d) or b in (c, d) or c == d:
        return
    if between(ring, a, c, b, True):
        b, c = c, b
    if between(ring, a, d, c, True):
        c, d = d, c
    if between(ring, a, c, b, True):
        b, c = c, b
    a2, b2, c2, d2 = (
        beside(ring, a, True),
        beside(ring, b, True),
        beside(ring, c, True),
        beside(ring, d, True),
    )
    for node, old, new in ((a, a2, c2), (d, d2, b2), (c, c2, a2), (b, b2, d2)):
        ring.status[0].rise += span(ring, node, new) - span(ring, node, old)
        _enqueue(ring, node)
        _enqueue(ring, old)
    turn(ring, a, a2, d)
    turn(ring, a, d, c2)
    turn(ring, d, c, b2)
    turn(ring, c, b, a2)


@inlined
def _wander(ring: Ring, node: int) -> int:
    for _ in range(WALK):
        node = signed(ring.partners[node, below(ring.rng, ring.partners.shape[1])])
    return node


@inlined
def _enqueue(ring: Ring, node: int) -> None:
    status = ring.status[0]
    if not ring.queued[node]:
        ring.queue[(status.head + status.waiting) % len(ring.queue)] = node
        ring.queued[node] = True
        status.waiting += 1


@inlined
def _next_in_queue(ring: Ring) -> int:
    status = ring.status[0]
    node = signed(ring.queue[status.head])
    ring.queued[node] = False
    status.head, status.waiting = (status.head + 1) % len(ring.queue), status.waiting - 1
    return node
