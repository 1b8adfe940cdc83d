"""The course of a rich search: fit every stop in, spare vehicles, anneal in rounds, and balance."""

from collections.abc import Callable
from itertools import cycle

import numpy as np

from vrp_core.problem import Problem
from vrp_core.solvers.draft import Draft, Run
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.course.budget import Budget
from vrp_core.solvers.ruin_recreate.course.cooling import (
    Cooling,
    cool,
    fit_absent,
    measure_speed,
    plan_cooling,
)
from vrp_core.solvers.ruin_recreate.course.progress import reporting, snapshot
from vrp_core.solvers.ruin_recreate.course.rounds import (
    FITTING_SHARE,
    REHEAT,
    Round,
    round_ends,
    round_length,
)
from vrp_core.solvers.ruin_recreate.course.team import team_for
from vrp_core.solvers.ruin_recreate.rich.arrays.state import CHEAPEST, EVENEST
from vrp_core.solvers.ruin_recreate.rich.iteration.anneal import TOLL_RANGE
from vrp_core.solvers.ruin_recreate.rich.worker import (
    RichWorker,
    adopt,
    fellow,
    new_worker,
    recorded,
    routes_of,
    tours_of,
)

SPARING_SHARE = 0.4  # of the budget, where a vehicle costs more than its driving
HEAT, HEAT_WITH_WINDOWS = 1.5, 4 / 3  # against the other kernels
CHEAPEST_SHARE = 0.5  # of the budget, if the rest is for balance


def search_rich(problem: Problem, run: Run, start: Draft | None, patience: float) -> Draft:
    first = new_worker(problem, run, start.tours if start else [], generator(run.seed, 0))
    workers = [first, *(fellow(first, generator(run.seed, n)) for n in range(1, run.workers))]
    with team_for(run, patience, len(problem.stops)) as team:
        budgets = team.budgets

        def together(stage: Callable[[RichWorker, Budget], None]) -> RichWorker:
            team.together(stage, workers)
            return min(workers, key=RichWorker.score)

        trace = [snapshot("first plan", workers, budgets)]
        measure_speed(first, budgets)
        with reporting(run, trace, workers, budgets, lambda: tours_of(first, recorded(first))):
            until = 1.0 if run.balance is None else CHEAPEST_SHARE
            winner = together(lambda worker, budget: _find_cheapest(worker, budget, until))
            adopt(winner, recorded(winner))  # offers every absent stop a last place
            if (percent := run.balance) is not None:
                plan = recorded(winner)
                winner = together(lambda worker, budget: _balance(worker, budget, plan, percent))
    cheapest = tours_of(winner, recorded(winner))
    tours = cheapest if run.balance is None else tours_of(winner, _evenest(winner, workers))
    return Draft(
        tours, iterations=team.done, interrupted=team.interrupted, trace=trace, cheapest=cheapest
    )


def _find_cheapest(worker: RichWorker, budget: Budget, until: float) -> None:
    status, current = worker.status[0], worker.search.current[0]
    if worker.model.base["fixed_cost"].mean() * current["vehicles"] > current["driving"]:
        _spare_vehicles(worker, budget, SPARING_SHARE * until)
    ends = round_ends(budget, _round_length(worker), until, worker.score)
    for kind, end in zip(cycle(Round), ends):
        spent = budget.spent()
        adopt(worker, recorded(worker))
        if status["absent"]:
            _fit(worker, budget, spent + FITTING_SHARE * (end - spent))
            adopt(worker, recorded(worker))
        _cool(worker, budget, end, kind)


def _cool(worker: RichWorker, budget: Budget, until: float, kind: Round) -> None:
    hot, cold, *shares = plan_cooling(worker, budget, until, 1.0 if kind is Round.HOT else REHEAT)
    heat = HEAT_WITH_WINDOWS if worker.windows else HEAT
    cool(worker, budget, Cooling(heat * hot, heat * cold, *shares), until)


def _round_length(worker: RichWorker) -> float:
    """For the stops that there are to arrange: of a group, only one."""
    uses, current = worker.model.uses[0], worker.search.current[0]
    stops = uses["stops"] if uses["prizes"] else current["stops"] + worker.status[0]["absent"]
    return round_length(int(stops), windows=False)


def _fit(worker: RichWorker, budget: Budget, until: float) -> None:
    worths = worker.model.node["worth"]
    fit_absent(worker, budget, until, worths[worths > 0].mean())


def _spare_vehicles(worker: RichWorker, budget: Budget, until: float) -> None:
    """Take away the smallest route, fit its stops into the others, and so on while that works."""
    status, current = worker.status[0], worker.search.current[0]
    most = status["most_vehicles"]
    while budget.has_left(until):
        if not status["absent"]:
            routes = sorted(routes_of(recorded(worker)), key=len)
            if not 1 < len(routes) <= status["most_vehicles"] or current["at_home"]:
                break
            status["most_vehicles"] = len(routes) - 1
            adopt(worker, np.concatenate(routes[1:]))
        if status["absent"]:
            _fit(worker, budget, until)
    status["most_vehicles"] = most


def _balance(worker: RichWorker, budget: Budget, plan: Array, percent: float) -> None:
    status, records = worker.status[0], worker.search.records
    status["balancing"], status["allowance"] = True, 1 + percent / 100
    adopt(worker, plan)
    cheapest = records[CHEAPEST]
    # At first, time beyond the target costs about as much again as it did.
    status["toll"] = worker.arc_cost
    if cheapest["longest"] and cheapest["driving"]:
        status["toll"] = cheapest["driving"] / (cheapest["vehicles"] * cheapest["longest"])
    status["least_toll"] = status["toll"] / TOLL_RANGE**0.4
    ends = round_ends(budget, _round_length(worker), 1.0, lambda: records[EVENEST]["longest"])
    for kind, end in zip(cycle(Round), ends):
        adopt(worker, recorded(worker, EVENEST))
        _cool(worker, budget, end, kind)


def _evenest(winner: RichWorker, workers: list[RichWorker]) -> Array:
    """Of all the workers' plans, as measured against the cheapest of all."""
    for plan in [recorded(worker, EVENEST) for worker in workers if worker is not winner]:
        adopt(winner, plan)
    return recorded(winner, EVENEST)
