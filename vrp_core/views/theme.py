"""One look for every figure."""

from collections.abc import Iterable
from typing import Any

# Okabe and Ito's colour-blind-safe set, then Paul Tol's muted one, for plans with many routes.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, INDIGO, OLIVE, WINE = "#CC79A7", "#56B4E9", "#332288", "#999933", "#882255"
INK, GREY = "#222222", "#999999"
PALETTE = (
    *(BLUE, ORANGE, GREEN, RED, PINK, SKY, INDIGO, OLIVE, WINE),
    *("#666666", "#AA4499", "#117733", "#8C510A", "#44AA99", "#CC6677"),
)

# Methods that never share a figure may share a colour.
METHOD_COLOURS = {
    "ruin-recreate": RED,
    **{"ga": BLUE, "aco": ORANGE, "vtpso": GREEN},
    **{"stable-kmeans": BLUE, "partition": ORANGE, "hea": GREEN, "ga-nn": PINK, "annealing": SKY},
    **{"savings-nearest-depot": BLUE, "savings-by-depot": ORANGE, "savings-clustered": GREEN},
    **{"mmbo": BLUE, "insertion": ORANGE, "savings": GREEN},
}


def colours_for(methods: Iterable[str]) -> dict[str, str]:
    """Each method's own colour, or a spare one if it has none or an earlier method has that."""
    colours: dict[str, str] = {}
    for method in methods:
        wanted = [METHOD_COLOURS.get(method, INDIGO), *PALETTE[PALETTE.index(INDIGO) :]]
        colours[method] = next((c for c in wanted if c not in colours.values()), GREY)
    return colours


STYLE: dict[Any, Any] = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10.5,
    "figure.constrained_layout.use": True,
    "figure.dpi": 72,
    "font.size": 10,
    "legend.frameon": False,
    "savefig.bbox": "tight",
    "savefig.dpi": 130,
}
