"""Rounds on a few neighbouring routes at a time.

Another cooling of a whole large plan gains here and loses there. Of a region's result only the
gains are kept, so they add up.
"""

from functools import partial
from itertools import cycle
from statistics import fmean

import numpy as np

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.rng import draw_below
from vrp_core.solvers.ruin_recreate.arrays.space import lengths
from vrp_core.solvers.ruin_recreate.course.budget import Budget
from vrp_core.solvers.ruin_recreate.course.gains import Gain, gain_from
from vrp_core.solvers.ruin_recreate.course.regions import region_of
from vrp_core.solvers.ruin_recreate.course.rounds import Round, run_round
from vrp_core.solvers.ruin_recreate.course.team import Team
from vrp_core.solvers.ruin_recreate.course.worker import (
    Worker,
    adopt_rows,
    return_to_best,
    rows_in_use,
)

LEAST_STOPS, LEAST_ROUTES = 150, 8  # of a plan that is worth dividing
SMALLEST, LARGEST = 60, 180  # a region's stops
FEWEST_ROUTES = 4  # and its routes
# Iterations for each stop, without a clock and with one. Regions pay sooner where there is one.
FIRST_EFFORT = 3_500, 500  # that go to the whole plan first
EFFORT = 300, 150  # of a round on a region
MOST_SHARE = 0.7  # of the budget
ROUNDS = Round.MILD, Round.MILD, Round.HOT
LINKS = 20  # the neighbours of a route's stops that tie it to other routes


def refining_share(worker: Worker, budget: Budget, workers: int) -> float:
    """What a first cooling of the whole plan would make little use of."""
    stops = worker.instance.stops
    if stops < LEAST_STOPS or worker.vehicles() < LEAST_ROUTES or worker.status["absent"]:
        return 0.0
    first = FIRST_EFFORT[worker.timed] * stops / workers
    return min(max(1 - first / max(budget.iterations_until(1.0), 1), 0.0), MOST_SHARE)


def refine(whole: Worker, crew: list[Worker], team: Team, end: float) -> None:
    """Up to that share of the budget, a region for each of the crew at a time."""
    return_to_best(whole)
    budget, current = team.budgets[0], whole.search.current
    kinds, gained = cycle(ROUNDS), budget.done
    while budget.has_left(end) and budget.done - gained < budget.patience:
        regions, others = [], rows_in_use(current)
        for turn, worker in enumerate(crew):
            if len(others):
                own, others = _pick_routes(whole, others)
                regions.append(region_of(whole, worker, own, turn, len(crew)))
        size = fmean(len(region.order) for region in regions)
        until = budget.after(EFFORT[whole.timed] * size, end)
        team.together(partial(run_round, until=until, kind=next(kinds)), regions)
        if gains := [gain for region in regions if (gain := _greatest_gain(whole, region))]:
            kept = np.setdiff1d(rows_in_use(current), np.concatenate([g.old for g in gains]))
            adopt_rows(whole, [(current, kept), *((gain.routes, gain.new) for gain in gains)])
            gained = budget.done


def _greatest_gain(whole: Worker, region: Worker) -> Gain | None:
    plans = region.search.best, region.search.current
    gains = [gain for routes in plans if (gain := gain_from(whole, region, routes))]
    return max(gains, key=lambda gain: gain.amount, default=None)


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
