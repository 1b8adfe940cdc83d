"""The course of a proof: a good plan first, then the most priority, then the least cost."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated

from vrp_core.check import Report, check
from vrp_core.errors import InputError
from vrp_core.problem import Problem
from vrp_core.solvers.draft import Draft, Run, Tour, bases
from vrp_core.solvers.exact.effort import Effort
from vrp_core.solvers.exact.network import (
    MODELLED,
    build_network,
    by_priority,
    lost_priority,
    to_routes,
    to_tours,
)
from vrp_core.solvers.exact.node import TOLERANCE
from vrp_core.solvers.exact.routes import Routes
from vrp_core.solvers.exact.tree import Outcome, search
from vrp_core.solvers.features import Feature, features
from vrp_core.solvers.kernel.compiled import working_time
from vrp_core.solvers.kernel.interrupts import stop_on_ctrl_c
from vrp_core.solvers.ruin_recreate.search import default_iterations, ruin_recreate
from vrp_core.solvers.workload import Workload, to_plan

DEFAULT_SECONDS = 60.0
MOST_STOPS = 1_000
MOST_ARCS = 3_000_000
HEURISTIC_SHARE = 0.15  # of the time, at most

Limit = Annotated[int, 0, 10**9]


def exact(
    problem: Problem,
    run: Run,
    *,
    warm: Annotated[bool, "start from a good plan, and not from greedy insertions"] = True,
    branches: Annotated[Limit, "a limit on the search tree, in place of time; 0 for none"] = 0,
    rounds: Annotated[Limit, "a limit on rounds of cuts, in place of time; 0 for none"] = 0,
) -> Draft:
    """A limit on `branches` or `rounds` repeats exactly, which one on time cannot."""
    if reason := too_large(problem):
        raise InputError(f"exact takes {reason}; use ruin-recreate")
    deadline = run.deadline or working_time() + (
        math.inf if branches or rounds else DEFAULT_SECONDS
    )
    first = ruin_recreate(problem, _heuristic_run(problem, run, deadline, warm))
    if first.interrupted or working_time() >= deadline:
        return Draft(first.tours, lower_bound=0.0, interrupted=first.interrupted)

    def valid(routes: Routes) -> bool:
        return _evaluate(problem, to_tours(problem, routes)).ok

    with stop_on_ctrl_c() as stop:
        effort = Effort(deadline, branches or math.inf, rounds or math.inf, stop)
        most = _serve_most(problem, to_routes(problem, first.tours), effort, valid)
        network = build_network(problem, lost_priority(problem, most.routes))
        cost = math.fsum(network.cost_of(most.routes))
        least = search(network, cost, most.routes, effort, valid)
    tours = to_tours(problem, least.routes)
    return Draft(tours, least.bound, least.proven and most.proven, interrupted=stop.is_set())


def bound(problem: Problem, tours: Sequence[Tour], run: Run) -> Draft:
    """The same tours, with a bound on the cost of any plan that serves as much."""
    assert run.deadline is not None
    own, routes = _evaluate(problem, tours), to_routes(problem, tours)
    lost, cost = lost_priority(problem, routes), own.cost
    # The nearer a plan is to the optimum, the more arcs and routes can be ruled out.
    rival = ruin_recreate(problem, _heuristic_run(problem, run, run.deadline), Draft(tours))
    if rival.interrupted or working_time() >= run.deadline:
        return Draft(tours, lower_bound=0.0, interrupted=rival.interrupted)
    other = _evaluate(problem, rival.tours)
    if other.cost < cost and other.served_priority >= own.served_priority:
        routes, cost = to_routes(problem, rival.tours), other.cost

    with stop_on_ctrl_c() as stop:
        effort = Effort(run.deadline, stop=stop)
        least = search(build_network(problem, lost), cost, routes, effort, lambda _: True)
        optimal = least.proven and own.cost <= least.bound * (1 + TOLERANCE)
        if optimal and lost:
            most = _serve_most(problem, to_routes(problem, tours), effort, lambda _: True)
            optimal = most.proven and lost_priority(problem, most.routes) >= lost
    return Draft(tours, min(least.bound, own.cost), optimal, interrupted=stop.is_set())


def too_large(problem: Problem) -> str:
    """The limit that it breaks, if any."""
    stops = len(problem.stops)
    if stops > MOST_STOPS:
        return f"at most {MOST_STOPS:,} stops, and this problem has {stops:,}"
    if (arcs := len(bases(problem)) * stops**2) > MOST_ARCS:
        return (
            f"at most {MOST_ARCS:,} arcs (stops squared, times vehicle types at each depot), "
            f"and this problem has {arcs:,}"
        )
    return ""


def relaxed_features(problem: Problem) -> list[Feature]:
    return sorted(features(problem) - MODELLED - {Feature.PRIZES})


def _serve_most(
    problem: Problem, routes: Routes, effort: Effort, accepts: Callable[[Routes], bool]
) -> Outcome:
    if not (lost := lost_priority(problem, routes)):
        return Outcome(0.0, True, routes)
    half = replace(effort, deadline=working_time() + effort.left() / 2)
    return search(by_priority(problem, build_network(problem, lost)), lost, routes, half, accepts)


def _heuristic_run(problem: Problem, run: Run, deadline: float, warm: bool = True) -> Run:
    seconds = HEURISTIC_SHARE * (deadline - working_time())
    plain = features(problem) <= MODELLED - {Feature.WINDOWS, Feature.SKILLS, Feature.OWN_TRAVEL}
    usual = default_iterations(len(problem.stops))
    iterations = usual if run.iterations is None else run.iterations
    if warm and seconds < iterations / (200_000 if plain else 20_000):  # cautious guesses at speed
        return replace(run, deadline=working_time() + seconds)
    return replace(run, deadline=None, iterations=iterations if warm else 0)


def _evaluate(problem: Problem, tours: Sequence[Tour]) -> Report:
    as_it_is = Workload(problem, problem, range(len(problem.nodes)), {})
    return check(problem, to_plan(as_it_is, Draft(tours)))
