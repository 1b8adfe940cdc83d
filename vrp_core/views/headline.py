"""The lines that open every output: the totals, what they are made of, and what is proven."""

import math
from collections.abc import Iterator

from vrp_core.check import check
from vrp_core.errors import counted, listing
from vrp_core.plan import Plan, longest_shift, schedule_of, shortfall, type_of
from vrp_core.problem import Stop
from vrp_core.views.itinerary import amount, measures
from vrp_core.views.left_out import left_out, visited_ids
from vrp_core.views.no_one_served import likely_cause

USEFUL_GAP = 50.0  # percent


def headline(plan: Plan) -> list[str]:
    problem = plan.problem
    lines = [totals(plan), *_parts_of_cost(plan), *_moves(plan), *_balance(plan), measures(problem)]
    lines += _shifts_without_a_break(plan)
    if problem.no_load_limit:
        lines.append(f"{problem.no_load_limit.capitalize()}.")
    if not plan.routes and any(map(problem.worth, problem.stops)):
        lines.append(f"No stop is served. Probably {likely_cause(problem)}.")
    elif proof := _proof(plan):
        lines.append(proof)
    return lines


def _proof(plan: Plan) -> str:
    bound, note = plan.lower_bound, plan.bound_note
    if plan.optimal:
        return f"This plan is a proven optimum. {note}".strip()
    if bound is None:
        return note
    if not plan.cost <= bound * (1 + USEFUL_GAP / 100):
        found = f"there is no useful lower bound, only {amount(bound)}"
    else:
        above = math.ceil(1e4 * (plan.cost / bound - 1) - 1e-6) / 100 if bound else 0.0
        best = "the cheapest plan that serves as much" if shortfall(plan) else "the optimum"
        found = f"it is at most {above:.2f}% above {best}, since the lower bound is {amount(bound)}"
    return f"This plan is not proven optimal: {found}. {note}".strip()


def totals(plan: Plan) -> str:
    distance = f"{amount(plan.distance)}{' km' * plan.problem.geographic}"
    vehicles = counted(len(plan.routes), "vehicle")
    return f"Cost {amount(plan.cost)}, distance {distance}, {vehicles}, {_served(plan)}"


def _served(plan: Plan) -> str:
    problem, left = plan.problem, left_out(plan)

    def tally(stops: list[Stop], missing: set[str]) -> str:
        orders = {(bool(stop.group), stop.group or stop.id) for stop in stops}
        met = {
            (bool(stop.group), stop.group or stop.id) for stop in stops if stop.id not in missing
        }
        return f"{len(met)} of {len(orders)}"

    missing = {entry.id for _, entry in left.labelled()}
    required = [stop for stop in problem.stops if problem.worth(stop)]
    optional = [stop for stop in problem.stops if stop.prize is not None]
    if not optional:
        text = f"{tally(required, missing)} stops served"
    elif not required:
        text = f"{tally(optional, missing)} optional stops served"
    else:
        text = f"{tally(required, missing)} required stops served, "
        text += f"and {tally(optional, missing)} optional"
    return text + " (a group counts as one)" * bool(problem.groups)


def _parts_of_cost(plan: Plan) -> Iterator[str]:
    problem, parts = plan.problem, []
    if any(vehicle.cost_per_hour or vehicle.overtime_per_hour for vehicle in problem.fleet):
        parts.append(f"{amount(_wages(plan))} in wages")
    if any(stop.prize is not None for stop in problem.stops):
        parts.append(f"{amount(check(problem, plan).lost_prizes)} in lost prizes")
    if parts:
        yield f"The cost includes {' and '.join(parts)}."


def _wages(plan: Plan) -> float:
    """What the evaluator charges beyond the vehicles and their distance."""
    paid = []
    for route in plan.routes:
        schedule, vehicle = schedule_of(plan.problem, route), type_of(plan.problem, route)
        if vehicle and schedule.visits:
            driving = vehicle.fixed_cost + vehicle.cost_per_distance * schedule.distance
            paid.append(schedule.cost - driving)
    return math.fsum(paid)


def _shifts_without_a_break(plan: Plan) -> Iterator[str]:
    """A long shift can miss its break by starting inside the window, which should not surprise."""
    names = []
    for route in plan.routes:
        vehicle = type_of(plan.problem, route)
        if vehicle and vehicle.break_closes is not None:
            schedule = schedule_of(plan.problem, route)
            if not schedule.rest and schedule.departure < vehicle.break_closes < schedule.end:
                names.append(route.vehicle)
    if names:
        yield f"No break is planned for {listing(names)}: the shift starts after break_opens."


def _moves(plan: Plan) -> Iterator[str]:
    if plan.moved is None:
        return
    visited = visited_ids(plan)
    changed = [id for id in plan.moved if id in visited]
    text = "no stop changed vehicle"
    if changed:
        text = f"{counted(len(changed), 'stop')} changed vehicle ({listing(changed)})"
    if dropped := [id for id in plan.moved if id not in visited]:
        are = "is" if len(dropped) == 1 else "are"
        text += f", and {len(dropped)} {are} no longer served ({listing(dropped)})"
    yield f"Since the start plan, {text}."


def _balance(plan: Plan) -> Iterator[str]:
    if (balance := plan.balance) is None:
        return
    unit = " min" if plan.problem.geographic or plan.problem.clock else ""
    extra = 100 * (plan.cost / balance.cheapest_cost - 1) if balance.cheapest_cost else 0.0
    yield (
        f"Balancing cost {round(extra, 2) + 0.0:.2f}%, of the {amount(balance.percent)}% allowed: "
        f"the longest shift is {amount(longest_shift(plan))}{unit} at cost {amount(plan.cost)}, "
        f"against {amount(balance.cheapest_longest)}{unit} at cost "
        f"{amount(balance.cheapest_cost)} in the cheapest plan found."
    )
