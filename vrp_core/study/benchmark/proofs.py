"""The columns of a benchmark that say what was proven. They appear only where a run has a bound."""

import math
from typing import Any

import pandas as pd

from vrp_core.plan import Plan
from vrp_core.solvers.bounding import with_bound
from vrp_core.study.benchmark.best_known import Best
from vrp_core.study.benchmark.cores import own_cores


def proof_columns(plan: Plan, best: Best, bound_seconds: float | None) -> dict[str, Any]:
    """`bound_gap` is the percentage below the best known cost, or below the plan's if it has none.

    It is negative if that cost is of another problem, as under another rounding.
    """
    if bound_seconds is not None:
        with own_cores(1):
            plan = with_bound(plan, bound_seconds)
        if plan.interrupted:
            raise KeyboardInterrupt
    elif plan.lower_bound is None:
        return {}
    bound = math.nan if plan.lower_bound is None else plan.lower_bound
    known = plan.cost if best.vehicles or math.isnan(best.cost) else best.cost
    gap = 100 * (1 - bound / known) if known else 0.0
    return {"proven": plan.optimal, "bound": bound, "bound_gap": gap}


def summed_up(runs: pd.DataFrame) -> dict[str, float]:
    if "proven" not in runs:
        return {}
    return {
        "proven": int(runs.proven.eq(True).sum()),
        "mean_bound_gap": runs.bound_gap.mean(skipna=False),
        "worst_bound_gap": runs.bound_gap.max(skipna=False),
    }
