"""Small problems that make the methods compile, so that a user's first one need not wait.

`python -m vrp_core.solvers.samples NAME ...` solves those, by method or by kernel.
"""

import sys

from vrp_core.plan import Plan
from vrp_core.problem import Depot, Problem, Stop, VehicleType
from vrp_core.solvers.methods import DEFAULT
from vrp_core.solvers.solving import solve

# The default solver's: how many stops, and the vehicle.
KERNELS = {
    "rich": (8, VehicleType(4, cost_per_hour=1)),
    "tours": (1_000, VehicleType(1_000)),  # and the first plan of a large problem
    "plain": (8, VehicleType(4)),
    "timed": (400, VehicleType(9, max_duration=999)),  # and cutting a plan into regions
}
HARD_ENOUGH_TO_LIST_ROUTES = 25, VehicleType(10)
METHODS_AT_ONCE = 6


def batches(methods: list[str]) -> list[list[str]]:
    """Names, in lists that can be compiled side by side without doing anything twice."""
    kernels = [["rich"], ["plain", "tours"], ["timed"]] if DEFAULT in methods else []
    others = [name for name in methods if name != DEFAULT]
    starts = range(0, len(others), METHODS_AT_ONCE)
    return kernels + [others[first : first + METHODS_AT_ONCE] for first in starts]


def warm_up(name: str) -> Plan:
    count, vehicle = {**KERNELS, "exact": HARD_ENOUGH_TO_LIST_ROUTES}.get(name, KERNELS["plain"])
    stops = [Stop(str(n), 1, x=n % 37, y=n * n % 41) for n in range(1, count + 1)]
    problem = Problem([Depot("0", x=0, y=0)], stops, [vehicle])
    if name in KERNELS:
        return solve(problem, iterations=100, workers=2)
    return solve(problem, name, iterations=100)


if __name__ == "__main__":
    for each in sys.argv[1:]:
        warm_up(each)
