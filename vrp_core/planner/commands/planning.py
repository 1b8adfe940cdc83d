"""Searches: planning, planning again, and comparing methods."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from vrp_core.errors import InputError, counted
from vrp_core.plan import Balance, Plan, Step, longest_shift, shortfall
from vrp_core.planner.commands import errands
from vrp_core.planner.day.changes import changes
from vrp_core.planner.day.locks import remainder, require_placed
from vrp_core.planner.day.state import NOT_LOOKED_UP, evaluated
from vrp_core.planner.scene.words import cost_change, length_of_time, number
from vrp_core.planner.session import Notice, Result, Session
from vrp_core.planner.work import jobs
from vrp_core.planner.work.tasks import Task
from vrp_core.roads.travel import check_routable
from vrp_core.solvers.comparing import standing_of, validate_methods
from vrp_core.solvers.methods import DEFAULT
from vrp_core.solvers.solving import validate_aims, validate_settings


def plan(
    session: Session,
    seconds: float,
    methods: Sequence[str] = (DEFAULT,),
    keep: bool = False,
    balance: float | None = None,
    agreed: int = 0,
) -> dict[str, int] | None:
    """Start, and return at once. If Google would bill more than `agreed`, only say how much."""
    session.require_idle()
    day, wish = session.day, jobs.Search(tuple(methods), seconds, keep, balance)
    if not methods:
        raise InputError("choose at least one method")
    validate_settings("" if seconds is None else seconds, None, 0, 1)
    validate_methods(methods)
    validate_aims(methods[0], True, keep, balance)
    if any(match.doubt == NOT_LOOKED_UP for match in day.doubts.values()):
        raise InputError("an address is still being looked up; plan when it has been found")
    require_placed(day)
    if day.problem.roads:
        check_routable(day.problem, day.problem.roads)
        remainder(day, day.problem)  # whatever it refuses should cost no distances
    if (billed := session.roads.billed(day.problem)) > agreed:
        return {"billed": billed}

    results: list[Result] = []

    def begin(method: str) -> None:
        session.steps, task.note = [], "Planning." if len(methods) == 1 else f"Running {method}."

    def progress(share: float, step: Step) -> None:
        session.progress, session.steps = share, [*session.steps, step]
        task.note = "Improving the routes." if len(methods) == 1 else task.note

    def glimpse(outcome: dict[str, Any]) -> None:
        session.glimpse = replace(day, **outcome)

    def result(outcome: dict[str, Any], seconds: float) -> None:
        new = replace(day, **outcome)
        results.append(Result(new, evaluated(new, session.problem)[0], seconds))

    problem = day.problem if session.roads.lacks(day.problem) else session.problem
    on = errands.on_roads(session)
    on.update(method=begin, progress=progress, glimpse=glimpse, result=result)
    on.update(done=lambda task: _finish(session, task, wish, results))
    job = partial(jobs.search, day, problem, wish, errands.paid_for(session))
    task = Task("search", "Starting the solver.", job, on)
    session.notice, session.progress, session.steps = None, 0.0, []
    session.tasks.add(task)
    return None


def stop(session: Session) -> None:
    session.tasks.stop()


def fetch_roads(session: Session, agreed: int = 0) -> dict[str, int] | None:
    if (billed := session.roads.billed(session.day.problem)) > agreed:
        return {"billed": billed}
    if session.roads.lacks(session.day.problem):
        errands.fetch_distances(session)
    return None


def show_result(session: Session, at: int) -> None:
    """Of the last comparison."""
    day, plan, _ = session.results[at]
    if day.problem is not session.day.problem:
        raise InputError("the stops or the fleet have changed since; compare again")
    outcome = replace(session.day, routes=day.routes, reasons=day.reasons, found=day.found)
    if any(
        getattr(day, name) != getattr(outcome, name)
        for name in ("locked_routes", "locked_stops", "off")
    ):
        raise InputError("the locks or the vehicles have changed since; compare again")
    session.change(outcome, f"Took the plan of {plan.method}")


def _finish(session: Session, task: Task, wish: jobs.Search, results: list[Result]) -> None:
    session.glimpse, session.progress, before = None, 0.0, session.day
    if not results:
        said = "\n".join(task.errors)
        session.notice = Notice(said, "error") if said else Notice("Stopped. Nothing has changed.")
        return
    results.sort(key=lambda result: standing_of(result.plan))
    earlier, (day, plan, _) = session.evaluation()[0], results[0]
    session.change(day, "Planned again" if before.routes else "Planned the routes")
    difference = changes(before, day) if before.routes or before.off else None
    lines = ["Stopped; this is the best plan so far."] * plan.interrupted
    if len(wish.methods) > 1:
        session.results = results
        lines.append(f"Compared {counted(len(results), 'method')}; {plan.method} is the best.")
    elif plan.balance:
        lines.append(_price_of(plan, plan.balance))
    elif difference:
        lines.append(f"Planned again: {difference}; {cost_change(plan.cost - earlier.cost)}.")
    else:
        lines.append(f"Planned {counted(len(plan.routes), 'route')}.")
    lines += ["This plan is a proven optimum."] * plan.optimal
    if missing := len(shortfall(plan)):
        lines.append(f"{counted(missing, 'stop')} could not be planned.")
    tone = "warning" if missing or task.errors else "good"
    session.notice = Notice("\n".join([" ".join(lines), *task.errors]), tone, difference)


def _price_of(plan: Plan, balance: Balance) -> str:
    now, was = (
        length_of_time(plan.problem, t) for t in (longest_shift(plan), balance.cheapest_longest)
    )
    extra = plan.cost - balance.cheapest_cost
    if now == was and extra < 0.005:
        return f"Balanced: nothing shorter than {now} was found for {balance.percent:g}% more."
    share = f" ({100 * extra / balance.cheapest_cost:.1f}%)" if balance.cheapest_cost else ""
    price = f"That costs {number(extra)} more{share}."
    return f"Balanced: the longest shift is {now}, against {was} in the cheapest plan. {price}"
