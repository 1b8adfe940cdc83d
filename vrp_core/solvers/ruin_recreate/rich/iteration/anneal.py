"""The kernel: take up a plan from outside, or anneal.

What is annealed is the cost, less the rewards for what is served, plus a toll on long shifts while
they are being balanced. A trial may break rules on its way, but is kept only if it ends sound.
"""

import math

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.references import called, inlined, large_kernel, reference
from vrp_core.solvers.kernel.rng import uniform
from vrp_core.solvers.ruin_recreate.iteration.strings import pick_centre
from vrp_core.solvers.ruin_recreate.rich.arrays.fleet import NONE
from vrp_core.solvers.ruin_recreate.rich.arrays.model import Model
from vrp_core.solvers.ruin_recreate.rich.arrays.state import (
    ABSENT,
    EVENEST,
    FIRST,
    FIRST_ROW,
    Search,
)
from vrp_core.solvers.ruin_recreate.rich.iteration.choice import Care, choose, note_routes_round
from vrp_core.solvers.ruin_recreate.rich.iteration.ledger import (
    affordable,
    begin,
    commit,
    is_sound,
    keep,
    rise,
    undo,
    weigh,
)
from vrp_core.solvers.ruin_recreate.rich.iteration.pages import (
    claim_stops,
    close_up,
    take_out,
    touch,
)
from vrp_core.solvers.ruin_recreate.rich.iteration.recreate import place, recreate
from vrp_core.solvers.ruin_recreate.rich.iteration.reshape import reshape
from vrp_core.solvers.ruin_recreate.rich.iteration.ruin import offer_all_round, ruin
from vrp_core.solvers.ruin_recreate.rich.rules.audit import audit
from vrp_core.solvers.ruin_recreate.rich.rules.fitness import count_vehicles
from vrp_core.solvers.ruin_recreate.rich.rules.loads import count_stock

BOLD_STOPS = 4.0  # the chance of a bold iteration is this over the stops squared, or 1 in 2
OPENING_CHANCE = 0.02  # that a new route is tried among optional stops
TOLL_STEP = 0.002
TOLL_RANGE = 1e5
TARGET = 0.98  # of the evenest plan's longest shift: the toll is on what lies beyond


@large_kernel
def anneal(model: Model, search: Search, plan: Array, order: Array, iterations: int) -> None:
    """If there is an `order`, first take up `plan`. As two kernels, it would compile twice."""
    if len(order):
        _adopt(reference(model), reference(search), plan, order)
    _iterate(reference(model), reference(search), iterations)


@called
def _iterate(model: Model, search: Search, iterations: int) -> None:
    status, stops = search.status[0], model.uses[0].stops
    status.blinking = True
    bold_chance = min((BOLD_STOPS / stops) ** 2, 0.5)
    for _ in range(iterations):
        begin(search)
        # Drawing the threshold first lets a hopeless trial stop early.
        allowed = -status.temperature * math.log(1.0 - uniform(search.rng))
        bold = uniform(search.rng) < bold_chance
        centre = pick_centre(model.centres, search.absent, status, search.rng)
        opening = model.uses[0].prizes and uniform(search.rng) < OPENING_CHANCE
        if opening:
            offer_all_round(model, search, centre)
        else:
            reshape(model, search, centre)
        reshaped = status.touched > 0
        if not opening or uniform(search.rng) < 0.5:
            ruin(model, search, centre, bold and stops <= 12 and uniform(search.rng) < 0.5)
        _settle_ruins(model, search, not (reshaped or bold or uniform(search.rng) < 0.3))
        if (
            (bold or not reshaped or is_sound(search))
            and recreate(model, search, allowed - rise(search), bold, opening)
            and is_sound(search)
        ):
            weigh(search)
            if rise(search) <= allowed:
                keep(model, search)
        undo(model, search)
        _adjust_prices(search)


@called
def _settle_ruins(model: Model, search: Search, clear_broken: bool) -> None:
    """A route that a removal breaks is either cleared, or left for an insertion to mend."""
    for row in search.touched[: search.status[0].touched]:
        page = search.page[row]
        close_up(model, search, row)
        audit(model, search, page)
        if clear_broken and not search.route[page].sound:
            for node in search.nodes[page, FIRST : search.route[page].last]:
                if node >= model.uses[0].depots:
                    take_out(search, node)
            search.route[page].last = FIRST
            audit(model, search, page)
    count_vehicles(model, search)
    count_stock(model, search)


@inlined
def _adjust_prices(search: Search) -> None:
    status = search.status[0]
    status.temperature *= status.cooling
    if status.impatience:
        for stop in search.absent[: status.absent]:
            search.urge[stop] += status.impatience
    if status.balancing:  # the toll swings the cost about the most that is allowed
        status.toll *= 1 + TOLL_STEP * (1 if affordable(search, search.current[0]) else -1)
        status.toll = min(max(status.toll, status.least_toll), TOLL_RANGE * status.least_toll)
        status.target = TARGET * search.records[EVENEST].longest


@called
def _adopt(model: Model, search: Search, plan: Array, order: Array) -> None:
    """Make the plan current, with every other stop of `order` that fits and pays.

    A route that breaks a rule loses stops from its end until it does not.
    """
    status = search.status[0]
    search.row_of[:], status.blinking = ABSENT, False
    for page in search.page[FIRST_ROW : status.rows]:
        search.route[page].last = FIRST
        audit(model, search, page)
    row, read = FIRST_ROW, 0
    while read < len(plan):
        begin(search)
        page, size = touch(search, row), plan[read + 1]
        route, status.rows = search.route[page], max(status.rows, row + 1)
        route.base, route.last = plan[read], FIRST + size
        for step in range(size):
            search.nodes[page, FIRST + step] = plan[read + 2 + step]
        claim_stops(model, search, page, row)
        _settle_ruins(model, search, False)
        while not is_sound(search):
            take_out(search, search.nodes[page, route.last - 1])
            _settle_ruins(model, search, False)
        commit(search)
        row, read = row + 1, read + 2 + size
    _settle_ruins(model, search, False)

    placed = True
    while placed:  # one stop can open the way for another
        placed = False
        for stop in order:
            if search.row_of[stop] == ABSENT:
                begin(search)
                note_routes_round(model, search, stop)
                slot = choose(model, search, stop, Care(math.inf, 0.0, True, False, False))
                if slot.row != NONE:
                    place(model, search, slot)
                    placed |= _commit_if_sound(model, search)
    weigh(search)
    keep(model, search)


@inlined
def _commit_if_sound(model: Model, search: Search) -> bool:
    if is_sound(search):
        commit(search)
        return True
    undo(model, search)
    _settle_ruins(model, search, False)
    return False
