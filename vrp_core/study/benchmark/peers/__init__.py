"""Other open solvers, for the benchmark alone. `apart` runs each under a hard limit."""

from collections.abc import Callable
from functools import partial

from vrp_core.problem import Problem
from vrp_core.solvers.draft import Draft
from vrp_core.study.benchmark.peers.capacitated import (
    solve_with_ails,
    solve_with_hgs,
    solve_with_ortools,
)
from vrp_core.study.benchmark.peers.with_lkh import solve_with_lkh
from vrp_core.study.benchmark.peers.with_pyvrp import solve_with_pyvrp
from vrp_core.study.benchmark.peers.with_vroom import solve_with_vroom

# By the names of their modules, up to any hyphen.
PEERS: dict[str, Callable[[Problem, float, int], Draft]] = {
    "pyvrp": solve_with_pyvrp,
    "vroom": solve_with_vroom,
    "vroom-0": partial(solve_with_vroom, exploration=0),
    "hygese": solve_with_hgs,
    "ailsii": solve_with_ails,
    "ortools": solve_with_ortools,
    "elkai": solve_with_lkh,
}
