"""What each dropped file is, from its content and its name. The user has the last word."""

import re
from collections.abc import Collection
from contextlib import suppress
from itertools import islice
from pathlib import Path

from vrp_core.errors import InputError
from vrp_core.files.benchmarks.formats import benchmark_parser
from vrp_core.files.cells.kinds import rough_number
from vrp_core.files.grids.opening import is_json
from vrp_core.files.grids.tables import Grid
from vrp_core.files.meaning.choices import Choices
from vrp_core.files.meaning.header import best_score
from vrp_core.files.meaning.words import title_of
from vrp_core.files.parts.matrix_layout import own_labels
from vrp_core.files.sources import open_table
from vrp_core.files.text import first_bytes, opening_text
from vrp_core.planner.keeping.day_file import SUFFIX, about_day

ROLES = {
    "stops": "Stops, or a whole problem",
    "fleet": "Fleet",
    "depot": "Depots",
    "matrix": "Distances",
    "durations": "Travel times",
    "plan": "An earlier plan",
    "day": "A saved day",
    "": "Do not use",
}
LARGEST_LOOK = 5_000_000  # bytes; a larger table is judged by its name and its first lines


def guess_role(path: Path, taken: Collection[str]) -> str:
    """`taken` are the roles of the files before it."""
    if path.suffix == SUFFIX or about_day(path):
        return "day"
    text, name = opening_text(first_bytes(path)), title_of(path.stem)
    if (is_json(text) and '"vrp-plan"' in text) or re.match(r"\s*route\s*#?\s*\d", text, re.I):
        return "plan"
    timed = name.has("duration", "time", "unit of time") or "matrix" in taken
    matrix = "durations" if timed else "matrix"
    with suppress(InputError):  # which reading it will report
        if '"vrp-problem"' in text or benchmark_parser(path):
            return "stops"
        if path.stat().st_size > LARGEST_LOOK:
            return matrix if text.count(",") > 200 * text.count("\n") else "stops"
        grid, *others = open_table(path, "stops", Choices()).grids
        if others:
            return "stops"
        if _is_matrix(grid) or (name.has("matrix", "distance") and best_score("stops", grid) < 3):
            return matrix
        titles = [title_of(cell) for row in islice(grid.rows, 5) for cell in row.cells[:100]]
        placed = any(title.has("lat", "x", "coordinates", "address") for title in titles)
        as_fleet, as_stops = best_score("fleet", grid), best_score("stops", grid)
        if as_fleet > as_stops or (
            as_fleet and (name.has("vehicle") or "stops" in taken) and not placed
        ):
            return "fleet"
        if name.has("depot") and not name.has("customer", "order"):
            return "depot"
    return "stops"


def _is_matrix(grid: Grid) -> bool:
    """A square of numbers, or a row for each pair of places."""
    head = [row.cells for row in islice(grid.rows, 3)]
    titles, numbers = [title_of(cell) for cell in head[0][:20]], head[-1][1:]
    pairs = len(titles) <= 5 and all(
        any(title.has(*ideas) for title in titles)
        for ideas in (["start"], ["end", "delivery"], ["distance", "unit of distance", "duration"])
    )
    square = abs(sum(1 for _ in grid.rows) - len(head[0])) <= 1 and best_score("stops", grid) < 2
    numeric = sum(rough_number(cell) is not None for cell in numbers) >= 3
    return bool(own_labels(grid)) or pairs or (square and numeric)
