"""The course of a search: a first plan, rounds on all of it and on regions, and recombining."""

import math
from dataclasses import replace
from functools import partial
from typing import Annotated

import numpy as np

from vrp_core.problem import LARGEST_NUMBER, Problem
from vrp_core.solvers.distances import distance_matrix, duration_matrix
from vrp_core.solvers.draft import Draft, Run, bases
from vrp_core.solvers.features import Feature, features
from vrp_core.solvers.kernel.compiled import off_the_clock, working_time
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.arrays.instance import (
    build_instance,
    needs_rich_kernel,
    on_the_clock,
)
from vrp_core.solvers.ruin_recreate.course.budget import Budget
from vrp_core.solvers.ruin_recreate.course.cooling import measure_speed
from vrp_core.solvers.ruin_recreate.course.first_plan import savings_among_neighbours
from vrp_core.solvers.ruin_recreate.course.progress import reporting, snapshot
from vrp_core.solvers.ruin_recreate.course.recombine import MOST_STOPS_TO_RECOMBINE, recombine
from vrp_core.solvers.ruin_recreate.course.refining import refine, refining_share
from vrp_core.solvers.ruin_recreate.course.regions import LEAST_ROUTES, cool_in_regions
from vrp_core.solvers.ruin_recreate.course.rounds import (
    FITTING_SHARE,
    Sample,
    round_length,
    run_rounds,
)
from vrp_core.solvers.ruin_recreate.course.team import Team, team_for
from vrp_core.solvers.ruin_recreate.course.worker import (
    Worker,
    adopt,
    best_tours,
    fellow,
    new_worker,
    parts_of,
    return_to_best,
)
from vrp_core.solvers.ruin_recreate.tours.polish import polish, polishing_share

LEAST_STOPS_FOR_SAVINGS = 1_000
RECOMBINING_SHARE = 0.06  # of the time, at most
PLANS_TO_RECOMBINE = 200
# Of each kernel's default budget: iterations in all, or for each stop if that is more.
CEILINGS = {"plain": (5_000_000, 500), "timed": (1_000_000, 250), "rich": (2_500_000, 250)}


def ruin_recreate(
    problem: Problem,
    run: Run,
    start: Draft | None = None,
    *,
    patience: Annotated[int, 0, 10**12, "stop after so many iterations without gain; 0: never"] = 0,
) -> Draft:
    used = features(problem)
    rich = run.keep or run.balance is not None or needs_rich_kernel(used)
    if run.deadline is None and run.iterations is None:
        kernel = "rich" if rich else "timed" if on_the_clock(used) else "plain"
        run = replace(run, iterations=default_iterations(len(problem.stops), kernel))
    if rich:
        with off_the_clock():  # here, because it loads slowly
            from vrp_core.solvers.ruin_recreate.rich.course import search_rich

        return search_rich(problem, run, start, patience or math.inf)
    first = _first_worker(problem, used, run, start)
    if first.search.status["absent"] and Feature.FORBIDDEN_ARCS in used:
        sketch = ruin_recreate(
            _with_dear_arcs(problem), run.share(FITTING_SHARE), patience=patience
        )
        adopt(first, sketch.tours)
        if sketch.interrupted:
            return Draft(best_tours(first), interrupted=True)
    workers = [first, *(fellow(first, generator(run.seed, n)) for n in range(1, run.workers))]
    recombining = len(problem.stops) <= MOST_STOPS_TO_RECOMBINE

    annealing = replace(run, deadline=run.share(1 - recombining * RECOMBINING_SHARE).deadline)

    with team_for(annealing, patience or math.inf, len(problem.stops)) as team:
        trace = [snapshot("first plan", workers, team.budgets)]
        measure_speed(first, team.budgets)
        # Workers who share one cooling know only their regions, and have no plan to offer.
        crew = _crew_for_regions(workers, team.budgets[0])
        contenders, samples = [first] if crew else workers, []
        with reporting(run, trace, contenders, team.budgets, lambda: best_tours(first)):
            if crew:
                _search_together(first, crew, team)
            else:
                apart = team.together(partial(_search_alone, team=team), workers)
                samples = [sample for own in apart for sample in own]
            winner = min(contenders, key=Worker.score)
            seconds = run.deadline - working_time() if run.deadline else math.inf
            if len(samples) > 1 and seconds > 0 and not team.interrupted:
                _recombine(problem, winner, samples, seconds)
            if winner.status["best_lost_priority"]:
                return_to_best(winner)  # offers every absent stop a last place
    tours = best_tours(winner)
    return Draft(tours, iterations=team.done, interrupted=team.interrupted, trace=trace)


def default_iterations(stops: int, kernel: str = "plain") -> int:
    ceiling, least_each = CEILINGS[kernel]
    each = min(100 * stops, 5_000)
    return min(max(each * stops, 20_000), max(ceiling, least_each * stops))


def _first_worker(problem: Problem, used: set[Feature], run: Run, start: Draft | None) -> Worker:
    instance, travel = build_instance(problem, used)
    tours = start.tours if start else []
    if not tours and instance.stops >= LEAST_STOPS_FOR_SAVINGS:
        tours = savings_among_neighbours(instance, bases(problem))
    return new_worker(problem, instance, travel, tours, generator(run.seed, 0))


def _with_dear_arcs(problem: Problem) -> Problem:
    """Forbidden arcs made merely dear, so that a search can reach plans that lie beyond them."""
    distances = distance_matrix(problem)
    durations, forbidden = duration_matrix(problem, distances), np.isinf(distances)
    distances[forbidden] = min(100 * distances[~forbidden].max() or 1.0, LARGEST_NUMBER)
    durations[forbidden] = 0.0
    return replace(problem, distances=distances, durations=durations)


def _crew_for_regions(workers: list[Worker], budget: Budget) -> list[Worker]:
    """Nobody, if each can have a round of its own to recombine, or the plan cannot be divided."""
    first = workers[0]
    short = budget.iterations_until(1.0) < round_length(first.instance.stops, first.windows)
    regions = min(len(workers), first.vehicles() // LEAST_ROUTES)
    apart = not short and first.instance.stops <= MOST_STOPS_TO_RECOMBINE
    if regions < 2 or apart or first.status["absent"] or budget.patience < math.inf:
        return []
    return [_stand_in(first), *workers[1:regions]]


def _stages(worker: Worker, budget: Budget, workers: int) -> tuple[float, float]:
    """The shares of the budget at which work turns to regions, and then to each long route."""
    polishing = 1 - polishing_share(worker)
    return polishing * (1 - refining_share(worker, budget, workers)), polishing


def _search_alone(worker: Worker, budget: Budget, team: Team) -> list[Sample]:
    refining, polishing = _stages(worker, budget, 1)
    samples = run_rounds(worker, budget, refining)
    if refining < polishing:
        refine(worker, [_stand_in(worker)], team._replace(budgets=[budget]), polishing)
    if polishing < 1:
        polish(worker, budget)
    return samples


def _search_together(whole: Worker, crew: list[Worker], team: Team) -> None:
    refining, polishing = _stages(whole, team.budgets[0], len(crew))
    cool_in_regions(whole, crew, team, refining)
    if refining < polishing:
        refine(whole, crew, team, polishing)
    if polishing < 1:
        polish(whole, team.budgets[0])


def _stand_in(worker: Worker) -> Worker:
    """To work on a region, while the worker itself holds the whole plan."""
    return fellow(worker, generator(int(worker.search.rng[0])))


def _recombine(problem: Problem, winner: Worker, samples: list[Sample], seconds: float) -> None:
    samples.sort(key=lambda sample: sample.score)
    others = (part for _, parts in samples[:PLANS_TO_RECOMBINE] for part in parts)
    adopt(winner, recombine(problem, parts_of(winner, winner.search.best), others, seconds))
