"""`solve`: run a chain of methods, and pass the result through the evaluator."""

import math
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

from vrp_core.check import Report, check
from vrp_core.errors import InputError, counted, listing, log
from vrp_core.plan import Balance, Plan, longest_shift, standing
from vrp_core.problem import Problem
from vrp_core.solvers.bounding import caveats, with_bound
from vrp_core.solvers.draft import Draft, Run
from vrp_core.solvers.features import features
from vrp_core.solvers.kernel.compiled import working_time
from vrp_core.solvers.methods import DEFAULT, Link, Method, parse_chain
from vrp_core.solvers.own_method import OwnMethod, name_of, run_own
from vrp_core.solvers.unservable import DID_NOT_FIT
from vrp_core.solvers.workload import Workload, from_plan, prepare, sunk_prizes, to_plan

MOST_WORKERS = 256


def solve(
    problem: Problem,
    method: str | OwnMethod = DEFAULT,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int = 1,
    start: Plan | None = None,
    progress: bool = False,
    keep: bool = False,
    balance: float | None = None,
    bound: bool = False,
    bound_seconds: float | None = None,
) -> Plan:
    """Plan routes by `method`: a constructor, then any improvers, joined by "+".

    `seconds` or `iterations` is the budget of the searches that take one. Without `seconds`, the
    same seed and workers always give the same plan. `start` is an earlier plan, matched by id;
    if it is still valid, the result is no worse. Ctrl-C returns the best plan so far.

    With `keep`, no stop leaves the vehicle that it has in `start`, unless that is needed to serve
    more. With `balance`, the longest shift is made as short as it can be for at most that many
    percent above the cheapest plan found.

    With `bound`, the plan also gets a `lower_bound`, in at most `bound_seconds` more (30 unless
    given, and giving it implies `bound`).

    `method` may also be your own function from a problem to a plan. It gets any of `seconds`,
    `iterations`, `seed`, `workers` and `start` that it has a parameter for.
    """
    validate_settings(seconds, iterations, seed, workers)
    validate_aims(method, start is not None, keep, balance)
    validate_seconds("bound_seconds", bound_seconds)
    if bound not in (True, False):
        raise InputError(f"bound is {bound!r}; give True or False, and any time as bound_seconds")
    if not isinstance(start, Plan | None):
        raise InputError(f"start is {start!r}; give a plan, such as vrp.read_plan(path, problem)")
    _warn_of_unmatched_kinds(problem)
    if callable(method):
        budget = {"seconds": seconds, "iterations": iterations, "workers": workers}
        plan = replace(run_own(method, problem, seed=seed, start=start, **budget), seed=int(seed))
    else:
        deadline = None if seconds is None else working_time() + seconds
        run = Run(int(seed), deadline, iterations, int(workers), progress)
        plan = solve_chain(problem, method, replace(run, keep=keep, balance=balance), start)
    return with_bound(plan, bound_seconds) if bound or bound_seconds is not None else plan


def solve_chain(problem: Problem, method: str, run: Run, start: Plan | None) -> Plan:
    steps = parse_chain(method, has_start=start is not None)
    return solve_steps(problem, method, steps, run, start)


def solve_steps(
    problem: Problem, method: str, steps: list[Link], run: Run, start: Plan | None
) -> Plan:
    for step in steps:
        _refuse_if_too_large(step.method, problem)
    work = prepare(problem, start)
    for step in steps:
        _refuse_if_unable(step.method, work.problem)

    draft = None if start is None else from_plan(work, start)
    if start and draft and steps[0].method.name != DEFAULT:
        _require_sound_start(steps[0].method, work, draft, start)
    if run.balance is not None:
        run = replace(run, sunk=sunk_prizes(work))
    draft = _run_chain(work.problem, steps, run, draft)
    plan = to_plan(work, draft, start)
    report = _evaluate(plan, method)
    if run.balance is not None:
        cheapest = to_plan(work, Draft(draft.cheapest or draft.tours))
        price = Balance(run.balance, _evaluate(cheapest, method).cost, longest_shift(cheapest))
        plan = replace(plan, balance=price)
    elif start is not None:
        plan, report = _no_worse_than(start, plan, report, run.keep)
    return replace(
        plan,
        cost=report.cost,
        distance=report.distance,
        method=method,
        seed=run.seed,
        lower_bound=report.cost if draft.optimal else draft.lower_bound,
        optimal=draft.optimal,
        bound_note="" if draft.lower_bound is None else caveats(work, draft),
        iterations=draft.iterations,
        interrupted=draft.interrupted,
        trace=tuple(draft.trace),
    )


def _warn_of_unmatched_kinds(problem: Problem) -> None:
    """A load with no limit beside a limit with no load is most likely one kind under two names."""
    limited = {kind for vehicle in problem.fleet for kind in vehicle.capacities}
    if len(problem.kinds) > 1 or limited:
        limited |= {"" for vehicle in problem.fleet if vehicle.capacity < math.inf}
        ordered = {*problem.kinds[1:], *("" for s in problem.stops if s.demand or s.pickup)}
        if ordered - limited and limited - ordered:
            loads, limits = (
                listing(sorted(kind or "the plain load" for kind in kinds))
                for kinds in (ordered - limited, limited - ordered)
            )
            log.warning("No vehicle limits %s, and no stop has %s; name them alike.", loads, limits)


def _run_chain(problem: Problem, steps: list[Link], run: Run, draft: Draft | None) -> Draft:
    if not problem.stops:
        return Draft([], optimal=True)
    searches_left = sum(step.method.budgeted for step in steps)
    proof = Draft([])
    for method, options in steps:
        share = run
        if method.budgeted and run.deadline:
            share = run.share(1 / searches_left)
            searches_left -= 1
        draft = method.function(problem, share, *([draft] if method.improves else []), **options)
        proof = draft if draft.lower_bound is not None else proof
        if draft.interrupted:
            break
    assert draft is not None
    return replace(draft, lower_bound=proof.lower_bound, optimal=proof.optimal)


def _evaluate(plan: Plan, method: str) -> Report:
    report = check(plan.problem, plan)
    rules = {violation.rule for violation in report.violations}
    if rules == {"vehicle count"} and DEFAULT not in method:
        raise InputError(
            f"{method} cannot keep to the vehicle count: {report.violations[0].message}; "
            f"allow more vehicles, or use {DEFAULT}"
        )
    if rules:
        raise RuntimeError(f"a fault in {method}: its plan breaks {listing(report.violations)}")
    return report


def _no_worse_than(start: Plan, plan: Plan, report: Report, keep: bool) -> tuple[Plan, Report]:
    """A search compares costs in lower precision, so the evaluator has the last word."""
    earlier = Plan(plan.problem, start.routes, start.unserved, moved=())
    before = check(plan.problem, earlier)
    old, new = (standing(each.served_priority, each.cost) for each in (before, report))
    needless_moves = keep and plan.moved and old[0] == new[0]
    return (earlier, before) if before.ok and (old < new or needless_moves) else (plan, report)


def _refuse_if_unable(method: Method, problem: Problem) -> None:
    if problem.stops and (beyond := sorted(features(problem) - method.supports)):
        raise InputError(f"{method.name} cannot handle {listing(beyond)}; use {DEFAULT}")
    _refuse_if_too_large(method, problem)  # again, since splitting makes more stops


def _refuse_if_too_large(method: Method, problem: Problem) -> None:
    if len(problem.stops) > method.most_stops:
        raise InputError(
            f"{method.name} takes at most {method.most_stops:,} stops, "
            f"and this problem has {len(problem.stops):,}"
        )


def _require_sound_start(method: Method, work: Workload, draft: Draft, start: Plan) -> None:
    """The published improvers do not mend routes, and most do not add stops."""
    plan = to_plan(work, draft)
    faults = [str(violation) for violation in check(work.original, plan).violations]
    known = {entry.id for entry in start.unserved}
    if new := [u for u in plan.unserved if u.reason == DID_NOT_FIT and u.id not in known]:
        faults.append(f"it leaves out {counted(len(new), 'stop')}")
    if faults:
        raise InputError(f"{method.name} cannot mend the start plan ({faults[0]}); use {DEFAULT}")


def validate_settings(seconds: Any, iterations: Any, seed: Any, workers: Any) -> None:
    if seconds is not None and iterations is not None:
        raise InputError("give seconds or iterations, not both")
    validate_seconds("seconds", seconds)
    for name, value in (("iterations", iterations or 0), ("seed", seed)):
        if not isinstance(value, Integral) or int(value) < 0:
            raise InputError(f"{name} is {value!r}; give a whole number, zero or more")
    if not isinstance(workers, Integral) or not 1 <= int(workers) <= MOST_WORKERS:
        raise InputError(f"workers is {workers!r}; give a whole number from 1 to {MOST_WORKERS}")


def validate_seconds(name: str, seconds: Any) -> None:
    if seconds is not None and not (isinstance(seconds, Real) and 0 <= float(seconds) < math.inf):
        raise InputError(f"{name} is {seconds!r}; give a number, zero or more")


def validate_aims(method: str | OwnMethod, has_start: bool, keep: bool, balance: Any) -> None:
    if keep and not has_start:
        raise InputError("there is nothing to keep; give the earlier plan as the start (--start)")
    if balance is not None and not (isinstance(balance, Real) and 0 <= float(balance) < math.inf):
        raise InputError(f"balance is {balance!r}; give a percentage, zero or more")
    if keep or balance is not None:
        steps = [] if callable(method) else parse_chain(method, has_start)
        if [step.method.name for step in steps] != [DEFAULT]:
            aim = "keep stops on their vehicles" if keep else "balance shifts"
            raise InputError(f"{name_of(method)} cannot {aim}; use {DEFAULT} alone")
