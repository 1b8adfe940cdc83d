"""What follows from a route's nodes: its length, load, cost, times and faults."""

import math

from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.ruin_recreate.arrays.clock import LEEWAY, TRIP_ROOM, Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import Routes, Search
from vrp_core.solvers.ruin_recreate.bookkeeping.timetable import retime


@inlined
def add_up(instance: Instance, routes: Routes, row: int) -> None:
    """Sum a row's length and load, which sheds the rounding errors of running totals."""
    length = weight = 0.0
    for arc in range(routes.info[row].arcs):
        length += routes.legs[row, arc]
        weight += instance.node[routes.nodes[row, arc]].demand
    routes.info[row].length, routes.info[row].load = length, weight


@inlined
def settle(instance: Instance, clock: Clock | None, search: Search, row: int) -> None:
    """Derive a row's cost, room, faults and timetable from its nodes, load and length."""
    route = search.trial.info[row]
    base = instance.base[route.base]
    if clock is not None:
        if base.max_trips > 1:
            route.overload = max(_weigh_trips(instance, search.trial, row) - base.capacity, 0.0)
        retime(clock, search.trial, row, base.max_duration)
    price(instance, search, row)


@inlined
def price(instance: Instance, search: Search, row: int) -> None:
    """The part of that which a fresh length and load can change."""
    route = search.trial.info[row]
    base = instance.base[route.base]
    route.cost = base.fixed_cost + base.rate * route.length if route.stops else 0.0
    room = base.capacity
    if base.max_trips == 1:
        room -= route.load
        route.overload = max(-room, 0.0)
    search.room[row] = route.room = room if 0 < route.stops < base.max_stops else -math.inf


@called
def _weigh_trips(instance: Instance, routes: Routes, row: int) -> float:
    """Returns the load of the heaviest."""
    nodes, route = routes.nodes[row], routes.info[row]
    heaviest, weight, first_arc = 0.0, 0.0, 0
    for position in range(1, route.arcs + 1):
        weight += instance.node[nodes[position]].demand
        if position == route.arcs or nodes[position] < instance.depots:
            room = (instance.base[route.base].capacity - weight) * LEEWAY
            for arc in range(first_arc, position):
                routes.times[row, TRIP_ROOM, arc] = room
            heaviest, weight, first_arc = max(heaviest, weight), 0.0, position
    return heaviest
