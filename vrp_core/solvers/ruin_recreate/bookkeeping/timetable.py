"""A row's timetable, worked out and consulted in lanes.

Take from each window the time in which a vehicle that never waits reaches its node. It then says
when that vehicle may start. Squeezing one starting time into each of these in turn gives every
node's earliest departure, and doing so from the end gives its latest arrival. Where the time is
squeezed back, the vehicle is late: that is the time warp of Nagata, Bräysy and Dullaert (2010).
"""

import math
from typing import Any

import numpy as np

from vrp_core.solvers.kernel.lanes import (
    WIDTH,
    lane_numbers,
    larger,
    load,
    pick,
    preceding,
    running_sum,
    smaller,
    spread,
    squeezed_back,
    squeezed_onward,
    store,
    where,
)
from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.ruin_recreate.arrays.clock import (
    CLOSES,
    DUE,
    HOP,
    LEAVE,
    LEEWAY,
    OPENS,
    REACHED,
    STAY,
    Clock,
)
from vrp_core.solvers.ruin_recreate.arrays.state import Routes


@inlined
def retime(clock: Clock, routes: Routes, row: int, max_duration: float) -> None:
    route, times = routes.info[row], routes.times[row]
    total = delay = np.float32(0)
    first, warps = 0, spread(0.0)
    while first <= route.arcs:
        stay = load(times[STAY], first)
        step = where(lane_numbers() + first < route.arcs, stay + load(times[HOP], first), 0.0)
        onward = running_sum(step) + total
        total = pick(onward, WIDTH - 1)
        if clock.windows:
            reached = onward - step
            soonest, latest = _starts(routes, row, first, reached)
            delays = squeezed_onward(delay, soonest, latest)
            warps = warps + larger(preceding(delays, delay) - latest, 0.0)
            delay = pick(delays, WIDTH - 1)
            store(times[REACHED], first, reached)
            store(times[LEAVE], first, reached + delays + stay)
        first += WIDTH
    warp, start = pick(running_sum(warps), WIDTH - 1), np.float32(math.inf)
    while first and clock.windows:
        first -= WIDTH
        reached = load(times[REACHED], first)
        soonest, latest = _starts(routes, row, first, reached)
        starts = squeezed_back(start, soonest, latest)
        store(times[DUE], first, reached + starts)
        start = pick(starts, 0)
    route.duration, route.earliest_end, route.latest_start = total, total + delay, start
    route.overtime = max(max(total, total + delay - start) - max_duration * LEEWAY, 0.0)
    route.lateness = warp + route.overtime if route.stops else 0.0


@inlined
def _starts(routes: Routes, row: int, first: int, reached: Any) -> tuple[Any, Any]:
    """Between when a vehicle that never waits must start, to reach each node in its window."""
    times, inside = routes.times[row], lane_numbers() + first <= routes.info[row].arcs
    soonest = where(inside, load(times[OPENS], first) - reached, -math.inf)
    return soonest, where(inside, load(times[CLOSES], first) - reached, math.inf)


@inlined
def lateness_with(
    clock: Clock,
    routes: Routes,
    row: int,
    first: int,
    stop: int,
    there: Any,
    onward: Any,
    limit: float,
) -> Any:
    """How much later a route would be with the stop in each arc from `first` on.

    It takes `there` to reach the stop and `onward` to go on, and `limit` is the longest shift.
    """
    route, times = routes.info[row], routes.times[row]
    stay, opens, closes = clock.visit[stop, 0], clock.visit[stop, 1], clock.visit[stop, 2]
    onward, hop = onward + stay, load(times[HOP], first)
    shift, warp = there + onward - hop + route.duration, spread(0.0)
    if clock.windows:
        leave, due = load(times[LEAVE], first), load(times[DUE], first + 1)
        start, latest = larger(leave + there, opens), smaller(due - onward, closes)
        warp = larger(start - latest, 0.0) - smaller(larger(leave + hop - due, 0.0), route.lateness)
        if limit == math.inf:
            return warp
        following = load(times[REACHED], first + 1)
        end = larger(
            smaller(start, latest) + onward - following + route.duration, route.earliest_end
        )
        begin = smaller(larger(start, latest) - there - following + hop, route.latest_start)
        shift = larger(shift, end - begin)
    return warp + larger(shift - limit * LEEWAY, 0.0) - route.overtime
