"""All that one search changes, allocated once so that the kernels never allocate."""

from typing import NamedTuple

import numpy as np

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.lanes import WIDTH, aligned_zeros
from vrp_core.solvers.ruin_recreate.arrays.clock import LINES, Clock, new_clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.travel import Travel

# The first rows hold no route. In `route_of` they mark a stop that the plan leaves out, one of
# those that is being offered a place, and one that another worker has.
ABSENT, OFFERED, ELSEWHERE, FIRST_ROW = range(4)
PROHIBITIVE = 1e100  # the toll on a unit of overload or lateness, unless a round is lenient
OVERLOAD, LATENESS = range(2)  # a row's two tolls
SHARED_ROW = 0  # whose tolls every route pays, where there is no clock
DRAWS = 2048  # random numbers that are drawn once, and read from a random place on


ROUTE = np.dtype(
    [(name, "u4") for name in ("base", "arcs", "stops", "trips")]
    + [(name, "f8") for name in ("load", "length", "cost", "overload", "lateness", "room")]
    + [(name, "f4") for name in ("rate", "rent")]
    + [(name, "f4") for name in ("duration", "latest_start", "earliest_end", "overtime")]
    + [(name, "?") for name in ("ruined", "touched", "unsaved")],
    align=True,
)
STATUS = np.dtype(
    [(name, "u4") for name in ("rows", "touched", "removed", "absent")]
    + [(name, "u4") for name in ("unsaved", "centre", "nearby", "overloaded", "late")]
    + [(name, "i8") for name in ("stops", "trips", "sweep", "iteration", "reshaped")]
    + [(name, "f8") for name in ("cost", "lost_priority", "best_cost", "best_lost_priority")]
    + [(name, "f8") for name in ("temperature", "cooling", "impatience", "broad_until")]
    # For a lenient round. In any other, `toll_step` is zero.
    + [(name, "f8") for name in ("toll_step", "least_toll", "least_late_toll")]
    + [(name, "f8") for name in ("tolerated", "sober", "leeway")],
    align=True,
)


class Routes(NamedTuple):
    """A row for each vehicle: its depot, its stops with the depot between trips, and its end.

    Arc p of a row runs from `nodes[row, p]`, at `x[row, p]` and `y[row, p]`, to the next node,
    and is `legs[row, p]` long. A row without stops is free. Rows end in spare room, which whole
    lanes may read and overwrite.
    """

    nodes: Array
    legs: Array
    x: Array
    y: Array
    times: Array  # by row, line and position; empty without a clock
    info: Array
    tolls: Array  # by row; all the plans of a search share them


class Search(NamedTuple):
    trial: Routes  # equal to `current` between iterations
    current: Routes  # feasible, unless the round is lenient
    best: Routes
    status: Array  # one STATUS record; its totals describe `current`
    route_of: Array
    room: Array  # the largest demand that each trial row could take
    touched: Array  # the rows that this iteration has changed
    unsaved: Array  # the rows in which `best` differs from `current`
    nearby: Array  # the rows that pass the removed stops
    shortlist: Array  # the rows to scan for one stop
    last_sweep: Array  # in which each row was last noted as near
    last_ruin: Array  # the iteration in which each stop's trip was, for vehicles with several
    removed: Array
    came_from: Array  # the row of each removed stop
    usual_price: Array  # of each stop's slots, of late
    sort_keys: Array
    queue: Array  # the removed stops, in the order of their return
    absent: Array  # the stops that the current plan leaves out
    absence_price: Array
    vehicles_out: Array  # of each pool, in the trial
    current_vehicles_out: Array
    depot_load: Array
    draws: Array
    rng: Array


def new_search(
    instance: Instance, travel: Travel, vehicles: int, rng: Array
) -> tuple[Search, Clock | None]:
    base, nodes, rows = instance.base, len(instance.node), FIRST_ROW + vehicles
    longest = int((base["max_stops"] + base["max_trips"]).max()) + 2
    shape = (rows, WIDTH * (longest // WIDTH + 2))

    tolls = np.full((rows, 2), PROHIBITIVE)

    def routes() -> Routes:
        legs, x, y = (aligned_zeros(shape, np.float32) for _ in range(3))
        info = aligned_zeros((1, rows), ROUTE)[0]
        info["room"] = -np.inf
        timed = rows * (travel is not None)
        times = aligned_zeros((timed, LINES * shape[1]), np.float32).reshape(timed, LINES, shape[1])
        return Routes(aligned_zeros(shape, np.uint32), legs, x, y, times, info, tolls)

    def numbers(count: int) -> Array:
        # The margin also keeps two workers' small arrays off the same cache line.
        return np.zeros(count + 2 * WIDTH, np.uint32)[:count]

    pools = base["pool"].max() + 1
    search = Search(
        trial=routes(),
        current=routes(),
        best=routes(),
        status=aligned_zeros((1, 1), STATUS)[0],
        route_of=numbers(nodes),
        room=np.full(rows, -np.inf),
        touched=numbers(rows),
        unsaved=numbers(rows),
        nearby=numbers(rows),
        shortlist=numbers(rows),
        last_sweep=np.zeros(rows, np.int64),
        last_ruin=np.zeros(nodes, np.int64),
        removed=numbers(nodes),
        came_from=numbers(nodes),
        usual_price=np.zeros(nodes, np.float32),
        sort_keys=np.zeros(nodes + WIDTH, np.float32),
        queue=numbers(nodes),
        absent=numbers(nodes),
        absence_price=np.zeros(nodes),
        vehicles_out=numbers(pools),
        current_vehicles_out=numbers(pools),
        depot_load=np.zeros(instance.depots + WIDTH)[: instance.depots],
        draws=np.zeros(DRAWS + WIDTH, np.float32),
        rng=np.repeat(rng, 2 * WIDTH)[WIDTH : WIDTH + 1],
    )
    search.draws[:] = np.random.PCG64(int(rng[0])).random_raw(DRAWS + WIDTH) / 2.0**64
    search.status["broad_until"] = np.inf
    search.status["rows"] = FIRST_ROW
    search.status["best_cost"] = search.status["best_lost_priority"] = np.inf
    return search, None if travel is None else new_clock(instance, travel, shape[1])
