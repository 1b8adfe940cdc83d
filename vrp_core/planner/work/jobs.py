"""The jobs: a search, and the errands that fetch distances, ways and addresses."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from vrp_core.errors import InputError
from vrp_core.plan import Plan, Route, Step
from vrp_core.planner.day.locks import Remainder, merged, remainder
from vrp_core.planner.day.state import Day
from vrp_core.planner.work.worker import Tell
from vrp_core.problem import Problem
from vrp_core.roads.addresses.geocoding import find_address
from vrp_core.roads.google import Paid
from vrp_core.roads.google_request import Elements
from vrp_core.roads.travel import on_roads, trip_paths
from vrp_core.solvers.draft import Draft, Run, Tour
from vrp_core.solvers.kernel.compiled import working_time
from vrp_core.solvers.methods import DEFAULT
from vrp_core.solvers.rehearsal import rehearse
from vrp_core.solvers.solving import solve_chain
from vrp_core.solvers.workload import prepare, to_plan

GLIMPSE_SECONDS = 0.3


class Search(NamedTuple):
    methods: Sequence[str] = (DEFAULT,)  # several are compared, each from nothing
    seconds: float = 3.0
    keep: bool = False
    balance: float | None = None


def search(day: Day, problem: Problem, wish: Search, paid: Elements, tell: Tell) -> None:
    """`problem` is the day's, with its road distances if they are all known."""
    methods = wish.methods
    if problem.roads and not problem.measured:
        if problem.from_google and not (methods := _able(day, methods, tell)):
            return
        problem = measure(problem, paid, tell)
    given = remainder(day, problem)
    for number, method in enumerate(methods):
        tell("method", method)

        def watch(spent: float, step: Step, before: int = number) -> None:
            tell("progress", (before + spent) / len(methods), step)

        goes_on = given.start.routes and list(wish.methods) == [DEFAULT]
        start = given.start if goes_on else None
        glimpse, began = _glimpses(day, problem, given, start, tell), working_time()
        run = Run(
            deadline=began + wish.seconds, watch=watch, glimpse=glimpse,
            keep=wish.keep and start is not None, balance=wish.balance,
        )  # fmt: skip
        try:
            plan = solve_chain(given.start.problem, method, run, start)
        except InputError as refusal:
            tell("error", str(refusal))
            continue
        tell("result", _outcome(merged(day, problem, given, plan)), working_time() - began)
        if plan.interrupted:
            return


def measure(problem: Problem, paid: Elements, tell: Tell) -> Problem:
    tell("note", "Fetching road distances.")
    problem = on_roads(problem, Paid(dict(paid), lambda new: tell("paid", new)))
    tell("measured", problem)
    return problem


def fetch_distances(problem: Problem, paid: Elements, tell: Tell) -> None:
    measure(problem, paid, tell)


def fetch_ways(problem: Problem, routes: Sequence[Route], tell: Tell) -> None:
    tell("ways", trip_paths(Plan(problem, routes)))


def look_up(
    address: str, sources: dict[str, Any], near: list[tuple[float, float]], tell: Tell
) -> None:
    tell("match", find_address(address, **sources, near=near))


def _outcome(day: Day) -> dict[str, Any]:
    """What a search changes of a day. The problem may be large, and the page has it."""
    return {name: getattr(day, name) for name in ("routes", "reasons", "found", "locked_stops")}


def _glimpses(
    day: Day, problem: Problem, given: Remainder, start: Plan | None, tell: Tell
) -> Callable[[Callable[[], Sequence[Tour]]], None]:
    """Tells of the best routes so far, seldom enough to leave the time to the search."""
    work, due = prepare(given.start.problem, start), 0.0

    def glimpse(tours: Callable[[], Sequence[Tour]]) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            plan = to_plan(work, Draft(tours()), start)
            tell("glimpse", _outcome(replace(merged(day, problem, given, plan), found={})))
            due = now + max(GLIMPSE_SECONDS, 30 * (time.monotonic() - now))

    return glimpse


def _able(day: Day, methods: Sequence[str], tell: Tell) -> list[str]:
    """The methods that are worth paying for distances."""
    able, problem = [], remainder(day, day.problem).start.problem
    for method in methods:
        try:
            rehearse(problem, method)
            able.append(method)
        except InputError as refusal:
            tell("error", str(refusal))
    return able
