"""Slots, and what one stop would cost in fifteen of them at once."""

import math
from typing import Any, NamedTuple

from vrp_core.solvers.kernel.lanes import (
    WIDTH,
    floor,
    following,
    gather,
    lane_numbers,
    load,
    root,
    where,
)
from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.ruin_recreate.arrays.clock import TRIP_ROOM, Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.space import TEN, TENTH
from vrp_core.solvers.ruin_recreate.arrays.state import Search
from vrp_core.solvers.ruin_recreate.bookkeeping.timetable import lateness_with

NOWHERE, IN_TRIP, FIRST_TRIP, LATER_TRIP, NEW_VEHICLE = range(5)
ARCS_AT_ONCE = WIDTH - 1  # those between the nodes of one set of lanes


class Slot(NamedTuple):
    price: float
    kind: int
    row: int  # for a new vehicle, its base
    arc: int


class Care(NamedTuple):
    """How hard to look."""

    blink: float
    far: bool  # whether to try the routes that pass no neighbour of the stop
    overload: float  # the most that is worth its toll
    thrift: float  # the share of a route's rent that counts against it
    sure: bool  # whether to audit a slot, and so also to see one that cures a late route


@inlined
def lanes_of_prices(
    instance: Instance, clock: Clock | None, search: Search, stop: int, row: int, first: int
) -> tuple[Any, Any]:
    """The detour for the stop in each arc from `first` on, and the lateness that it adds."""
    space, trial = instance.space, search.trial
    route, nodes = trial.info[row], trial.nodes[row]
    if len(space.matrix):
        there = gather(space.inbound[stop], nodes, first)
        back = there if space.symmetric else gather(space.matrix[stop], nodes, first)
    else:
        east = load(trial.x[row], first) - space.x[stop]
        north = load(trial.y[row], first) - space.y[stop]
        there = root(east * east + north * north) + space.rounder - space.rounder
        if space.tenths:
            there = floor(there * TEN) * TENTH
        back = where(load(nodes, first) == space.nowhere, 0.0, there)
    onward = following(back)
    detours = (there + onward - load(trial.legs[row], first)) * route.rate
    detours = where(lane_numbers() < min(route.arcs - first, ARCS_AT_ONCE), detours, math.inf)
    if clock is None:
        return detours, detours

    travel, base = clock.travel, instance.base[route.base]
    if len(travel.outbound):
        there = gather(travel.inbound[stop], nodes, first)
        onward = following(gather(travel.outbound[stop], nodes, first))
    else:
        there, onward = there * travel.pace, onward * travel.pace
    faults = lateness_with(clock, trial, row, first, stop, there, onward, base.max_duration)
    if base.max_trips > 1:
        room = load(trial.times[row, TRIP_ROOM], first)
        faults = where(room < instance.node[stop].demand, math.inf, faults)
    return detours, faults
