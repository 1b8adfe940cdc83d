"""Recreate: put the removed stops back one by one, each in its cheapest slot."""

import math

from vrp_core.solvers.kernel.compiled import signed, unsigned
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.kernel.rng import below, uniform
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import ABSENT, PROHIBITIVE, Search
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
from vrp_core.solvers.ruin_recreate.iteration.queueing import note_price, queue_removed
from vrp_core.solvers.ruin_recreate.iteration.shortlist import (
    forget_nearby,
    note_nearby,
    note_routes_round,
)
from vrp_core.solvers.ruin_recreate.iteration.slots import cheapest_slot
from vrp_core.solvers.ruin_recreate.iteration.tolls import least_toll_on_overload

BLINK = 0.005
BOLD_BLINK = 0.2
MOST_THRIFT = 0.8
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
    least_toll = least_toll_on_overload(clock, search)
    thrift = MOST_THRIFT * uniform(search.rng)
    queue_removed(instance, clock, search)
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
        care = Care(BOLD_BLINK if bold else BLINK, far, overload, thrift, bold)
        slot = cheapest_slot(instance, clock, search, stop, limit, care)
        if turn == 0 and uniform(search.rng) < instance.new_vehicle_chance:
            base = below(search.rng, len(instance.base))
            if is_idle(search, instance.base[base]):
                slot = Slot(0.0, NEW_VEHICLE, signed(base), 0)
        note_price(instance, search, stop, slot.price)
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
