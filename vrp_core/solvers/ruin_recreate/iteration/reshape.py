"""Changes too large for a few insertions to make: another vehicle for a route, or new tails.

One of them sometimes comes before the ruin, which then mends the seam. The rows that they
touch must be rebuilt afterwards.
"""

from vrp_core.solvers.kernel.lanes import WIDTH
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.kernel.rng import below, uniform
from vrp_core.solvers.ruin_recreate.arrays.clock import DUE, LEAVE, Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.space import distance
from vrp_core.solvers.ruin_recreate.arrays.state import FIRST_ROW, Routes, Search
from vrp_core.solvers.ruin_recreate.arrays.travel import travel_time
from vrp_core.solvers.ruin_recreate.bookkeeping.resources import count_resources, is_idle
from vrp_core.solvers.ruin_recreate.bookkeeping.routes import position_of, touch

TAIL_SWAP_CHANCE = 0.2
TAIL_PARTNERS = 12  # the nearest stops, of which one is picked
MENDABLE = 3  # lateness at a seam, in the time that a stop takes with its arc
CHANGE_BASE_CHANCE = 0.1


@inlined
def reshape(instance: Instance, clock: Clock | None, search: Search, centre: int) -> None:
    row, draw = search.route_of[centre], uniform(search.rng)
    if row < FIRST_ROW:
        return
    if draw < TAIL_SWAP_CHANCE:
        _swap_tails(instance, clock, search, row, centre)
    elif draw < TAIL_SWAP_CHANCE + CHANGE_BASE_CHANCE and len(instance.base) > 1:
        _change_base(instance, search, row)


@inlined
def _swap_tails(
    instance: Instance, clock: Clock | None, search: Search, row: int, centre: int
) -> None:
    """Make a neighbour on another route follow `centre`, and cross the other two ends."""
    trial, near = search.trial, instance.neighbours[centre]
    neighbour = near[below(search.rng, min(TAIL_PARTNERS, len(near)))]
    other = search.route_of[neighbour]
    if other < FIRST_ROW or other == row:
        return
    if clock is not None and clock.windows:
        if _misses_its_time(clock, search, centre, neighbour):
            return
    elif uniform(search.rng) < 0.5:
        _reverse(search, other, 1, trial.info[other].arcs - 1)
    touch(search, row)
    touch(search, other)
    cut, other_cut = position_of(trial, row, centre) + 1, position_of(trial, other, neighbour)
    tail, other_tail = trial.info[row].arcs - cut, trial.info[other].arcs - other_cut
    if max(cut, other_cut) + max(tail, other_tail) >= trial.nodes.shape[1] - WIDTH:
        return
    for step in range(max(tail, other_tail)):
        node, other_node = trial.nodes[row, cut + step], trial.nodes[other, other_cut + step]
        trial.nodes[row, cut + step], trial.nodes[other, other_cut + step] = other_node, node
    trial.info[row].arcs, trial.info[other].arcs = cut + other_tail, other_cut + tail


@inlined
def _misses_its_time(clock: Clock, search: Search, centre: int, neighbour: int) -> bool:
    """Whether either new tail would be later than a ruin can mend."""
    trial, row, other = search.trial, search.route_of[centre], search.route_of[neighbour]
    cut, other_cut = position_of(trial, row, centre) + 1, position_of(trial, other, neighbour)
    late = max(
        _delay(clock, trial, row, cut, other, other_cut),
        _delay(clock, trial, other, other_cut, row, cut),
    )
    return bool(late > MENDABLE * trial.info[row].duration / trial.info[row].arcs)


@inlined
def _delay(clock: Clock, routes: Routes, row: int, cut: int, other: int, other_cut: int) -> float:
    """Of a vehicle that follows one row up to its cut, and then the other from its own."""
    hop = travel_time(clock.travel, routes.nodes[row, cut - 1], routes.nodes[other, other_cut])
    return float(routes.times[row, LEAVE, cut - 1] + hop - routes.times[other, DUE, other_cut])


@called
def _change_base(instance: Instance, search: Search, row: int) -> None:
    """Give the route an idle vehicle of another base, or else trade with another route."""
    info, rng = search.trial.info, search.rng
    old, new = info[row].base, below(rng, len(instance.base))
    count_resources(instance, search)
    same_pool = instance.base[old].pool == instance.base[new].pool
    if not same_pool and (not is_idle(search, instance.base[new]) or uniform(rng) < 0.3):
        other = FIRST_ROW + below(rng, search.status[0].rows - FIRST_ROW)
        if not info[other].stops:
            return
        new = info[other].base
        _rebase(instance, search, other, old)
    _rebase(instance, search, row, new)


@called
def _rebase(instance: Instance, search: Search, row: int, number: int) -> None:
    """From another depot, a single trip joins its loop of stops where that is cheapest."""
    nodes, route, base = search.trial.nodes[row], search.trial.info[row], instance.base[number]
    touch(search, row)
    if base.depot != instance.base[route.base].depot and route.trips == 1:
        space, last = instance.space, route.arcs - 1
        cut, least = last, 1e300
        for position in range(1, last + 1):
            tail, head = nodes[position], nodes[position % last + 1]
            detour = distance(space, base.depot, head) + distance(space, tail, base.end)
            detour -= distance(space, tail, head)
            if detour < least:
                cut, least = position, detour
        _reverse(search, row, 1, cut)
        _reverse(search, row, cut + 1, last)
        _reverse(search, row, 1, last)
    route.base = number


@inlined
def _reverse(search: Search, row: int, first: int, last: int) -> None:
    nodes = search.trial.nodes[row]
    while first < last:
        nodes[first], nodes[last] = nodes[last], nodes[first]
        first, last = first + 1, last - 1
