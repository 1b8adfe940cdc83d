"""Which routes to scan for a stop: those near the ruin that have room, or else all the others."""

from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import FIRST_ROW, Search

NEAR = 4  # the neighbours of each removed stop whose routes count as near


@inlined
def forget_nearby(search: Search) -> None:
    search.status[0].sweep += 1
    search.status[0].nearby = 0


@inlined
def note_nearby(search: Search, row: int) -> None:
    """Here and below, a branch would be unpredictable, and so slower than the spare write."""
    status = search.status[0]
    search.nearby[status.nearby] = row
    status.nearby += (search.last_sweep[row] != status.sweep) & (row >= FIRST_ROW)
    search.last_sweep[row] = status.sweep


@inlined
def note_routes_round(instance: Instance, search: Search, stop: int) -> None:
    for rank in range(1, min(1 + NEAR, instance.neighbours.shape[1])):
        note_nearby(search, search.route_of[instance.neighbours[stop, rank]])


@inlined
def list_near(search: Search, demand: float) -> int:
    count = 0
    for turn in range(search.status[0].nearby):
        row = search.shortlist[count] = search.nearby[turn]
        count += search.room[row] >= demand
    return count


@inlined
def list_far(search: Search, demand: float) -> int:
    sweep, count = search.status[0].sweep, 0
    for row in range(FIRST_ROW, search.status[0].rows):
        search.shortlist[count] = row
        count += (search.room[row] >= demand) & (search.last_sweep[row] != sweep)
    return count
