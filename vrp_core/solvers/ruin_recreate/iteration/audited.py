"""Slots that are audited one by one: where that must be sure, and for new trips and vehicles."""

import math

import numpy as np

from vrp_core.solvers.kernel.compiled import signed
from vrp_core.solvers.kernel.lanes import (
    bits,
    lowest_bit,
    pick,
    spread,
)
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.kernel.rng import uniform
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import FEW_STOPS, Instance
from vrp_core.solvers.ruin_recreate.arrays.space import distance
from vrp_core.solvers.ruin_recreate.arrays.state import PROHIBITIVE, Search
from vrp_core.solvers.ruin_recreate.arrays.travel import travel_time
from vrp_core.solvers.ruin_recreate.bookkeeping.resources import in_stock
from vrp_core.solvers.ruin_recreate.bookkeeping.spans import audit
from vrp_core.solvers.ruin_recreate.bookkeeping.timetable import lateness_with
from vrp_core.solvers.ruin_recreate.iteration.prices import (
    ARCS_AT_ONCE,
    FIRST_TRIP,
    IN_TRIP,
    LATER_TRIP,
    Care,
    Slot,
    lanes_of_prices,
)


@called
def scan_surely(
    instance: Instance, clock: Clock, search: Search, stop: int, row: int, blink: float, best: Slot
) -> Slot:
    route = search.trial.info[row]
    if not in_stock(instance, search, route.base, instance.node[stop].demand):
        return best
    # Without the triangle inequality, one more stop can cure a late route at any detour.
    before = _fault_so_far(instance, clock, search, row)
    forcing = best.price >= PROHIBITIVE or before or instance.stops <= FEW_STOPS
    for first in range(0, route.arcs, ARCS_AT_ONCE):
        detours, faults = lanes_of_prices(instance, clock, search, stop, row, first)
        hopeful = bits(detours < (math.inf if before else best.price))
        hopeful &= -1 if forcing else bits(faults <= 0.0)
        while hopeful:
            lane = lowest_bit(hopeful)
            hopeful &= hopeful - 1
            price = np.float64(pick(detours, lane))
            if (before or price < best.price) and uniform(search.rng) >= blink:
                fault = _fault_with(instance, clock, search, row, first + lane, stop, stop)
                price += PROHIBITIVE * (fault - before)
                if price < best.price:
                    best = Slot(price, IN_TRIP, signed(row), first + lane)
    return best


@called
def scan_new_trips(
    instance: Instance, clock: Clock, search: Search, stop: int, row: int, care: Care, best: Slot
) -> Slot:
    """Try a trip to this stop alone: before the vehicle's first trip, and after each one."""
    trial, space, travel = search.trial, instance.space, clock.travel
    nodes, route = trial.nodes[row], trial.info[row]
    base, demand = instance.base[route.base], instance.node[stop].demand
    if route.trips >= base.max_trips or not in_stock(instance, search, route.base, demand):
        return best
    depot, before = base.depot, _fault_so_far(instance, clock, search, row)
    for arc in range(signed(route.arcs)):
        if arc == 0:
            kind, first, last = FIRST_TRIP, stop, depot
        elif arc + 1 == route.arcs or nodes[arc + 1] == depot:
            kind, first, last = LATER_TRIP, depot, stop
        else:
            continue
        way = distance(space, nodes[arc], first) + distance(space, first, last)
        way += distance(space, last, nodes[arc + 1])
        price = base.rate * (way - trial.legs[row, arc])
        if (price >= best.price and not before) or uniform(search.rng) < care.blink:
            continue
        if not care.sure:
            between = travel_time(travel, first, last) + base.reload
            there = spread(travel_time(travel, nodes[arc], first) + between * (last == stop))
            onward = spread(travel_time(travel, last, nodes[arc + 1]) + between * (first == stop))
            late = lateness_with(clock, trial, row, arc, stop, there, onward, base.max_duration)
            if pick(late, 0) > 0:
                continue
        fault = _fault_with(instance, clock, search, row, arc, first, last)
        price += PROHIBITIVE * (fault - before)
        if price < best.price:
            best = Slot(price, kind, signed(row), arc)
    return best


@inlined
def _fault_so_far(instance: Instance, clock: Clock, search: Search, row: int) -> float:
    route = search.trial.info[row]
    if not (route.lateness or route.overload):
        return 0.0
    return audit(instance, clock, route.base, search.trial.nodes[row], route.arcs).fault


@called
def _fault_with(
    instance: Instance, clock: Clock, search: Search, row: int, arc: int, first: int, last: int
) -> float:
    """Of a route with two nodes put into an arc, or just one if they are the same."""
    nodes, route, added = search.trial.nodes[row], search.trial.info[row], 1 + (first != last)
    for position in range(route.arcs + 1):
        clock.sketch[position + added * (position > arc)] = nodes[position]
    clock.sketch[arc + 1], clock.sketch[arc + added] = first, last
    return audit(instance, clock, route.base, clock.sketch, route.arcs + added).fault


@inlined
def fault_alone(instance: Instance, clock: Clock, stop: int, number: int) -> float:
    base = instance.base[number]
    clock.sketch[0], clock.sketch[1], clock.sketch[2] = base.depot, stop, base.end
    return audit(instance, clock, number, clock.sketch, 2).fault
