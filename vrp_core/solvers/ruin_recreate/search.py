"""The course of a search: build a plan, anneal in rounds, and recombine what they found."""

import math
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from vrp_core.problem import LARGEST_NUMBER, Problem
from vrp_core.solvers.distances import distance_matrix, duration_matrix
from vrp_core.solvers.draft import Draft, Run, bases
from vrp_core.solvers.features import Feature, features, rich_features
from vrp_core.solvers.kernel.compiled import working_time
from vrp_core.solvers.kernel.interrupts import stop_on_ctrl_c
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.arrays.instance import build_instance
from vrp_core.solvers.ruin_recreate.course.budget import Budget
from vrp_core.solvers.ruin_recreate.course.cooling import measure_speed
from vrp_core.solvers.ruin_recreate.course.first_plan import savings_among_neighbours
from vrp_core.solvers.ruin_recreate.course.progress import reporting, snapshot
from vrp_core.solvers.ruin_recreate.course.recombine import MOST_STOPS_TO_RECOMBINE, recombine
from vrp_core.solvers.ruin_recreate.course.regions import LEAST_ROUTES, cool_in_regions
from vrp_core.solvers.ruin_recreate.course.rounds import (
    FITTING_SHARE,
    Sample,
    round_length,
    run_rounds,
)
from vrp_core.solvers.ruin_recreate.course.worker import (
    Worker,
    adopt,
    best_tours,
    fellow,
    new_worker,
    parts_of,
)
from vrp_core.solvers.ruin_recreate.rich.course import search_rich

LEAST_STOPS_FOR_SAVINGS = 1_000
RECOMBINING_SHARE = 0.06  # of the time, at most
PLANS_TO_RECOMBINE = 200


def ruin_recreate(problem: Problem, run: Run, start: Draft | None = None) -> Draft:
    if run.deadline is None and run.iterations is None:
        run = replace(run, iterations=default_iterations(len(problem.stops)))
    if run.keep or run.balance is not None or rich_features(problem):
        return search_rich(problem, run, start)
    first = _first_worker(problem, run, start)
    if first.search.status["absent"] and Feature.FORBIDDEN_ARCS in features(problem):
        sketch = ruin_recreate(_with_dear_arcs(problem), run.share(FITTING_SHARE))
        adopt(first, sketch.tours)
        if sketch.interrupted:
            return Draft(best_tours(first), interrupted=True)
    workers = [first, *(fellow(first, generator(run.seed, n)) for n in range(1, run.workers))]
    recombining = len(problem.stops) <= MOST_STOPS_TO_RECOMBINE
    deadline = run.share(1 - recombining * RECOMBINING_SHARE).deadline

    with stop_on_ctrl_c() as stop, ThreadPoolExecutor(len(workers)) as threads:
        budgets = [Budget(deadline, run.iterations, stop) for _ in workers]
        trace = [snapshot("first plan", workers, budgets)]
        measure_speed(first, budgets)
        # Workers who share one cooling know only their regions, and have no plan to offer.
        crew = _crew_for_regions(workers, budgets[0])
        contenders, samples = [first] if crew else workers, []
        with reporting(run, trace, contenders, budgets, lambda: best_tours(first)):
            try:
                if crew:
                    cool_in_regions(first, crew, budgets, threads)
                else:
                    samples = _search_apart(workers, budgets, threads)
            except BaseException:
                stop.set()
                raise
            winner = min(contenders, key=Worker.score)
            seconds = run.deadline - working_time() if run.deadline else math.inf
            if len(samples) > 1 and seconds > 0 and not stop.is_set():
                _recombine(problem, winner, samples, seconds)
            adopt(winner, best_tours(winner))  # offers every absent stop a last place
    done = sum(budget.done for budget in budgets)
    return Draft(best_tours(winner), iterations=done, interrupted=stop.is_set(), trace=trace)


def default_iterations(stops: int) -> int:
    return min(max(5_000 * stops, 20_000), max(5_000_000, 500 * stops))


def _first_worker(problem: Problem, run: Run, start: Draft | None) -> Worker:
    instance, travel = build_instance(problem)
    tours = start.tours if start else []
    if not tours and travel is None and instance.stops >= LEAST_STOPS_FOR_SAVINGS:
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
    """Nobody, if the budget allows each a round of its own or the plan cannot be divided."""
    first = workers[0]
    short = budget.iterations_until(1.0) < round_length(first.instance.stops)
    regions = min(len(workers), len(best_tours(first)) // LEAST_ROUTES)
    if regions < 2 or not short or first.search.status["absent"]:
        return []
    return [fellow(first, generator(int(first.search.rng[0]))), *workers[1:regions]]


def _search_apart(workers: list[Worker], budgets: list[Budget], threads: Executor) -> list[Sample]:
    """The first worker runs in this thread, where Ctrl-C arrives."""
    pairs = zip(workers[1:], budgets[1:], strict=True)
    others = [threads.submit(run_rounds, *pair) for pair in pairs]
    samples = run_rounds(workers[0], budgets[0])
    return samples + [sample for other in others for sample in other.result()]


def _recombine(problem: Problem, winner: Worker, samples: list[Sample], seconds: float) -> None:
    samples.sort(key=lambda sample: sample.score)
    others = (part for _, parts in samples[:PLANS_TO_RECOMBINE] for part in parts)
    adopt(winner, recombine(problem, parts_of(winner, winner.search.best), others, seconds))
