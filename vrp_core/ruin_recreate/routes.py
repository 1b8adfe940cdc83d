"""Editing the trial routes, and keeping their totals true."""

import math
from typing import Any

from vrp_core.compiled import lean_helper
from vrp_core.lanes import WIDTH, bits, load, lowest_bit, store
from vrp_core.ruin_recreate.instance import Instance
from vrp_core.ruin_recreate.space import distance, travel_time
from vrp_core.ruin_recreate.spans import Span, join, lasting, lateness, note, visit
from vrp_core.ruin_recreate.state import FIRST_ROW, Clock, Routes, Search


@lean_helper
def position_of(routes: Routes, row: int, stop: int) -> int:
    first, found = -WIDTH, 0
    while not found:
        first += WIDTH
        found = bits(load(routes.nodes[row], first) == stop)
    position: int = first + lowest_bit(found)
    return position


@lean_helper
def touch(search: Search, row: int) -> None:
    """Note that a row differs from the current plan."""
    status, route = search.status[0], search.trial.info[row]
    search.touched[status.touched] = row
    status.touched += not route.touched
    route.touched = True


@lean_helper
def take_out(search: Search, stop: int) -> None:
    """Queue a stop for insertion. Until then, `route_of` still names the row that it left."""
    status = search.status[0]
    search.removed[status.removed] = stop
    search.came_from[stop] = search.route_of[stop]
    status.removed += 1


@lean_helper
def _move(source: Routes, target: Routes, row: int, origin: int, destination: int) -> None:
    """Copy the `WIDTH` places from `origin` on."""
    store(target.nodes[row], destination, load(source.nodes[row], origin))
    store(target.legs[row], destination, load(source.legs[row], origin))
    store(target.x[row], destination, load(source.x[row], origin))
    store(target.y[row], destination, load(source.y[row], origin))


@lean_helper
def copy_row(source: Routes, target: Routes, row: int) -> None:
    target.info[row] = source.info[row]
    first = 0
    while first <= source.info[row].arcs:
        _move(source, target, row, first, first)
        first += WIDTH


@lean_helper
def put(instance: Instance, routes: Routes, row: int, position: int, node: int) -> None:
    routes.nodes[row, position] = node
    routes.x[row, position] = instance.space.x[node]
    routes.y[row, position] = instance.space.y[node]


@lean_helper
def splice(instance: Instance, routes: Routes, row: int, arc: int, node: int) -> None:
    """Put a node into an arc. The row must be settled afterwards."""
    nodes, legs, route = routes.nodes[row], routes.legs[row], routes.info[row]
    there = distance(instance.space, nodes[arc], node)
    onward = distance(instance.space, node, nodes[arc + 1])
    route.length = route.length - legs[arc] + there + onward
    first = arc + 1 + (route.arcs - arc - 1) // WIDTH * WIDTH
    while first > arc:
        _move(routes, routes, row, first, first + 1)
        first -= WIDTH
    put(instance, routes, row, arc + 1, node)
    legs[arc], legs[arc + 1] = there, onward
    route.arcs += 1


@lean_helper
def cut(instance: Instance, search: Search, row: int, first: int, count: int) -> None:
    """Take out that many stops in a run. The row must be settled afterwards."""
    trial = search.trial
    nodes, legs, route = trial.nodes[row], trial.legs[row], trial.info[row]
    shortcut = distance(instance.space, nodes[first - 1], nodes[first + count])
    length, weight = route.length - legs[first - 1] + shortcut, route.load
    for position in range(first, first + count):
        take_out(search, nodes[position])
        length -= legs[position]
        weight -= instance.node[nodes[position]].demand
    legs[first - 1], route.length, route.load = shortcut, length, weight
    route.arcs -= count
    route.stops -= count
    while first <= route.arcs:
        _move(trial, trial, row, first + count, first)
        first += WIDTH


@lean_helper
def rebuild(instance: Instance, search: Search, row: int) -> None:
    """Derive a row afresh from its base and nodes, less any empty trips. Then settle it."""
    trial = search.trial
    nodes, route = trial.nodes[row], trial.info[row]
    base = instance.base[route.base]
    put(instance, trial, row, 0, base.depot)
    kept, stops = 1, 0
    for position in range(1, route.arcs):
        node = nodes[position]
        if node >= instance.depots:
            put(instance, trial, row, kept, node)
            search.route_of[node] = row
            kept, stops = kept + 1, stops + 1
        elif nodes[kept - 1] >= instance.depots:
            put(instance, trial, row, kept, base.depot)
            kept += 1
    if kept > 1 and nodes[kept - 1] < instance.depots:
        kept -= 1
    put(instance, trial, row, kept, base.end)
    for arc in range(kept):
        trial.legs[row, arc] = distance(instance.space, nodes[arc], nodes[arc + 1])
    route.arcs, route.stops, route.trips, route.rate = kept, stops, kept - stops, base.rate
    add_up(instance, trial, row)


@lean_helper
def add_up(instance: Instance, routes: Routes, row: int) -> None:
    """Sum a row's length and load, which sheds the rounding errors of running totals."""
    length = weight = 0.0
    for arc in range(routes.info[row].arcs):
        length += routes.legs[row, arc]
        weight += instance.node[routes.nodes[row, arc]].demand
    routes.info[row].length, routes.info[row].load = length, weight


@lean_helper
def settle(instance: Instance, clock: Clock | None, search: Search, row: int) -> None:
    """Derive a row's cost, room and faults from its nodes, load and length."""
    route = search.trial.info[row]
    base = instance.base[route.base]
    route.cost = base.fixed_cost + base.rate * route.length if route.stops else 0.0
    room = base.capacity - route.load
    route.overload = max(-room, 0.0)
    if clock is not None:
        if base.max_trips > 1:
            route.overload = max(
                _weigh_trips(instance, clock, search.trial, row) - base.capacity, 0.0
            )
            room = base.capacity
        if clock.windows:
            span = _time_row(instance, clock, search.trial, row)
        else:
            span = _sum_times(instance, clock, search.trial, row)
        route.lateness = lateness(span, base.max_duration) if route.stops else 0.0
    search.room[row] = route.room = room if 0 < route.stops < base.max_stops else -math.inf


@lean_helper
def _weigh_trips(instance: Instance, clock: Clock, routes: Routes, row: int) -> float:
    """Returns the load of the heaviest."""
    nodes, route = routes.nodes[row], routes.info[row]
    heaviest, weight, first_arc = 0.0, 0.0, 0
    for position in range(1, route.arcs + 1):
        weight += instance.node[nodes[position]].demand
        if position == route.arcs or nodes[position] < instance.depots:
            for arc in range(first_arc, position):
                clock.trip_load[row, arc] = weight
            heaviest, weight, first_arc = max(heaviest, weight), 0.0, position
    return heaviest


@lean_helper
def _sum_times(instance: Instance, clock: Clock, routes: Routes, row: int) -> Span:
    nodes, route = routes.nodes[row], routes.info[row]
    total = instance.base[route.base].reload * (route.trips - 1)
    for arc in range(route.arcs):
        head = nodes[arc + 1]
        total += travel_time(clock.travel, nodes[arc], head) + instance.node[head].service
    clock.duration[row] = total
    return lasting(total)


@lean_helper
def _time_row(instance: Instance, clock: Clock, routes: Routes, row: int) -> Span:
    nodes, last = routes.nodes[row], routes.info[row].arcs
    base = instance.base[routes.info[row].base]
    before = visit(instance.node[nodes[0]], 0.0)
    after = visit(instance.node[nodes[last]], 0.0)
    # The two directions share a loop, so that the processor can overlap them.
    for position in range(1, last + 1):
        note(clock.before, row, position - 1, before)
        note(clock.after, row, last - position + 1, after)
        node, other = nodes[position], nodes[last - position]
        stay = _stay(instance, base, node) if position < last else 0.0
        travel = travel_time(clock.travel, nodes[position - 1], node)
        before = join(before, travel, visit(instance.node[node], stay))
        travel = travel_time(clock.travel, other, nodes[last - position + 1])
        after = join(visit(instance.node[other], _stay(instance, base, other)), travel, after)
    return before


@lean_helper
def _stay(instance: Instance, base: Any, node: int) -> float:
    stay: float = base.reload if node < instance.depots else instance.node[node].service
    return stay


@lean_helper
def count_resources(instance: Instance, search: Search) -> None:
    """Add up the vehicles out and the load on each depot, where either can run out."""
    status, base = search.status[0], instance.base
    if instance.rationed:
        for pool in range(len(search.vehicles_out)):
            search.vehicles_out[pool] = search.current_vehicles_out[pool]
        for row in search.touched[: status.touched]:
            new, old = search.trial.info[row], search.current.info[row]
            search.vehicles_out[base[new.base].pool] += new.stops > 0
            search.vehicles_out[base[old.base].pool] -= old.stops > 0
    if instance.stocked:
        search.depot_load[:] = 0.0
        for route in search.trial.info[FIRST_ROW : status.rows]:
            search.depot_load[base[route.base].depot] += route.load if route.stops else 0.0


@lean_helper
def depot_overloaded(instance: Instance, search: Search) -> bool:
    overloaded = False
    for depot in range(instance.depots * instance.stocked):
        overloaded |= search.depot_load[depot] > instance.depot_capacity[depot]
    return overloaded


@lean_helper
def is_idle(search: Search, base: Any) -> bool:
    """Whether a vehicle of this base is still to be had."""
    return bool(search.vehicles_out[base.pool] < base.supply)
