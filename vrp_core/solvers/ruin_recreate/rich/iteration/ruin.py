"""Ruin: take a few strings of stops out of trips that pass close to one another.

Absent stops near them join the queue, and so do some that are wanted from anywhere.
"""

from vrp_core.solvers.kernel.compiled import signed
from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.kernel.rng import below, uniform
from vrp_core.solvers.ruin_recreate.iteration.strings import (
    count_strings,
    longest_string,
    pick_string,
)
from vrp_core.solvers.ruin_recreate.rich.arrays.fleet import NONE
from vrp_core.solvers.ruin_recreate.rich.arrays.model import Model
from vrp_core.solvers.ruin_recreate.rich.arrays.state import (
    ABSENT,
    FIRST,
    ITERATION,
    QUEUED,
    RUINED,
    Search,
)
from vrp_core.solvers.ruin_recreate.rich.iteration.pages import enqueue, position_of, take_out
from vrp_core.solvers.ruin_recreate.rich.rules.fitness import served_for

MOST_RETRIED = 5  # absent stops that are wanted
MOST_OFFERED = 16  # absent stops from near the centre


@inlined
def ruin(model: Model, search: Search, centre: int, everything: bool) -> None:
    """Walk outward from `centre`, and take a string from each new trip that is met."""
    status, current, rng = search.status[0], search.current[0], search.rng
    longest = longest_string(current.stops, current.trips)
    strings, offers = count_strings(rng, longest, 1.0), below(rng, MOST_OFFERED + 1)
    for stop in model.neighbours[centre]:
        row = search.row_of[stop]
        if row == ABSENT:
            fresh = search.stamps[stop, QUEUED] != search.clock[ITERATION]
            if (
                (offers or everything)
                and fresh
                and served_for(model, search, stop) == NONE
                and uniform(rng) < 0.75
            ):
                _offer(model, search, stop)
                offers -= offers > 0
        elif everything:
            take_out(search, stop)
        elif strings and search.stamps[stop, RUINED] != search.clock[ITERATION]:
            _remove_string(model, search, row, stop, longest)
            strings -= 1
        if not (strings or everything or (offers and model.uses[0].prizes)):
            break
    for _ in range(below(rng, MOST_RETRIED + 1) if status.absent else 0):
        _offer(model, search, search.absent[below(rng, status.absent)])


@inlined
def offer_all_round(model: Model, search: Search, centre: int) -> None:
    """Enough absent stops to fill a new route."""
    for stop in model.neighbours[centre, : 1 + below(search.rng, model.neighbours.shape[1])]:
        if served_for(model, search, stop) == NONE:
            _offer(model, search, stop)


@inlined
def _offer(model: Model, search: Search, wanted: int) -> None:
    """Queue an absent stop with the sources that it needs, and free its group."""
    stop = signed(wanted)
    if model.node[stop].only_loads:
        stop = signed(model.node[stop].first_shipment)
        for _ in range(below(search.rng, 4)):
            stop = signed(model.node[stop].next_shipment)
    while stop != NONE and search.row_of[stop] == ABSENT:
        rival = served_for(model, search, stop)
        if rival != NONE:
            take_out(search, rival)
        enqueue(search, stop)
        stop = signed(model.node[stop].source)


@inlined
def _remove_string(model: Model, search: Search, row: int, stop: int, longest: float) -> None:
    page, depots = search.page[row], model.uses[0].depots
    nodes = search.nodes[page]
    first = last = position = position_of(search, page, stop)
    while first > FIRST and nodes[first - 1] >= depots:
        first -= 1
    while last + 1 < search.route[page].last and nodes[last + 1] >= depots:
        last += 1
    for other in nodes[first : last + 1]:
        search.stamps[other, RUINED] = search.clock[ITERATION]
    start, earlier, spared, later = pick_string(search.rng, first, position, last, longest)
    for step in range(earlier + later):
        take_out(search, nodes[start + step + spared * (step >= earlier)])
