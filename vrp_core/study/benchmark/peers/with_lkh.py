"""LKH, through `elkai`, for a problem that is one tour. Its licence is for non-commercial use."""

import numpy as np

from vrp_core.problem import Problem
from vrp_core.solvers.distances import distance_matrix
from vrp_core.solvers.draft import Draft, bases, single_trips
from vrp_core.solvers.features import Feature, features
from vrp_core.solvers.kernel.compiled import working_time
from vrp_core.study.benchmark.peers.translation import NotApplicable, refuse
from vrp_core.system.extras import require

LONGEST_ARC = 1e6  # LKH multiplies by 100, in 32 bits


def solve_with_lkh(problem: Problem, seconds: float, seed: int) -> Draft:
    """With its defaults. It finishes its list of candidate arcs however long that takes."""
    lkh, began = require("elkai._elkai", "peers"), working_time()
    refuse("LKH", features(problem) - {Feature.NO_COORDINATES})
    vehicle = bases(problem)[0].vehicle
    if vehicle.count != 1 or problem.demands.sum() > vehicle.capacity or len(problem.stops) < 2:
        raise NotApplicable("LKH takes only one vehicle that can carry all")
    text = f"DIMENSION: {len(problem.nodes)}\n{_arcs(problem)}\nEOF\n"
    limit = max(seconds - (working_time() - began), 0.001)
    settings = f"TIME_LIMIT = {limit}\nTOTAL_TIME_LIMIT = {limit}\nSEED = {seed + 1}\n"
    tour = [node - 1 for node in lkh.solve_problem(f"{settings}PROBLEM_FILE = :stdin:\n", text)]
    return single_trips(problem, [np.roll(tour, -tour.index(0))[1:]])


def _arcs(problem: Problem) -> str:
    if problem.rounding == "nearest" and not (problem.measured or problem.geographic):
        points = "\n".join(f"{n} {at.x} {at.y}" for n, at in enumerate(problem.nodes, start=1))
        return f"TYPE: TSP\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{points}"
    matrix = distance_matrix(problem)
    if (matrix % 1).any() or matrix.max() > LONGEST_ARC:
        matrix *= LONGEST_ARC / matrix.max()
    rows = "\n".join(" ".join(map(str, row)) for row in matrix.round().astype(int).tolist())
    kind = "TSP" if np.array_equal(matrix, matrix.T) else "ATSP"
    layout = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX"
    return f"TYPE: {kind}\n{layout}\nEDGE_WEIGHT_SECTION\n{rows}"
