"""The places and the vehicles' days, for the map, the timeline and the table."""

import math
from collections.abc import Sequence
from typing import Any

from vrp_core.errors import counted
from vrp_core.plan import Route, type_of
from vrp_core.planner.day.state import title
from vrp_core.planner.scene import words
from vrp_core.problem import Depot, Node, Place, Problem, Stop, VehicleType
from vrp_core.schedule import Schedule, exceeds

Plain = dict[str, Any]


def node(problem: Problem, own: Node) -> Plain:
    """What is blank is left out, since there may be thousands."""
    kind = {Stop: "stop", Depot: "depot", Place: "place"}[type(own)]
    facts: Plain = {"address": own.address, "phone": own.phone, "notes": own.notes}
    facts["extra"] = own.extra
    if not isinstance(own, Place):
        hours = own.windows if isinstance(own, Stop) else [(own.opens, own.closes)]
        facts["window"] = words.windows(problem, hours)
        facts["hours"] = facts["window"] and [[a, b if b < math.inf else None] for a, b in hours]
    if isinstance(own, Stop):
        facts["load"] = words.load(problem, problem.brought(own))
        facts["pickup"] = own.has_pickup and words.load(problem, problem.collected(own))
        facts |= {"from": own.from_, "skills": ", ".join(own.skills), "pin": own.vehicle}
    given = {name: value for name, value in facts.items() if value}
    return {"id": own.id, "kind": kind, "title": title(own), "x": own.x, "y": own.y, **given}


def shift(problem: Problem, route: Route, schedule: Schedule) -> Plain:
    """The evaluator's timetable of a route."""
    vehicle = type_of(problem, route)
    assert vehicle is not None
    limits = problem.limits(vehicle)

    def fullness(load: Sequence[float]) -> float:
        pairs = zip(load, limits, strict=True)
        return round(max(held / limit if limit else 2.0 * (held > 0) for held, limit in pairs), 3)

    steps, turn, call = [], 0, 0
    for visit in schedule.visits:
        step: Plain = {"id": visit.node.id, "role": visit.role, "full": fullness(visit.on_board)}
        step |= {name: round(getattr(visit, name), 2) for name in ("arrival", "start", "end")}
        step["aboard"] = words.load(problem, visit.on_board) or "0"
        if visit.role in ("stop", "reload"):
            step["call"], call = call, call + 1
        if isinstance(visit.node, Stop):
            step["turn"] = turn = turn + 1
            if visit.amount != visit.node.demand:
                step["part"] = words.number(visit.amount)
        if exceeds(visit.arrival, visit.closes, schedule.end):
            step["late"] = True
        steps.append(step)

    loads = [schedule.on_board, *(visit.on_board for visit in schedule.visits)]
    peak, most = [max(kind) for kind in zip(*loads, strict=True)], words.load(problem, limits)
    return {
        "steps": steps,
        "stops": turn,
        "origin": schedule.origin.id,
        "leaves": schedule.departure,
        "ends": schedule.end,
        "rest": schedule.rest and [schedule.rest.start, schedule.rest.end],
        "full": fullness(schedule.on_board),
        "peak": fullness(peak),
        "load": (words.load(problem, peak) or "0") + f" of {most}" * bool(most),
        "time": words.length_of_time(problem, schedule.duration),
        "distance": words.distance(problem, schedule.distance),
        "cost": words.number(schedule.cost),
    }


def vehicle_type(problem: Problem, own: VehicleType) -> Plain:
    facts = [
        "any number" if own.count is None else counted(own.count, "vehicle"),
        f"carries {most}" if (most := words.load(problem, problem.limits(own))) else "any load",
        words.windows(problem, [(own.opens, own.closes)]),
        own.max_duration < math.inf and f"shift {words.length_of_time(problem, own.max_duration)}",
        own.break_ and f"break {words.length_of_time(problem, own.break_)}",
        own.max_trips > 1 and f"{own.max_trips} trips",
        ", ".join(own.skills),
        len(problem.depots) > 1 and own.depot and f"from {own.depot}",
    ]
    return {"name": own.name, "about": " · ".join(str(fact) for fact in facts if fact)}
