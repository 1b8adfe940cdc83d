"""Tables as Markdown, which both a git host and a notebook show."""

import math

import pandas as pd
from pandas.api.types import is_float_dtype, is_numeric_dtype


class Markdown(str):
    """Text that a notebook renders, and that nbval compares."""

    def _repr_markdown_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return str(self)


def markdown_table(table: pd.DataFrame) -> str:
    """Cells may hold Markdown. Numbers stand to the right."""
    columns = [column for _, column in table.items()]
    rule = ["---:" if is_numeric_dtype(column) else "---" for column in columns]
    rows = [map(str, table.columns), rule, *zip(*map(_cells, columns), strict=True)]
    escaped = ((cell.replace("|", r"\|") for cell in row) for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in escaped)


def _cells(column: pd.Series) -> list[str]:
    """A column of floats has two decimals throughout, or none if it needs none."""
    if not is_float_dtype(column):
        return [str(cell) for cell in column]
    rounded = column.round(2) + 0.0  # which makes a negative zero plain
    decimals = 2 if (rounded.dropna() % 1).any() else 0
    return ["" if math.isnan(value) else f"{value:,.{decimals}f}" for value in rounded]
