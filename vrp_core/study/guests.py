"""A reader's own methods, on a study's instances and beside its runs."""

from collections.abc import Sequence

import pandas as pd

from vrp_core.own_method import OwnMethod
from vrp_core.study.runner import run_grid


def beside(
    runs: pd.DataFrame, methods: Sequence[str | OwnMethod], seed: int
) -> pd.DataFrame | None:
    """Means of every method, best first; `above_best` is in % of each instance's best full plan."""
    if not methods:
        return None
    problems = {name: plan.problem for name, plan in zip(runs.instance, runs.plan, strict=True)}
    own = run_grid(problems, methods, repeats=int(runs.repeat.max()) + 1, seed=seed)
    table = pd.concat([runs, own], ignore_index=True)
    best = table.cost.where(table.unserved == 0).groupby(table.instance).transform("min")
    table["above_best"] = 100 * (table.cost / best - 1)
    means = table.groupby("method")[["unserved", "above_best", "cost", "vehicles"]].mean()
    return means.sort_values(["unserved", "above_best"]).round(2)
