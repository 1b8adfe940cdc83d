"""What this study knows about "optimal": a proof settles it, a cheaper plan rules it out, and a
bound says how much is left open in between.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from vrp_core.problem import Problem
from vrp_core.solvers.methods import DEFAULT
from vrp_core.study.lab import Lab

EXACT = "exact"
PROOF_SIZE = 25
PROOF_ITERATIONS = 50_000  # of the search that a proof starts from
SAME = 1e-6  # per cent


def run_references(
    lab: Lab, problems: Mapping[str, Problem], iterations: int, branches: int
) -> pd.DataFrame:
    """The default solver on all, and `exact` on the smallest unless `branches` is zero."""
    grids = [lab.run(problems, [DEFAULT], iterations=iterations)]
    if branches:
        small = {name: p for name, p in problems.items() if len(p.stops) <= PROOF_SIZE}
        proofs = lab.run(small, [f"exact(branches={branches})"], iterations=PROOF_ITERATIONS)
        grids.append(proofs.assign(method=EXACT))
    return pd.concat(grids)


def lower_bounds(
    lab: Lab, problems: Mapping[str, Problem], rounds: Mapping[int, int]
) -> dict[str, float]:
    """For the instances of each size in `rounds`, after at most so many rounds of cuts."""
    bounds: dict[str, float] = {}
    for size, limit in rounds.items():
        if own := {name: p for name, p in problems.items() if len(p.stops) == int(size)}:
            runs = lab.run(own, [f"exact(rounds={limit})"], iterations=PROOF_ITERATIONS)
            bounds |= {run.instance: run.plan.lower_bound for run in runs.itertuples()}
    return bounds


def with_gaps(runs: pd.DataFrame, bounds: Mapping[str, float] | None = None) -> pd.DataFrame:
    """With the `best` known cost, the `gap` to it in %, and whether that best is `certain`.

    A run is `optimal` as far as is known if it has no gap. `doubt` is how far the best can be above
    the optimum, in %.
    """
    best = runs.groupby("instance").cost.transform("min")
    gap = 100 * (runs.cost / best - 1)
    proofs = {run.instance: run.cost for run in runs.itertuples() if run.plan.optimal}
    bound = runs.instance.map(dict(bounds or {}) | proofs).astype(float)
    doubt = 100 * (best / bound - 1)
    assert not (doubt < -SAME).any(), "a bound is above a known plan"
    known = {"bound": bound, "doubt": doubt.clip(lower=0), "certain": doubt <= SAME}
    return runs.assign(best=best, gap=gap, optimal=gap <= SAME, **known)


def bounds_table(runs: pd.DataFrame) -> pd.DataFrame:
    columns = ["size", "instance", "best", "bound", "doubt", "certain"]
    table = runs[columns].drop_duplicates("instance").sort_values(["size", "instance"])
    return table.assign(doubt=at_most(table.doubt)).rename(columns={"certain": "proven"})


def at_most(percent: pd.Series) -> pd.Series:
    return np.ceil(100 * (percent - SAME)).abs() / 100


def caveat(runs: pd.DataFrame) -> str:
    """How sure it is that the best known plans of these runs' instances are optimal."""
    certain = runs.groupby("instance").certain.any()
    if certain.all():
        return "Each of these optima is proven."
    proven = f"Of the best known plans, {certain.sum()} of these {len(certain)} are proven optimal"
    if runs.doubt.isna().any():
        return f"{proven}."
    return f"{proven}, and none is more than {at_most(runs.doubt).max():.2f}% above its optimum."
