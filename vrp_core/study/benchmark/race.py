"""Solvers side by side at equal wall time, set-up included, all judged by our evaluator."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

from vrp_core.check import check
from vrp_core.errors import InputError
from vrp_core.files.problems import read
from vrp_core.plan import Plan, shortfall
from vrp_core.problem import Problem, Rounding
from vrp_core.solvers.kernel.compiled import working_time
from vrp_core.solvers.methods import DEFAULT, parse_chain
from vrp_core.solvers.solving import solve
from vrp_core.solvers.workload import prepare, to_plan
from vrp_core.study.benchmark.best_known import Best, listed_costs, with_best
from vrp_core.study.benchmark.city_day import named_day
from vrp_core.study.benchmark.cores import own_cores
from vrp_core.study.benchmark.peers import PEERS
from vrp_core.study.benchmark.peers.apart import hard_limit, run_apart
from vrp_core.study.benchmark.peers.translation import NotApplicable
from vrp_core.study.benchmark.proofs import proof_columns, summed_up
from vrp_core.study.parallel import finish_jobs
from vrp_core.system.extras import require

INSTANCE_SUFFIXES = (".vrp", ".tsp", ".atsp", ".txt", "")


def benchmark(
    paths: Sequence[Path],
    solvers: Sequence[str],
    seconds: float | Sequence[float],
    *,
    seeds: int = 1,
    best_known: Path | None = None,
    rounding: Rounding | None = None,
    processes: int = 1,
    workers: int = 1,
    scheduler: str | None = None,
    bound: bool = False,
    bound_seconds: float | None = None,
) -> pd.DataFrame:
    """A row for each run. One that breaks a rule or leaves out a required stop has no cost.

    With `bound`, each plan gets a lower bound in as much time again, or in `bound_seconds`.
    """
    for solver in solvers:
        if solver in PEERS:
            require(solver.partition("-")[0], "peers")
        else:
            parse_chain(solver)
    files = [file for path in paths for file in _instance_files(path)]
    listed = listed_costs(best_known) if best_known else {}
    instances = {file: _instance(file, listed, rounding) for file in files}
    limits = seconds if isinstance(seconds, Sequence) else [seconds]
    jobs = [
        (file.absolute(), *instances[file], solver, limit, seed, workers, to_bound)
        for file, seed, limit, solver in product(files, range(seeds), limits, solvers)
        for to_bound in [limit if bound and bound_seconds is None else bound_seconds]
    ]
    rows = dict(finish_jobs(_run, jobs, processes, scheduler=scheduler))
    return pd.DataFrame(rows[number] for number in range(len(jobs)))


def summarise(runs: pd.DataFrame, by_family: bool = False) -> pd.DataFrame:
    """A row for each solver and limit, and perhaps for each folder.

    A run that failed or did not apply blanks the means, and never flatters them.
    """

    def row(own: pd.DataFrame) -> dict[str, float]:
        extra = own.get("extra_vehicles", pd.Series(math.nan, own.index))
        # Fewer vehicles than the best known beat it, whatever the distance.
        at_best = (extra < 0) | (~(extra > 0) & (own.cost <= own.best_known + 0.005))
        fleets = {"extra_vehicles": extra.clip(lower=0).mean(skipna=False)}
        return {
            "runs": len(own),
            "failed": int((own.failure != "").sum()),
            "not_applicable": int((own.not_applicable != "").sum()),
            "mean_cost": own.cost.mean(skipna=False),
            **(fleets if "extra_vehicles" in own else {}),
            # Beating a listed cost counts as zero, so that it cannot cancel a miss elsewhere.
            "mean_gap": own.gap.clip(lower=0).mean(skipna=False),
            "at_best": int(at_best.sum()),
            "mean_seconds": own.seconds.mean(),
            **summed_up(own),
        }

    names = ["family"] * by_family + ["solver"]
    return pd.DataFrame(
        dict(zip(names, key, strict=False)) | row(own) | {"limit": key[-1]}
        for key, own in runs.groupby([*names, "limit"], sort=False)
    )


def _instance_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = [f for f in sorted(path.iterdir()) if f.is_file() and not f.name.startswith(".")]
    if found := [file for file in files if file.suffix.lower() in INSTANCE_SUFFIXES]:
        return found
    raise InputError(f"{path}: the folder has no instance files (.vrp, .tsp, .txt or no suffix)")


def _instance(
    file: Path, listed: dict[str, Best], rounding: Rounding | None
) -> tuple[Problem, Best]:
    if not file.exists() and (day := named_day(str(file))):
        return day, listed.get(str(file), Best())
    problem = read(file, rounding=rounding)
    if file.stem in listed:
        return problem, listed[file.stem]
    return with_best(file, problem, any_rounding=rounding is None)


def _run(
    file: Path,
    problem: Problem,
    best: Best,
    solver: str,
    limit: float,
    seed: int,
    workers: int,
    bound_seconds: float | None,
) -> dict[str, Any]:
    row: dict[str, Any] = {"instance": file.stem, "solver": solver, "seed": seed}
    row |= {"best_known": best.cost, "cost": math.nan, "gap": math.nan, "seconds": 0.0}
    row |= {"iterations": None, "failure": "", "limit": limit, "family": file.parent.name}
    row |= {"not_applicable": ""} | ({"extra_vehicles": math.nan} if best.vehicles else {})
    try:
        with own_cores(1 if solver in PEERS else workers):
            plan, row["seconds"] = _timed(problem, solver, limit, seed, workers)
    except NotApplicable as refusal:
        return row | {"not_applicable": str(refusal)}
    except Exception as error:  # a solver's crash is its failure, and must not end the benchmark
        row["seconds"] = hard_limit(limit) if isinstance(error, TimeoutError) else 0.0
        return row | {"failure": str(error).partition("\n")[0] or type(error).__name__}
    report = check(problem, plan)
    if faults := [*map(str, report.violations), *(f"{s.id} unserved" for s in shortfall(plan))]:
        return row | {"failure": faults[0]}
    if best.vehicles:
        row["extra_vehicles"] = len(plan.routes) - best.vehicles
    cost = report.distance if best.vehicles else report.cost
    gap = 100 * (cost / best.cost - 1) if best.cost else math.nan
    row |= {"cost": cost, "gap": gap, "iterations": plan.iterations}
    return row | proof_columns(replace(plan, cost=report.cost), best, bound_seconds)


def _timed(
    problem: Problem, solver: str, seconds: float, seed: int, workers: int
) -> tuple[Plan, float]:
    """The plan, and the time that it took once the solver was compiled or loaded."""
    if solver in PEERS:
        work = prepare(problem)
        draft, took = run_apart(solver, work.problem, seconds, seed, hard_limit(seconds))
        return replace(to_plan(work, draft), iterations=draft.iterations), took
    brief: dict[str, Any] = {"iterations": 1} if solver == DEFAULT else {"seconds": 0.01}
    solve(problem, solver, **brief)
    began = working_time()
    plan = solve(problem, solver, seconds=seconds, seed=seed, workers=workers)
    if plan.interrupted:
        raise KeyboardInterrupt
    return plan, working_time() - began
