"""The course of a rich search: fit every stop in, spare vehicles, anneal in rounds, and balance."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import numpy as np

from vrp_core.problem import Problem
from vrp_core.solvers.draft import Draft, Run
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.interrupts import stop_on_ctrl_c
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
from vrp_core.solvers.ruin_recreate.course.rounds import FITTING_SHARE, REHEAT, end_of_round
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
HEAT = 1.5  # against the plain kernel's
HEAT_FOR_WINDOWS = 2.4  # they rule out most short arcs, so the choice is among longer ones
CHEAPEST_SHARE = 0.5  # of the budget, if the rest is for balance


def search_rich(problem: Problem, run: Run, start: Draft | None) -> Draft:
    first = new_worker(problem, run, start.tours if start else [], generator(run.seed, 0))
    workers = [first, *(fellow(first, generator(run.seed, n)) for n in range(1, run.workers))]
    with stop_on_ctrl_c() as stop, ThreadPoolExecutor(len(workers)) as threads:
        budgets = [Budget(run.deadline, run.iterations, stop) for _ in workers]

        def together(stage: Callable[[RichWorker, Budget], None]) -> RichWorker:
            """The first worker runs in this thread, where Ctrl-C arrives."""
            others = [
                threads.submit(stage, *each) for each in zip(workers[1:], budgets[1:], strict=True)
            ]
            try:
                stage(first, budgets[0])
            except BaseException:
                stop.set()
                raise
            for other in others:
                other.result()
            return min(workers, key=RichWorker.score)

        trace = [snapshot("first plan", workers, budgets)]
        measure_speed(first, budgets)
        with reporting(run, trace, workers, budgets, lambda: tours_of(first, recorded(first))):
            until = 1.0 if run.balance is None else CHEAPEST_SHARE
            winner = together(lambda worker, budget: _find_cheapest(worker, budget, until))
            adopt(winner, plan := recorded(winner))  # offers every absent stop a last place
            if (percent := run.balance) is not None:
                plan = recorded(winner)
                winner = together(lambda worker, budget: _balance(worker, budget, plan, percent))
    done = sum(budget.done for budget in budgets)
    cheapest = tours_of(winner, recorded(winner))
    tours = cheapest if run.balance is None else tours_of(winner, _evenest(winner, workers))
    return Draft(tours, iterations=done, interrupted=stop.is_set(), trace=trace, cheapest=cheapest)


def _find_cheapest(worker: RichWorker, budget: Budget, until: float) -> None:
    status, current = worker.status[0], worker.search.current[0]
    if worker.model.base["fixed_cost"].mean() * current["vehicles"] > current["driving"]:
        _spare_vehicles(worker, budget, SPARING_SHARE * until)
    rounds = count()
    while (spent := budget.spent()) < until and budget.iterations_until(until) >= 1:
        end = end_of_round(budget, _size(worker), until)
        adopt(worker, recorded(worker))
        if status["absent"]:
            _fit(worker, budget, spent + FITTING_SHARE * (end - spent))
            adopt(worker, recorded(worker))
        _cool(worker, budget, end, next(rounds))


def _cool(worker: RichWorker, budget: Budget, until: float, number: int) -> None:
    """Of three rounds, the first is hot."""
    hot, cold, *shares = plan_cooling(worker, budget, until, REHEAT if number % 3 else 1.0)
    heat = HEAT_FOR_WINDOWS if worker.model.uses[0]["windows"] else HEAT
    cool(worker, budget, Cooling(heat * hot, heat * cold, *shares), until)


def _size(worker: RichWorker) -> int:
    """The stops that there are to arrange: of a group, only one."""
    uses, current = worker.model.uses[0], worker.search.current[0]
    return int(uses["stops"] if uses["prizes"] else current["stops"] + worker.status[0]["absent"])


def _fit(worker: RichWorker, budget: Budget, until: float) -> None:
    worths = worker.model.node["worth"]
    fit_absent(worker, budget, until, worths[worths > 0].mean())


def _spare_vehicles(worker: RichWorker, budget: Budget, until: float) -> None:
    """Take away the smallest route, fit its stops into the others, and so on while that works."""
    status, current = worker.status[0], worker.search.current[0]
    most = status["most_vehicles"]
    while budget.spent() < until and budget.iterations_until(until) >= 1:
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
    rounds = count()
    while budget.spent() < 1:
        end = end_of_round(budget, _size(worker), 1.0)
        adopt(worker, recorded(worker, EVENEST))
        _cool(worker, budget, end, next(rounds))


def _evenest(winner: RichWorker, workers: list[RichWorker]) -> Array:
    """Of all the workers' plans, as measured against the cheapest of all."""
    for plan in [recorded(worker, EVENEST) for worker in workers if worker is not winner]:
        adopt(winner, plan)
    return recorded(winner, EVENEST)
