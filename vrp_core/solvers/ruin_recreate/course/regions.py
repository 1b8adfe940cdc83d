"""Several threads on one plan. Each takes a region's routes, and the borders move every epoch."""

from contextlib import nullcontext
from functools import partial

import numpy as np

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.rng import draw_below
from vrp_core.solvers.ruin_recreate.arrays.space import lengths
from vrp_core.solvers.ruin_recreate.arrays.state import Routes
from vrp_core.solvers.ruin_recreate.course.cooling import cool, plan_cooling
from vrp_core.solvers.ruin_recreate.course.lenience import lenience, suits_it_when_hot
from vrp_core.solvers.ruin_recreate.course.team import Team
from vrp_core.solvers.ruin_recreate.course.worker import (
    Worker,
    adopt_rows,
    resources_of,
    rows_in_use,
)

LEAST_ROUTES = 4  # in a region
EPOCH = 15  # iterations for each stop of a region
SHORTEST_EPOCH = 8_000


def cool_in_regions(whole: Worker, crew: list[Worker], team: Team, end: float) -> None:
    """One cooling of the plan in `whole`, which must leave no stop out."""
    budget = team.budgets[0]
    cooling = plan_cooling(whole, budget, end)
    epoch = max(EPOCH * whole.instance.stops / len(crew), SHORTEST_EPOCH)
    lenient = suits_it_when_hot(whole, budget.iterations_until(end) * len(crew))
    with lenience(whole, cooling, crew) if lenient else nullcontext():
        while budget.has_left(end):
            until = budget.after(epoch, end)
            regions = _divide(whole, crew)
            team.together(partial(cool, cooling=cooling, until=until), regions)
            # The regions' best plans together make a plan too, which may set a record.
            if all(region.score()[-1] < np.inf for region in regions):
                _join(whole, [region.search.best for region in regions])
            _join(whole, [region.search.current for region in regions])


def _join(whole: Worker, plans: list[Routes]) -> None:
    adopt_rows(whole, [(routes, rows_in_use(routes)) for routes in plans])


def region_of(whole: Worker, worker: Worker, own: Array, number: int, regions: int) -> Worker:
    """`worker`, with just those rows of the whole plan, as one of so many regions."""
    instance, search = whole.instance, whole.search
    centres = instance.centres[np.isin(search.route_of[instance.centres], own)]
    part = instance._replace(centres=centres)
    if instance.rationed:
        base, stock = _rations(whole, own, number, regions)
        part = part._replace(base=base, depot_capacity=stock)
    region = worker._replace(instance=part, order=centres)
    worker.search.status["best_cost"] = np.inf
    adopt_rows(region, [(search.current, own)])
    return region


def _divide(whole: Worker, crew: list[Worker]) -> list[Worker]:
    """Line the routes up from one random stop to another, and cut the line into equal parts."""
    instance, search = whole.instance, whole.search
    stops, info = instance.centres, search.current.info
    here, there = (stops[draw_below(search.rng, len(stops))] for _ in range(2))
    along = lengths(instance.space, here, stops) - lengths(instance.space, there, stops)
    rows, row_of = rows_in_use(search.current), search.route_of[stops]
    sizes = info["stops"][rows]
    line = np.argsort(np.bincount(row_of, along)[rows] / sizes, kind="stable")
    region = np.zeros(len(info), int)
    region[rows[line]] = (np.cumsum(sizes[line]) - sizes[line] / 2) * len(crew) // len(stops)

    shares = [rows[region[rows] == number] for number in range(len(crew))]
    return [
        region_of(whole, crew[n], own, n, len(crew)) for n, own in enumerate(shares) if len(own)
    ]


def _rations(whole: Worker, own: Array, number: int, regions: int) -> tuple[Array, Array]:
    """What a region's routes use of the vehicles and the depots, and its share of what is spare."""
    instance, info = whole.instance, whole.search.current.info
    base = instance.base.copy()
    vehicles, load = resources_of(instance, info[own])
    all_vehicles, all_load = resources_of(instance, info[rows_in_use(whole.search.current)])
    base["supply"] = vehicles + (base["supply"] - all_vehicles + number) // regions
    spare = np.maximum(instance.depot_capacity - all_load, 0.0)
    return base, load * (1 + 1e-14) + spare / regions  # the margin is for the order of summing
