"""Charts that several studies draw."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from vrp_core.views.theme import colours_for

_MARKERS = "os^DvPX*"


def bands(
    ax: Axes, runs: pd.DataFrame, x: str, y: str, labels: Mapping[str, str], **axis: Any
) -> None:
    """A line for each method in `labels`, with a 95% confidence band over its runs."""
    for (method, colour), marker in zip(colours_for(labels).items(), cycle(_MARKERS)):
        sns.lineplot(
            runs[runs.method == method], x=x, y=y, color=colour, label=labels[method],
            marker=marker, markersize=5, seed=0, n_boot=300, legend=False, ax=ax,
        )  # fmt: skip
    ax.set(**axis)


def legend_beside(ax: Axes) -> None:
    """Outside the axes, where it cannot cover a line."""
    ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1))
