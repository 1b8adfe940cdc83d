"""What the planner opens on: made-up orders around Malang, the paper's city."""

import numpy as np

from vrp_core.problem import Depot, Problem, Stop, VehicleType

LON, LAT = 112.6312, -7.9705


def example() -> Problem:
    rng, turns = np.random.default_rng(3), np.arange(1, 25)
    spiral = np.sqrt(turns + 1) * np.exp(2.4j * turns + 0.25j * rng.random(len(turns))) / 130
    stops = [
        Stop(str(n), int(demand), x=round(LON + at.real, 5), y=round(LAT + at.imag, 5), service=5)
        for n, at, demand in zip(turns, spiral.tolist(), rng.integers(5, 26, 24), strict=True)
    ]
    depot = Depot("D1", x=LON, y=LAT, name="Warehouse", opens=480)
    return Problem([depot], stops, [VehicleType(100, name="van")], name="Example", geographic=True)


def is_example(problem: Problem) -> bool:
    return problem.name == "Example" and (problem.depots[0].x, problem.depots[0].y) == (LON, LAT)
