"""Lenient coolings, in which a route may be overloaded or late for a toll."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from vrp_core.solvers.ruin_recreate.arrays.state import LATENESS, OVERLOAD, PROHIBITIVE, SHARED_ROW
from vrp_core.solvers.ruin_recreate.course.cooling import Cooling
from vrp_core.solvers.ruin_recreate.course.worker import Worker, adopt_rows, rows_in_use

MOST_ROUTES = 15  # without a clock; more are too seldom all within capacity at once
STOPS_WHEN_HOT = range(301, 2_001)
LEAST_EFFORT = 300  # iterations for each stop; with fewer, speed matters more
FIRST_TOLL = 3.0  # for a unit of overload or lateness, against the mean cost of a unit
TOLL_STEP = 0.01  # a shared toll's is smaller beyond 100 stops
SOBER = 0.6  # how far into a cooling routes are tolerated


class Terms(NamedTuple):
    tolerated: float  # the share of the routes that may pay at first
    leeway: float  # the share of the time for which one more may
    least_toll: float  # as `FIRST_TOLL`


SHARED_TOLL, OWN_TOLLS = Terms(0.25, 0.7, 1e-6), Terms(0.55, 0.1, 0.3)


def suits_lenience(worker: Worker) -> bool:
    instance = worker.instance
    if instance.mixed or instance.base["max_trips"].max() > 1 or worker.status["absent"]:
        return False
    return worker.timed or worker.vehicles() <= MOST_ROUTES


def suits_it_when_hot(worker: Worker, iterations: float) -> bool:
    """Of a cooling that long. A small problem does better with some strict rounds."""
    if not worker.timed or worker.instance.stops not in STOPS_WHEN_HOT:
        return False
    return iterations >= LEAST_EFFORT * len(worker.order) and suits_lenience(worker)


@contextmanager
def lenience(worker: Worker, cooling: Cooling, crew: Sequence[Worker] = ()) -> Iterator[None]:
    """For a worker, and any who take regions of its plan. Its last plan is then made to fit."""
    current, timed = worker.search.current, worker.timed
    load = worker.instance.node["demand"][worker.order].sum() or 1.0
    time = current.info["duration"].sum(dtype=float) or 1.0
    mean_costs = (worker.status["cost"][0] or 1.0) / np.array([load, time])
    terms = OWN_TOLLS if timed else SHARED_TOLL
    for each in (worker, *crew):
        status = each.status[0]
        each.search.current.tolls[:] = FIRST_TOLL * mean_costs
        status["least_toll"], status["least_late_toll"] = terms.least_toll * mean_costs
        status["toll_step"] = TOLL_STEP * (1 if timed else min(100 / len(worker.order), 1))
        status["tolerated"], status["leeway"] = terms.tolerated, terms.leeway
        status["sober"] = cooling.partway(SOBER)
    yield
    for each in (worker, *crew):
        each.status["toll_step"], each.search.current.tolls[:] = 0.0, PROHIBITIVE
    adopt_rows(worker, [(current, rows_in_use(current))])


def cost_with_tolls(worker: Worker) -> float:
    """Of the current plan."""
    current = worker.search.current
    tolls = current.tolls if worker.timed else current.tolls[[SHARED_ROW]]
    paid = current.info["overload"] * tolls[:, OVERLOAD]
    paid += current.info["lateness"] * tolls[:, LATENESS]
    return float(worker.status["cost"][0] + paid.sum())
