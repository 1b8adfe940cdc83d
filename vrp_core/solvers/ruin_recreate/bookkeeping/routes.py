"""Editing the trial routes. `totals.settle` then works out what follows from an edit."""

from vrp_core.solvers.kernel.lanes import WIDTH, bits, load, lowest_bit, store
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.ruin_recreate.arrays.clock import CLOSES, HOP, STAY, Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.space import distance
from vrp_core.solvers.ruin_recreate.arrays.state import ABSENT, FIRST_ROW, Routes, Search
from vrp_core.solvers.ruin_recreate.arrays.travel import travel_time
from vrp_core.solvers.ruin_recreate.bookkeeping.totals import add_up


@inlined
def position_of(routes: Routes, row: int, stop: int) -> int:
    first, found = -WIDTH, 0
    while not found:
        first += WIDTH
        found = bits(load(routes.nodes[row], first) == stop)
    position: int = first + lowest_bit(found)
    return position


@inlined
def free_row(search: Search) -> int:
    """One without stops, or ABSENT if every row is taken."""
    for row in range(FIRST_ROW, len(search.trial.info)):
        if not search.trial.info[row].stops:
            search.status[0].rows = max(search.status[0].rows, row + 1)
            return row
    return ABSENT


@inlined
def touch(search: Search, row: int) -> None:
    """Note that a row differs from the current plan."""
    status, route = search.status[0], search.trial.info[row]
    search.touched[status.touched] = row
    status.touched += not route.touched
    route.touched = True


@inlined
def take_out(search: Search, stop: int) -> None:
    """Queue a stop for insertion. Until then, `route_of` still names the row that it left."""
    status = search.status[0]
    search.removed[status.removed] = stop
    search.came_from[stop] = search.route_of[stop]
    status.removed += 1


@inlined
def copy_row(clock: Clock | None, source: Routes, target: Routes, row: int) -> None:
    target.info[row] = source.info[row]
    first = 0
    while first <= source.info[row].arcs:
        _move(source, target, row, first, first)
        if clock is not None:
            for line in range(clock.lines):
                store(target.times[row, line], first, load(source.times[row, line], first))
        first += WIDTH


@inlined
def _move(source: Routes, target: Routes, row: int, origin: int, destination: int) -> None:
    """Copy the `WIDTH` places from `origin` on."""
    store(target.nodes[row], destination, load(source.nodes[row], origin))
    store(target.legs[row], destination, load(source.legs[row], origin))
    store(target.x[row], destination, load(source.x[row], origin))
    store(target.y[row], destination, load(source.y[row], origin))


@inlined
def _shift(clock: Clock | None, routes: Routes, row: int, origin: int, destination: int) -> None:
    """The same within a row, with what its timetable cannot derive."""
    _move(routes, routes, row, origin, destination)
    if clock is not None:
        for line in range(CLOSES + 1):
            store(routes.times[row, line], destination, load(routes.times[row, line], origin))


@inlined
def put(
    instance: Instance, clock: Clock | None, routes: Routes, row: int, position: int, node: int
) -> None:
    routes.nodes[row, position] = node
    routes.x[row, position] = instance.space.x[node]
    routes.y[row, position] = instance.space.y[node]
    if clock is not None:
        for line in range(STAY, CLOSES + 1):
            routes.times[row, line, position] = clock.visit[node, line - STAY]


@inlined
def link(
    instance: Instance,
    clock: Clock | None,
    routes: Routes,
    row: int,
    arc: int,
    tail: int,
    head: int,
) -> float:
    """Note the arc from one node to another, and return its length."""
    routes.legs[row, arc] = leg = distance(instance.space, tail, head)
    if clock is not None:
        if clock.travel.by_legs:
            routes.times[row, HOP, arc] = leg * clock.travel.pace
        else:
            routes.times[row, HOP, arc] = travel_time(clock.travel, tail, head)
    return float(leg)


@inlined
def splice(
    instance: Instance, clock: Clock | None, routes: Routes, row: int, arc: int, node: int
) -> None:
    """Put a node into an arc. The row must be settled afterwards."""
    route, tail, head = routes.info[row], routes.nodes[row, arc], routes.nodes[row, arc + 1]
    length = route.length - routes.legs[row, arc]
    first = arc + 1 + (route.arcs - arc - 1) // WIDTH * WIDTH
    while first > arc:
        _shift(clock, routes, row, first, first + 1)
        first -= WIDTH
    put(instance, clock, routes, row, arc + 1, node)
    length += link(instance, clock, routes, row, arc, tail, node)
    route.length = length + link(instance, clock, routes, row, arc + 1, node, head)
    route.arcs += 1


@inlined
def cut(
    instance: Instance, clock: Clock | None, search: Search, row: int, first: int, count: int
) -> None:
    """Take out that many stops in a run. The row must be settled afterwards."""
    trial = search.trial
    nodes, legs, route = trial.nodes[row], trial.legs[row], trial.info[row]
    length, weight = route.length - legs[first - 1], route.load
    length += link(instance, clock, trial, row, first - 1, nodes[first - 1], nodes[first + count])
    for position in range(first, first + count):
        take_out(search, nodes[position])
        length -= legs[position]
        weight -= instance.node[nodes[position]].demand
    route.length, route.load = length, weight
    route.arcs -= count
    route.stops -= count
    while first <= route.arcs:
        _shift(clock, trial, row, first + count, first)
        first += WIDTH


@called
def rebuild(instance: Instance, clock: Clock | None, search: Search, row: int) -> None:
    """Derive a row afresh from its base and nodes, less any empty trips. Then settle it."""
    trial = search.trial
    nodes, route = trial.nodes[row], trial.info[row]
    base = instance.base[route.base]
    nodes[0], kept, stops = base.depot, 1, 0
    for position in range(1, route.arcs):
        node = nodes[position]
        if node >= instance.depots:
            nodes[kept], search.route_of[node] = node, row
            kept, stops = kept + 1, stops + 1
        elif nodes[kept - 1] >= instance.depots:
            nodes[kept] = base.depot
            kept += 1
    if kept > 1 and nodes[kept - 1] < instance.depots:
        kept -= 1
    nodes[kept] = base.end
    for position in range(kept + 1):
        put(instance, clock, trial, row, position, nodes[position])
    for arc in range(kept):
        link(instance, clock, trial, row, arc, nodes[arc], nodes[arc + 1])
        if clock is not None and arc and nodes[arc] < instance.depots:
            trial.times[row, STAY, arc] = base.reload
    route.arcs, route.stops, route.trips, route.rate = kept, stops, kept - stops, base.rate
    add_up(instance, trial, row)
