"""The tolls of a lenient round. Each rises while it is paid, and otherwise sinks.

Without a clock all routes share one, which swings a small plan in and out of its limits. With a
clock each route has its own, so a plan of any size can keep a few routes over and the rest within.
"""

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.state import LATENESS, OVERLOAD, SHARED_ROW, Search

DEAREST = 1e12  # times the least


@inlined
def toll_on(clock: Clock | None, search: Search, row: int, fault: int) -> float:
    return float(search.current.tolls[SHARED_ROW if clock is None else row, fault])


@inlined
def least_toll_on_overload(clock: Clock | None, search: Search) -> float:
    shared = search.current.tolls[SHARED_ROW, OVERLOAD]
    return float(shared if clock is None else search.status[0].least_toll)


@inlined
def adjust_tolls(clock: Clock | None, search: Search) -> None:
    status, tolls = search.status[0], search.current.tolls
    # The share of the routes that may pay falls with the temperature.
    tolerated = status.tolerated * max(1 - status.sober / status.temperature, 0.0)
    if clock is None:
        excess = (status.overloaded > tolerated * status.trips) - status.leeway
        _adjust(tolls[SHARED_ROW], OVERLOAD, status.toll_step * excess, status.least_toll)
        return
    tolerated = max(tolerated, status.leeway / max(status.trips, 1))
    for row in search.touched[: status.touched]:
        route = search.current.info[row]
        overloaded, late = (route.overload > 0) - tolerated, (route.lateness > 0) - tolerated
        _adjust(tolls[row], OVERLOAD, status.toll_step * overloaded, status.least_toll)
        _adjust(tolls[row], LATENESS, status.toll_step * late, status.least_late_toll)


@inlined
def _adjust(tolls: Array, fault: int, change: float, least: float) -> None:
    tolls[fault] = min(max(tolls[fault] * (1 + change), least), DEAREST * least)
