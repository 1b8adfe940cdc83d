"""The exact span of a route: whether it keeps its windows and its limit, to the last digit.

Timetables are quick, but have 32 bits and some leeway. So no route is kept without this audit.
"""

from typing import NamedTuple

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.references import called
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.travel import travel_time

TIME_SLACK = 1e-13  # relative to the time of day, and far inside the evaluator's tolerance


class Verdict(NamedTuple):
    fault: float  # the time by which windows and the shift are overrun, plus any overload
    culprit: int  # the position of the first stop that is late, or else of the last stop


@called
def audit(instance: Instance, clock: Clock, number: int, nodes: Array, arcs: int) -> Verdict:
    """Of these nodes, from depot to end, with a vehicle of that base."""
    base, home = instance.base[number], instance.node[nodes[0]]
    time, latest_start = home.opens, home.closes
    busy = fault = weight = 0.0
    culprit = arcs - 1
    for position in range(1, arcs + 1 if arcs > 1 else 0):
        node, hop = (
            instance.node[nodes[position]],
            travel_time(clock.travel, nodes[position - 1], nodes[position]),
        )
        time, busy, weight = max(time + hop, node.opens), busy + hop, weight + node.demand
        latest_start = min(latest_start, node.closes - busy)
        if time > node.closes * (1 + TIME_SLACK):
            culprit = min(culprit, position - (nodes[position] < instance.depots))
            fault, time = fault + (time - node.closes), node.closes
        stay = node.service
        if position < arcs and nodes[position] < instance.depots:
            fault, weight, stay = fault + max(weight - base.capacity, 0.0), 0.0, base.reload
        time, busy = time + stay, busy + stay
    overtime = max(busy, time - latest_start) - base.max_duration - TIME_SLACK * time
    fault += max(overtime, 0.0) + (max(weight - base.capacity, 0.0) if base.max_trips > 1 else 0.0)
    return Verdict(fault, culprit)
