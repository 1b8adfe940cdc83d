"""A benchmark's gaps against its times."""

import io
from itertools import cycle

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from vrp_core.methods import DEFAULT
from vrp_core.views.theme import PALETTE, RED, STYLE


def gap_chart(summary: pd.DataFrame) -> bytes:
    """A PNG picture of `benchmark.summarise`. A solver has no point where it had a failure."""
    colours, picture = cycle(colour for colour in PALETTE if colour != RED), io.BytesIO()
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(7, 3.8))
        ax = figure.subplots()
        for (solver, own), marker in zip(summary.groupby("solver", sort=False), cycle("os^Dv")):
            label = f"{solver} ({own.failed.sum()} failed)" if own.failed.any() else solver
            colour = RED if solver == DEFAULT else next(colours)
            ax.plot(own.mean_seconds, own.mean_gap, marker=marker, color=colour, label=label)
        ax.set(xscale="log", xlabel="mean wall time (s)", ylabel="mean gap to the best known (%)")
        ax.set_yscale("symlog", linthresh=0.1)
        ax.set_ylim(0, 1.5 * max(0.1, summary.mean_gap.max()))
        ticks = [0, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100]
        ax.set_yticks([tick for tick in ticks if tick <= ax.get_ylim()[1]])
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_formatter("{x:g}")
        ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1))
        figure.savefig(picture, format="png")
    return picture.getvalue()
