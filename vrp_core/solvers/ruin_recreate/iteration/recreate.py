"""Recreate: put the removed stops back one by one, each in its cheapest slot."""

import math

from vrp_core.solvers.kernel.compiled import signed, unsigned
from vrp_core.solvers.kernel.lanes import WIDTH, bits, count_bits, lane_numbers, load, spread, store
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.kernel.rng import below, uniform
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import ABSENT, DRAWS, OVERLOAD, PROHIBITIVE, Search
from vrp_core.solvers.ruin_recreate.bookkeeping.resources import is_idle
from vrp_core.solvers.ruin_recreate.bookkeeping.routes import free_row, rebuild, splice, touch
from vrp_core.solvers.ruin_recreate.bookkeeping.totals import settle
from vrp_core.solvers.ruin_recreate.iteration.prices import (
    FIRST_TRIP,
    LATER_TRIP,
    NEW_VEHICLE,
    NOWHERE,
    Care,
    Slot,
)
from vrp_core.solvers.ruin_recreate.iteration.shortlist import (
    forget_nearby,
    note_nearby,
    note_routes_round,
)
from vrp_core.solvers.ruin_recreate.iteration.slots import cheapest_slot
from vrp_core.solvers.ruin_recreate.iteration.tolls import toll_on

BLINK = 0.005
BOLD_BLINK = 0.2
FAR_CHANCE = 0.4  # that an iteration looks beyond the routes nearby, in an easy case


@inlined
def recreate(
    instance: Instance, clock: Clock | None, search: Search, budget: float, bold: bool
) -> bool:
    """Return False as soon as the slots would cost more than `budget`.

    A bold pass never gives up, overlooks more slots, and forces some stops in where they break
    a limit, in case a later stop mends it. It finds what lies behind a forbidden arc.
    """
    status = search.status[0]
    far = bold or instance.mixed or status.absent > 0 or uniform(search.rng) < FAR_CHANCE
    least_toll = toll_on(clock, search, 0, OVERLOAD) if clock is None else status.least_toll
    _queue_removed(instance, search)
    forget_nearby(search)
    for turn in range(status.touched):
        note_nearby(search, search.touched[turn])
    for turn in range(status.removed):
        note_routes_round(instance, search, search.removed[turn])
    for turn in range(status.removed):
        stop = search.queue[turn]
        limit = math.inf if bold and uniform(search.rng) < 0.5 else search.absence_price[stop]
        # Kept finite, or even a row that takes no stops would seem to have room.
        overload = min(max(budget, 0.0), PROHIBITIVE) / least_toll if status.toll_step else 0.0
        care = Care(BOLD_BLINK if bold else BLINK, far, overload, bold)
        slot = cheapest_slot(instance, clock, search, stop, limit, care)
        if turn == 0 and uniform(search.rng) < instance.new_vehicle_chance:
            base = below(search.rng, len(instance.base))
            if is_idle(search, instance.base[base]):
                slot = Slot(0.0, NEW_VEHICLE, signed(base), 0)
        budget -= slot.price
        if budget < 0 and not bold:
            return False
        place(instance, clock, search, stop, slot)
    return True


@called
def place(instance: Instance, clock: Clock | None, search: Search, stop: int, slot: Slot) -> None:
    fresh = slot.kind == NEW_VEHICLE
    row = unsigned(_start_route(instance, clock, search, slot.row) if fresh else slot.row)
    if slot.kind == NOWHERE or row == ABSENT:
        search.route_of[stop] = ABSENT
        return
    route, demand = search.trial.info[row], instance.node[stop].demand
    depot = instance.base[route.base].depot
    touch(search, row)
    note_nearby(search, row)
    splice(instance, clock, search.trial, row, unsigned(slot.arc), stop)
    route.stops += 1
    route.load += demand
    if clock is not None and (slot.kind == FIRST_TRIP or slot.kind == LATER_TRIP):
        _add_reload(instance, clock, search, row, slot.arc + (slot.kind == FIRST_TRIP))
    search.route_of[stop] = row
    if instance.stocked:
        search.depot_load[depot] += demand
    settle(instance, clock, search, row)


@called
def _add_reload(instance: Instance, clock: Clock, search: Search, row: int, arc: int) -> None:
    splice(instance, clock, search.trial, row, arc, search.trial.nodes[row, 0])
    rebuild(instance, clock, search, row)


@called
def _start_route(instance: Instance, clock: Clock | None, search: Search, number: int) -> int:
    """The row of an empty route from that base, or ABSENT if every row is taken."""
    row = free_row(search)
    if row != ABSENT:
        search.trial.info[row].base, search.trial.info[row].arcs = number, 1
        rebuild(instance, clock, search, row)
        search.vehicles_out[instance.base[number].pool] += instance.rationed
    return row


@inlined
def _queue_removed(instance: Instance, search: Search) -> None:
    """At random, largest first, farthest first or nearest first, with weights 4, 4, 4 and 1.

    While stops are absent, half of the passes instead take the most priority per load first.
    """
    status, keys = search.status[0], search.sort_keys
    by_worth = status.absent > 0 and uniform(search.rng) < 0.5
    order, draw = below(search.rng, 13), below(search.rng, DRAWS)
    for turn in range(status.removed):
        stop = search.removed[turn]
        node, chance = instance.node[stop], search.draws[(draw + turn) % DRAWS]
        if by_worth:
            weight = node.demand if order < 8 else 1.0
            keys[turn] = weight * (1 + 0.3 * chance) / node.priority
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
