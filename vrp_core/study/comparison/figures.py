"""Gap against running time."""

import numpy as np
import pandas as pd
from matplotlib import pyplot
from matplotlib.figure import Figure

from vrp_core.study.comparison.experiment import YARDSTICK
from vrp_core.study.comparison.ranking import against_time
from vrp_core.views.theme import BLUE, GREY, RED


def gap_against_time(runs: pd.DataFrame) -> Figure:
    """The names stand in a column beside the chart, in the order of the points, so none overlap."""
    table = against_time(runs)
    figure, ax = pyplot.subplots(figsize=(8.5, 2.2 + 0.16 * len(table)))
    front = table[table.unbeaten]
    ax.step(front.seconds, front.gap, where="post", color=GREY, linewidth=1.5)
    ordered = table.sort_values("gap")
    for (method, row), height in zip(
        ordered.iterrows(), np.linspace(0.02, 0.98, len(table)), strict=True
    ):
        colour = RED if method == YARDSTICK else BLUE
        ax.plot(row.seconds, row.gap, "x" if row.unserved else "o", color=colour, zorder=3)
        line = {"arrowstyle": "-", "color": "#d5d5d5", "linewidth": 0.7, "relpos": (0, 0.5)}
        ax.annotate(
            f"{method}  {row.gap:.2f}%", (row.seconds, row.gap), (1.06, height),
            textcoords="axes fraction", va="center", fontsize=9, arrowprops=line, zorder=1,
        )  # fmt: skip
    ax.set(xscale="log", xlabel="median running time (s)", ylabel="mean gap to the best known (%)")
    ax.set_yscale("symlog", linthresh=5)
    ax.set_yticks([tick for tick in (0, 2, 5, 10, 20, 50, 100) if tick < 1.3 * table.gap.max()])
    ax.set_ylim(min(table.gap.min(), 0) - 0.4, 1.4 * table.gap.max())
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter("{x:g}")
    ax.set_title(f"{runs.family.iloc[0]}, {runs.instance.nunique()} instances")
    return figure
