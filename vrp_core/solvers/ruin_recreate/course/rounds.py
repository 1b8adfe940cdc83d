"""One worker's budget, spent in coolings that each start from its best plan."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from enum import Enum, auto
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np

from vrp_core.solvers.ruin_recreate.course.budget import Budget
from vrp_core.solvers.ruin_recreate.course.cooling import (
    Cooling,
    cool,
    fit_absent,
    plan_cooling,
)
from vrp_core.solvers.ruin_recreate.course.fleets import with_another_fleet, with_one_vehicle_fewer
from vrp_core.solvers.ruin_recreate.course.lenience import (
    cost_with_tolls,
    lenience,
    suits_it_when_hot,
    suits_lenience,
)
from vrp_core.solvers.ruin_recreate.course.recombine import MOST_STOPS_TO_RECOMBINE, Part
from vrp_core.solvers.ruin_recreate.course.worker import Worker, parts_of, return_to_best

ROUND_LENGTH = 45_000  # iterations for 100 stops; beyond it, starting again pays better
ROUND_WITH_WINDOWS = 20_000
SHORTEST_ROUND = 1_000
LONG_ROUTE = 35  # stops, from which longer strings pay at the start of a cooling
MOST_FOR_BROAD = 2_000  # stops: a larger problem has no time for them
BROAD_SHARE = 0.8
REHEAT = 0.45  # of the full temperature
FITTING_SHARE = 0.15  # of a round, while stops are absent
SAMPLES = np.linspace(0.3, 1.0, 5)  # how far into a cooling its plan is noted for recombining


class Sample(NamedTuple):
    score: tuple[float, float]
    parts: list[Part]


class Round(Enum):
    HOT = auto()
    MILD = auto()  # and with another mix of vehicles, where types have fixed costs
    LEAN = auto()  # mild, and with one vehicle fewer


def round_length(stops: int, windows: bool) -> float:
    """Where routes are recombined, those with windows are better for many short rounds."""
    size = stops / 100
    if windows and stops <= MOST_STOPS_TO_RECOMBINE:
        return max(ROUND_WITH_WINDOWS * size**2, SHORTEST_ROUND)
    return max(ROUND_LENGTH * max(size**2, size**3), SHORTEST_ROUND)


def round_ends(
    budget: Budget, length: float, until: float, score: Callable[[], Any]
) -> Iterator[float]:
    """Cut the budget, up to that share, into equal rounds of about that many iterations.

    With patience they start short and grow, and end once the score has not fallen for so long.
    """
    began = gained = budget.done
    best = score()
    while budget.has_left(until):
        spent = budget.spent()
        wanted = min(length, max(budget.patience, budget.done - began))
        rounds = int(budget.iterations_until(until) / wanted)
        yield spent + (until - spent) / rounds if rounds > 1 else until
        if score() < best:
            best, gained = score(), budget.done
        elif budget.done - gained >= budget.patience:
            return


def run_rounds(worker: Worker, budget: Budget, end: float = 1.0) -> list[Sample]:
    """Returns the plans that it passed through, if they are to be recombined."""
    samples: list[Sample] = []
    wanted = worker.instance.stops <= MOST_STOPS_TO_RECOMBINE
    length = round_length(worker.instance.stops, worker.windows)
    for kind, until in zip(cycle(Round), round_ends(budget, length, end, worker.score)):
        run_round(worker, budget, until, kind, samples if wanted else None)
    return samples


def run_round(
    worker: Worker, budget: Budget, until: float, kind: Round, samples: list[Sample] | None = None
) -> None:
    """One cooling from the best plan, which adds to `samples` on its way."""
    return_to_best(worker)
    if kind is Round.HOT:
        lenient = suits_it_when_hot(worker, budget.iterations_until(until))
    else:
        lenient = suits_lenience(worker)
    runner = _runner(worker, budget, until, kind, lenient)
    hot = kind is Round.HOT or worker.instance.mixed  # a mixed fleet needs every round so
    cooling = plan_cooling(runner, budget, until, 1.0 if hot else REHEAT)
    with lenience(worker, cooling) if lenient else nullcontext():
        _broaden_long_routes(worker, cooling)
        if samples is None:
            cool(runner, budget, cooling, until)
        else:
            samples += _cool_in_steps(runner, budget, cooling)


def _runner(worker: Worker, budget: Budget, until: float, kind: Round, lenient: bool) -> Worker:
    """The worker with its absent stops fitted in, or if it has none, perhaps less of its fleet."""
    if lenient and not worker.timed:  # the toll will find room for the dropped vehicle's stops
        return with_one_vehicle_fewer(worker) or worker
    absent = bool(worker.status["absent"])
    leaner = None if absent else _leaner(worker, kind)
    if absent or leaner:
        fitting = until - (1 - FITTING_SHARE) * (until - budget.spent())
        fit_absent(leaner or worker, budget, fitting, worker.absence_price[worker.order].mean())
        if leaner and not leaner.status["absent"]:
            return leaner
        return_to_best(worker)
    return worker


def _leaner(worker: Worker, kind: Round) -> Worker | None:
    if kind is Round.LEAN:
        return with_one_vehicle_fewer(worker)
    return with_another_fleet(worker) if kind is Round.MILD else None


def _broaden_long_routes(worker: Worker, cooling: Cooling) -> None:
    status = worker.status[0]
    broad = status["stops"] >= LONG_ROUTE * status["trips"] and len(worker.order) <= MOST_FOR_BROAD
    status["broad_until"] = cooling.partway(BROAD_SHARE) if broad else np.inf


def _cool_in_steps(worker: Worker, budget: Budget, cooling: Cooling) -> Iterator[Sample]:
    for pause in (cooling.until - (cooling.until - cooling.began) * (1 - SAMPLES)).tolist():
        cool(worker, budget, cooling, pause)
        score = float(worker.status["lost_priority"][0]), cost_with_tolls(worker)
        yield Sample(score, parts_of(worker, worker.search.current))
