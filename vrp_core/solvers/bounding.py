"""A lower bound for the plan of any method, and what the reader must know about it."""

from dataclasses import replace

from vrp_core.check import check
from vrp_core.plan import Plan, standing
from vrp_core.solvers.draft import Draft, Run
from vrp_core.solvers.exact.prove import bound, relaxed_features, too_large
from vrp_core.solvers.kernel.compiled import working_time
from vrp_core.solvers.workload import Workload, from_plan, prepare, sunk_prizes, to_plan

DEFAULT_SECONDS = 30.0


def with_bound(plan: Plan, seconds: float | None = None) -> Plan:
    """The same routes. A bound that the plan has already is kept, if it is the better one."""
    if plan.optimal:
        return plan
    if plan.interrupted:
        return replace(plan, lower_bound=plan.lower_bound or 0.0)
    deadline = working_time() + (DEFAULT_SECONDS if seconds is None else seconds)
    problem, work = plan.problem, prepare(plan.problem, plan)
    if not work.problem.stops:
        return replace(plan, lower_bound=plan.cost, optimal=True)
    if limit := too_large(work.problem):
        return replace(plan, bound_note=f"There is no lower bound: one is made for {limit}.")

    draft = from_plan(work, plan)
    own, seen = check(problem, plan), check(problem, to_plan(work, draft))
    if not seen.ok or standing(own.served_priority, 0) != standing(seen.served_priority, 0):
        return replace(plan, bound_note="There is no lower bound for this way of splitting orders.")
    proof = bound(work.problem, draft.tours, Run(plan.seed, deadline))
    least = max((proof.lower_bound or 0.0) + sunk_prizes(work), plan.lower_bound or 0.0)
    return replace(
        plan,
        lower_bound=plan.cost if proof.optimal else min(least, plan.cost),
        optimal=proof.optimal,
        bound_note=caveats(work, proof),
        interrupted=proof.interrupted,
    )


def caveats(work: Workload, proof: Draft) -> str:
    notes = []
    if not proof.optimal and (relaxed := relaxed_features(work.problem)):
        notes.append(f"The bound is that of a problem with looser rules for {', '.join(relaxed)}.")
    if any(stop.id not in work.original.index for stop in work.problem.stops):
        notes.append("That holds for large orders cut into these parts; another cut may cost less.")
    return " ".join(notes)
