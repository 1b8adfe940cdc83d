"""The kernel: the annealing loop, and taking up a plan from outside.

What is annealed is the cost, plus the price of each absent stop, plus tolls on overload and
lateness, which are prohibitive unless the round is lenient. A trial may break the other limits on
its way, but is kept only if it ends within all of them.
"""

import math

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.references import called, inlined, large_kernel, reference
from vrp_core.solvers.kernel.rng import uniform
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import (
    ABSENT,
    ELSEWHERE,
    FIRST_ROW,
    PROHIBITIVE,
    Search,
)
from vrp_core.solvers.ruin_recreate.bookkeeping.resources import count_resources, depot_overloaded
from vrp_core.solvers.ruin_recreate.bookkeeping.routes import rebuild, take_out, touch
from vrp_core.solvers.ruin_recreate.bookkeeping.spans import audit
from vrp_core.solvers.ruin_recreate.bookkeeping.totals import settle
from vrp_core.solvers.ruin_recreate.iteration.ledger import (
    keep,
    on_time,
    pass_over_unchanged,
    rise,
    undo,
)
from vrp_core.solvers.ruin_recreate.iteration.prices import Care
from vrp_core.solvers.ruin_recreate.iteration.recreate import place, recreate
from vrp_core.solvers.ruin_recreate.iteration.reshape import reshape
from vrp_core.solvers.ruin_recreate.iteration.ruin import ruin
from vrp_core.solvers.ruin_recreate.iteration.shortlist import forget_nearby, note_routes_round
from vrp_core.solvers.ruin_recreate.iteration.slots import cheapest_slot
from vrp_core.solvers.ruin_recreate.iteration.strings import pick_centre
from vrp_core.solvers.ruin_recreate.iteration.tolls import adjust_tolls


@large_kernel
def anneal(
    instance: Instance, clock: Clock | None, search: Search, order: Array, iterations: int
) -> None:
    """If there is an `order`, first adopt the trial. As two kernels, it would compile twice."""
    if len(order):
        _adopt_trial(reference(instance), reference(clock), reference(search), order)
    _iterate(reference(instance), reference(clock), reference(search), iterations)


@called
def _iterate(instance: Instance, clock: Clock | None, search: Search, iterations: int) -> None:
    status = search.status[0]
    for _ in range(iterations):
        status.iteration += 1
        # Drawing the threshold first lets a hopeless trial stop early.
        allowed = -status.temperature * math.log(1.0 - uniform(search.rng))
        bold = instance.bold_chance > 0 and uniform(search.rng) < instance.bold_chance
        centre = pick_centre(instance.centres, search.absent, status, search.rng)
        whole = _reshape(instance, clock, search, centre)
        ruin(instance, clock, search, centre)
        _settle_ruins(instance, clock, search)
        budget = allowed - rise(instance, clock, search, False)
        accepted = whole and recreate(instance, clock, search, budget, bold)
        accepted = accepted and rise(instance, clock, search, True) <= allowed
        if status.toll_step:
            adjust_tolls(clock, search)
        if accepted:
            pass_over_unchanged(search)
        if accepted and on_time(instance, clock, search):
            keep(instance, clock, search)
        else:
            undo(clock, search)
        status.temperature *= status.cooling
        if status.impatience:
            for stop in search.absent[: status.absent]:
                search.absence_price[stop] += status.impatience


@called
def _adopt_trial(instance: Instance, clock: Clock | None, search: Search, order: Array) -> None:
    """Make current whatever stands in the trial rows, with every other stop of `order` that fits.

    A route that breaks a limit loses the stops that are late, and then those at its end. In a
    lenient round it pays its tolls instead.
    """
    status = search.status[0]
    search.route_of[:] = ELSEWHERE
    status.absent, status.lost_priority = 0, 0.0
    for stop in order:
        take_out(search, stop)
        search.route_of[stop] = ABSENT
    for row in range(FIRST_ROW, status.rows):
        status.rows = row + 1  # so that a depot's load counts only the routes seen so far
        touch(search, row)
        while _drop_a_stop(search, row, _culprit(instance, clock, search, row)):
            pass
    count_resources(instance, search)

    placed, care = True, Care(blink=0.0, far=True, overload=0.0, thrift=0.0, sure=True)
    while placed:  # without the triangle inequality, one stop can open the way for another
        placed = False
        for stop in order:
            if search.route_of[stop] == ABSENT:
                forget_nearby(search)
                note_routes_round(instance, search, stop)
                slot = cheapest_slot(instance, clock, search, stop, math.sqrt(PROHIBITIVE), care)
                place(instance, clock, search, stop, slot)
                placed |= search.route_of[stop] != ABSENT
    for row in search.touched[: 0 if status.toll_step else status.touched]:
        search.trial.info[row].lateness = 0.0  # as audited, whatever its timetable makes of it
    keep(instance, clock, search)


@inlined
def _reshape(instance: Instance, clock: Clock | None, search: Search, centre: int) -> bool:
    """Return False if a route gets more stops or trips than it may."""
    status, whole = search.status[0], True
    reshape(instance, clock, search, centre)
    status.reshaped = status.touched > 0
    for turn in range(status.touched):
        rebuild(instance, clock, search, search.touched[turn])
        whole &= _within_its_counts(instance, search, search.touched[turn])
    return whole


@inlined
def _settle_ruins(instance: Instance, clock: Clock | None, search: Search) -> None:
    for turn in range(search.status[0].touched):
        row = search.touched[turn]
        search.trial.info[row].ruined = False
        if clock is not None and search.trial.info[row].trips > 1:
            rebuild(instance, clock, search, row)  # a trip may have been emptied
        settle(instance, clock, search, row)
    count_resources(instance, search)


@called
def _culprit(instance: Instance, clock: Clock | None, search: Search, row: int) -> int:
    """Rebuild a row. Return the position of a stop that must go, or zero if none must."""
    rebuild(instance, clock, search, row)
    settle(instance, clock, search, row)
    if instance.stocked:
        count_resources(instance, search)
    route, lenient = search.trial.info[row], search.status[0].toll_step > 0
    if clock is not None and not (lenient and route.lateness):
        verdict = audit(instance, clock, route.base, search.trial.nodes[row], route.arcs)
        if verdict.fault:
            return verdict.culprit
    broken = (route.overload > 0 and not lenient) or depot_overloaded(instance, search)
    return route.arcs - 1 if broken or not _within_its_counts(instance, search, row) else 0


@inlined
def _drop_a_stop(search: Search, row: int, position: int) -> bool:
    nodes, route = search.trial.nodes[row], search.trial.info[row]
    if position:
        search.route_of[nodes[position]] = ABSENT
        route.arcs -= 1
        for later in range(position, route.arcs):
            nodes[later] = nodes[later + 1]
    return position > 0


@inlined
def _within_its_counts(instance: Instance, search: Search, row: int) -> bool:
    route = search.trial.info[row]
    base = instance.base[route.base]
    return bool(route.stops <= base.max_stops and route.trips <= base.max_trips)
