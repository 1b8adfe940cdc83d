"""Keeping or undoing a trial, and remembering the best plan."""

import math

from vrp_core.solvers.kernel.compiled import signed
from vrp_core.solvers.kernel.lanes import WIDTH, bits, lane_numbers, load, store
from vrp_core.solvers.kernel.references import called, inlined
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import (
    ABSENT,
    FIRST_ROW,
    LATENESS,
    OVERLOAD,
    Search,
)
from vrp_core.solvers.ruin_recreate.bookkeeping.resources import depot_overloaded
from vrp_core.solvers.ruin_recreate.bookkeeping.routes import copy_row
from vrp_core.solvers.ruin_recreate.bookkeeping.spans import audit
from vrp_core.solvers.ruin_recreate.bookkeeping.totals import add_up, price
from vrp_core.solvers.ruin_recreate.iteration.tolls import toll_on

TIE = 1e-11  # relative: running totals drift by less than this


@inlined
def rise(instance: Instance, clock: Clock | None, search: Search, complete: bool) -> float:
    """By how much the trial is worse than the current plan. Until complete, waiting is free."""
    status = search.status[0]
    cost, absence, broken = 0.0, 0.0, depot_overloaded(instance, search)
    for turn in range(status.touched):
        row = search.touched[turn]
        new, old = search.trial.info[row], search.current.info[row]
        if clock is not None:
            cost += toll_on(clock, search, row, LATENESS) * (new.lateness - old.lateness)
        toll = toll_on(clock, search, row, OVERLOAD)
        cost += new.cost - old.cost + toll * (new.overload - old.overload)
    for turn in range(status.removed if complete or status.absent else 0):
        stop = search.removed[turn]
        change = (complete & (search.route_of[stop] == ABSENT)) - (search.came_from[stop] == ABSENT)
        absence += change * search.absence_price[stop]
    return math.inf if broken else cost + absence


@inlined
def pass_over_unchanged(search: Search) -> None:
    """Stops often go back where they were, and such a row needs neither an audit nor a copy."""
    status, trial, current = search.status[0], search.trial, search.current
    changed = 0
    for turn in range(status.touched):
        row = search.touched[changed] = search.touched[turn]
        new, old = trial.info[row], current.info[row]
        same, first = new.arcs == old.arcs and new.base == old.base, 0
        while same and first < new.arcs:
            equal = bits(load(trial.nodes[row], first) == load(current.nodes[row], first))
            same = not ~equal & bits(lane_numbers() + first < new.arcs)
            first += WIDTH
        if same:
            trial.info[row] = old
            search.room[row] = old.room
        changed += not same
    status.touched = changed


@inlined
def on_time(instance: Instance, clock: Clock | None, search: Search) -> bool:
    """Whether the trial is so to the last digit, and not only by its timetables."""
    if clock is not None:
        for row in search.touched[: search.status[0].touched]:
            route = search.trial.info[row]
            if (
                not route.lateness
                and audit(instance, clock, route.base, search.trial.nodes[row], route.arcs).fault
            ):
                return False
    return True


@called
def keep(instance: Instance, clock: Clock | None, search: Search) -> None:
    status = search.status[0]
    for turn in range(status.touched):
        add_up(instance, search.trial, search.touched[turn])
        price(instance, search, search.touched[turn])
        _replace_current(instance, clock, search, search.touched[turn])
    _update_absent(instance, search)
    status.touched = status.removed = 0
    if not (status.overloaded or status.late):
        _record_if_best(search)


@inlined
def undo(clock: Clock | None, search: Search) -> None:
    status = search.status[0]
    for turn in range(status.removed):
        search.route_of[search.removed[turn]] = search.came_from[search.removed[turn]]
    for turn in range(status.touched):
        row = search.touched[turn]
        copy_row(clock, search.current, search.trial, row)
        search.room[row] = search.trial.info[row].room
        for position in range(1, search.trial.info[row].arcs * status.reshaped):
            search.route_of[search.trial.nodes[row, position]] = row
    status.touched = status.removed = 0


@inlined
def _replace_current(instance: Instance, clock: Clock | None, search: Search, row: int) -> None:
    status, new, old = search.status[0], search.trial.info[row], search.current.info[row]
    status.cost += new.cost - old.cost
    status.stops += signed(new.stops) - signed(old.stops)
    status.trips += (new.stops > 0) * signed(new.trips) - (old.stops > 0) * signed(old.trips)
    search.current_vehicles_out[instance.base[new.base].pool] += new.stops > 0
    search.current_vehicles_out[instance.base[old.base].pool] -= old.stops > 0
    status.overloaded += (new.overload > 0) - (old.overload > 0)
    status.late += (new.lateness > 0) - (old.lateness > 0)
    search.unsaved[status.unsaved] = row
    status.unsaved += not old.unsaved
    room = instance.base[new.base].capacity * new.trips
    new.rent = new.rate * new.length / room if new.load > 0 else 0.0
    new.touched, new.unsaved = False, True
    copy_row(clock, search.trial, search.current, row)


@inlined
def _update_absent(instance: Instance, search: Search) -> None:
    status, absent = search.status[0], search.absent
    changed, listed = False, signed(status.absent)
    for turn in range(status.removed):
        stop = search.removed[turn]
        is_out, was_out = search.route_of[stop] == ABSENT, search.came_from[stop] == ABSENT
        changed |= is_out != was_out
        absent[listed] = stop
        listed += is_out & (not was_out)
    if changed:
        status.absent, status.lost_priority = 0, 0.0
        for stop in absent[:listed]:
            if search.route_of[stop] == ABSENT:
                absent[status.absent] = stop
                status.absent += 1
                status.lost_priority += instance.node[stop].priority


@inlined
def _record_if_best(search: Search) -> None:
    status = search.status[0]
    serves_more = status.lost_priority < status.best_lost_priority * (1 - TIE)
    serves_as_much = status.lost_priority <= status.best_lost_priority * (1 + TIE)
    if serves_more or (serves_as_much and status.cost < status.best_cost * (1 - TIE)):
        for row in search.unsaved[: status.unsaved]:
            search.trial.info[row].unsaved = search.current.info[row].unsaved = False
            search.best.info[row] = search.current.info[row]
            for first in range(0, search.current.info[row].arcs + 1, WIDTH):
                store(search.best.nodes[row], first, load(search.current.nodes[row], first))
        status.unsaved = 0
        # Summed afresh, since a huge arc that came and went would leave its rounding behind.
        cost = 0.0
        for row in range(FIRST_ROW, status.rows):
            cost += search.current.info[row].cost
        status.cost = status.best_cost = cost
        status.best_lost_priority = status.lost_priority
