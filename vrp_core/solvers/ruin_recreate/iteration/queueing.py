"""The order in which the removed stops go back."""

import math

from vrp_core.solvers.kernel.compiled import signed
from vrp_core.solvers.kernel.lanes import WIDTH, bits, count_bits, lane_numbers, load, spread, store
from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.kernel.rng import below, uniform
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import DRAWS, Search

DEAREST_FIRST_CHANCE = 0.6
LONG_ROUTE = 50  # stops, from which that does harm unless there are windows
MEMORY = 5  # about how many of a stop's latest prices make its usual one
DEAREST = 3  # in small detours: no price counts for more


@inlined
def note_price(instance: Instance, search: Search, stop: int, price: float) -> None:
    """A slot that cures a late route has a hugely negative price, which counts as none."""
    price = min(max(price, 0.0), DEAREST * instance.node[stop].small_detour)
    search.usual_price[stop] += (price - search.usual_price[stop]) * (1 / MEMORY)


@inlined
def queue_removed(instance: Instance, clock: Clock | None, search: Search) -> None:
    """Mostly with those first, roughly, that have been dear to place of late.

    Otherwise at random, largest first, farthest first or nearest first, with weights 4, 4, 4 and 1.
    While stops are absent, half of the passes instead take the most priority per load first.
    """
    status, keys = search.status[0], search.sort_keys
    by_worth = status.absent > 0 and uniform(search.rng) < 0.5
    suitable = status.stops < LONG_ROUTE * status.trips
    if clock is not None:
        suitable |= clock.windows
    suitable &= not status.absent  # it would leave out those that are cheap to serve
    by_price = suitable and uniform(search.rng) < DEAREST_FIRST_CHANCE
    order, draw = below(search.rng, 13), below(search.rng, DRAWS)
    for turn in range(status.removed):
        stop = search.removed[turn]
        node, chance = instance.node[stop], search.draws[(draw + turn) % DRAWS]
        if by_worth:
            weight = node.demand if order < 8 else 1.0
            keys[turn] = weight * (1 + 0.3 * chance) / node.priority
        elif by_price:
            keys[turn] = -search.usual_price[stop] * (1 + 2 * chance)
        elif order < 4:
            keys[turn] = chance
        elif order < 8:
            keys[turn] = -node.demand * (1 + 1e-3 * chance)
        else:
            keys[turn] = -node.remoteness if order < 12 else node.remoteness

    # A stop's place is the number of keys before its own: more work than a sort, but no branches.
    store(keys, signed(status.removed), spread(math.nan))
    for turn in range(status.removed):
        rank = first = 0
        while first < status.removed:
            others, earlier = load(keys, first), bits(lane_numbers() + first < turn)
            rank += count_bits(bits(others < keys[turn]) | (bits(others == keys[turn]) & earlier))
            first += WIDTH
        search.queue[rank] = search.removed[turn]
