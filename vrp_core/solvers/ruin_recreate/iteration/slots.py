"""The cheapest slot for one stop.

A slot's price is the cost that it adds, plus the tolls on any overload and lateness.
Each slot is overlooked with chance `blink`. In choosing one, a route's rent counts too: what it
drives for each unit that it can carry. Room on a route to far places is thus kept for their stops.
"""

import math

import numpy as np

from vrp_core.solvers.kernel.compiled import signed
from vrp_core.solvers.kernel.lanes import (
    bits,
    least,
    load,
    lowest_bit,
    pick,
    spread,
    where,
)
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.kernel.rng import below, uniform
from vrp_core.solvers.ruin_recreate.arrays.clock import TRIP_ROOM, Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.space import distance
from vrp_core.solvers.ruin_recreate.arrays.state import (
    DRAWS,
    LATENESS,
    OVERLOAD,
    PROHIBITIVE,
    Search,
)
from vrp_core.solvers.ruin_recreate.bookkeeping.resources import in_stock, is_idle
from vrp_core.solvers.ruin_recreate.iteration.audited import (
    fault_alone,
    scan_new_trips,
    scan_surely,
)
from vrp_core.solvers.ruin_recreate.iteration.prices import (
    ARCS_AT_ONCE,
    IN_TRIP,
    NEW_VEHICLE,
    NOWHERE,
    Care,
    Slot,
    lanes_of_prices,
)
from vrp_core.solvers.ruin_recreate.iteration.shortlist import list_far, list_near
from vrp_core.solvers.ruin_recreate.iteration.tolls import toll_on

MOST_IN_LANES = 1e36  # as good as prohibitive, and finite in 32 bits


@called
def cheapest_slot(
    instance: Instance, clock: Clock | None, search: Search, stop: int, limit: float, care: Care
) -> Slot:
    """The best slot with a price under `limit`, or else one of kind NOWHERE."""
    node, best = instance.node[stop], Slot(limit, NOWHERE, 0, 0)
    for far in range(2):
        # With tolls of their own, all the far routes might seem worth overloading.
        needed = node.demand - (0.0 if far and clock is not None else care.overload)
        count = list_far(search, needed) if far else list_near(search, needed)
        if clock is not None and care.sure:
            for row in search.shortlist[:count]:
                best = scan_surely(instance, clock, search, stop, row, care.blink, best)
        else:
            best = _scan(instance, clock, search, stop, count, care, best)
        if clock is not None and clock.lines > TRIP_ROOM:
            for row in search.shortlist[:count]:
                best = scan_new_trips(instance, clock, search, stop, row, care, best)
        # The other routes seldom better a small detour.
        if not care.far or (best.kind == IN_TRIP and best.price <= node.small_detour):
            break

    # Last, so that a tie never puts another vehicle on the road.
    for number in range(len(instance.base) if node.least_alone < best.price else 0):
        base = instance.base[number]
        if is_idle(search, base) and node.demand <= base.capacity:
            out = distance(instance.space, base.depot, stop)
            price = base.fixed_cost + base.rate * (out + distance(instance.space, stop, base.end))
            if clock is not None and price < best.price:
                price += PROHIBITIVE * fault_alone(instance, clock, stop, number)
            stocked = in_stock(instance, search, number, node.demand)
            if price < best.price and stocked and uniform(search.rng) >= care.blink:
                best = Slot(price, NEW_VEHICLE, number, 0)
    return best


@inlined
def _scan(
    instance: Instance,
    clock: Clock | None,
    search: Search,
    stop: int,
    count: int,
    care: Care,
    best: Slot,
) -> Slot:
    """Each lane keeps the best arc that it has seen, and they are compared once, at the end."""
    scores, prices, rows, firsts = spread(math.inf), spread(math.inf), spread(0), spread(0)
    demand, draw = instance.node[stop].demand, below(search.rng, DRAWS)
    for turn in range(count):
        row, first = search.shortlist[turn], 0
        route = search.trial.info[row]
        if in_stock(instance, search, route.base, demand):
            overload = min(max(demand - search.room[row], 0.0), demand)
            toll = toll_on(clock, search, row, OVERLOAD) * overload
            late_toll = min(toll_on(clock, search, row, LATENESS), MOST_IN_LANES)
            rent = care.thrift * route.rent * demand
            while first < route.arcs:
                detours, faults = lanes_of_prices(instance, clock, search, stop, row, first)
                overlooked = load(search.draws, (draw + first) & (DRAWS - 1)) < care.blink
                detours = where(overlooked, math.inf, detours + toll)
                if clock is not None:
                    detours = detours + faults * late_toll
                better = detours + rent < scores
                scores = where(better, detours + rent, scores)
                prices = where(better, detours, prices)
                rows, firsts = where(better, row, rows), where(better, first, firsts)
                first += ARCS_AT_ONCE
            draw += first
    lane = lowest_bit(bits(scores == least(scores)))
    price = pick(prices, lane)
    if price < best.price:
        return Slot(np.float64(price), IN_TRIP, signed(pick(rows, lane)), pick(firsts, lane) + lane)
    return best
