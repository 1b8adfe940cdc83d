"""Rounds on a few neighbouring routes at a time.

Another cooling of a whole large plan gains here and loses there. A region's result is kept or
dropped on its own merit, so the gains add up. And a region is small enough to be lenient with.
"""

from functools import partial
from statistics import fmean

import numpy as np

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.rng import draw_below
from vrp_core.solvers.ruin_recreate.arrays.space import lengths
from vrp_core.solvers.ruin_recreate.course.budget import Budget
from vrp_core.solvers.ruin_recreate.course.regions import region_of
from vrp_core.solvers.ruin_recreate.course.rounds import run_round
from vrp_core.solvers.ruin_recreate.course.team import Team
from vrp_core.solvers.ruin_recreate.course.worker import (
    Worker,
    adopt,
    adopt_rows,
    best_tours,
    rows_in_use,
)

LEAST_STOPS, LEAST_ROUTES = 150, 8  # of a plan that is worth dividing
SMALLEST, LARGEST = 60, 180  # a region's stops
FEWEST_ROUTES = 4  # and its routes
# Iterations for each stop, without windows and with them. Regions pay sooner where there are some.
FIRST_EFFORT = 3_500, 500  # that go to the whole plan first
EFFORT = 300, 150  # of a round on a region
MOST_SHARE = 0.7  # of the budget
TIE = 1e-9
LINKS = 20  # the neighbours of a route's stops that tie it to other routes


def refining_share(worker: Worker, budget: Budget, workers: int) -> float:
    """What a first cooling of the whole plan would make little use of."""
    stops = worker.instance.stops
    if stops < LEAST_STOPS or worker.vehicles() < LEAST_ROUTES or worker.status["absent"]:
        return 0.0
    first = FIRST_EFFORT[worker.windows] * stops / workers
    return min(max(1 - first / max(budget.iterations_until(1.0), 1), 0.0), MOST_SHARE)


def refine(whole: Worker, crew: list[Worker], team: Team, end: float) -> None:
    """Up to that share of the budget, a region for each of the crew at a time."""
    adopt(whole, best_tours(whole))
    budget, current = team.budgets[0], whole.search.current
    number, gained = 0, budget.done
    while budget.has_left(end) and budget.done - gained < budget.patience:
        regions, shares, others = [], [], rows_in_use(current)
        for turn, worker in enumerate(crew):
            if len(others):
                own, others = _pick_routes(whole, others)
                regions.append(region_of(whole, worker, own, turn, len(crew)))
                shares.append((current, own))
        costs, number = [region.score()[-1] for region in regions], number + 1
        size = fmean(len(region.order) for region in regions)
        until = budget.after(EFFORT[whole.windows] * size, end)
        # Two rounds in three are mild and lenient, and the third is hot.
        team.together(partial(run_round, until=until, number=int(number % 3 > 0)), regions)
        for turn, region in enumerate(regions):
            if region.score()[-1] < costs[turn] * (1 - TIE):
                best, gained = region.search.best, budget.done
                shares[turn] = best, rows_in_use(best)
        if gained == budget.done:
            adopt_rows(whole, [(current, others), *shares])


def _pick_routes(whole: Worker, rows: Array) -> tuple[Array, Array]:
    """Of these rows, those near a random stop or that run beside its route; and the others."""
    instance, search = whole.instance, whole.search
    stops = instance.centres[np.isin(search.route_of[instance.centres], rows)]
    row_of, sizes = search.route_of[stops], search.current.info["stops"][rows]
    here = stops[draw_below(search.rng, len(stops))]
    apart = np.bincount(row_of, lengths(instance.space, here, stops))[rows] / sizes
    beside = search.route_of[instance.neighbours[stops[row_of == search.route_of[here]], :LINKS]]
    weights = np.broadcast_to(1 / (2 + np.arange(LINKS)), beside.shape)
    ties = np.bincount(beside.ravel(), weights.ravel(), rows.max() + 1)[rows]
    line = np.argsort(apart / (1 + 4 * ties / ties.max()), kind="stable")
    size = SMALLEST + draw_below(search.rng, LARGEST - SMALLEST)
    count = max(int(np.searchsorted(np.cumsum(sizes[line]), size)), FEWEST_ROUTES)
    return rows[line[:count]], rows[line[count:]]
