"""A table's cells as values, column by column. All bad rows are reported together."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from typing import Any

from vrp_core.errors import InputError
from vrp_core.files.cells.numbers import (
    EitherWayError,
    decimal_mark,
    is_nothing,
    marks_shown,
)
from vrp_core.files.cells.times import parse_duration
from vrp_core.files.cells.units import parse_amount, split_amount
from vrp_core.files.grids.tables import Dated, Exact, Unusable
from vrp_core.files.meaning.choices import skip_flag
from vrp_core.files.meaning.reading import Column, Reading

MOST_ERRORS = 100

_NO_NUMBERS = ("text", "marks", "pair", "span", "words", "link")
_REQUIRED = ("lat", "lon", "x", "y", "latlon", "lonlat", "xy")


class Sheet:
    """Gathers the faults of its rows until `report`."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.rows, self.fields = reading, reading.table.rows, reading.fields
        self.faults: dict[int, list[str]] = {}
        self._remedies: dict[str, None] = {}
        self._beyond_remedy: set[int] = set()
        self._bad_columns: dict[Column, None] = {}
        width = len(reading.table.header)
        for at, row in enumerate(self.rows):
            if len(row.cells) > width and any(row.cells[width:]):
                cells = f"{len(row.cells)} cells for {width} columns"
                self.fault(at, f"it has {cells}; is a comma unquoted?")
        self._misshapen = set(self.faults)

    def values(self, name: str, parse: Callable[[str], Any]) -> list[Any]:
        """None where the cell is blank or bad, or there is no such column."""
        if name not in self.fields:
            return [None] * len(self.rows)
        column, values = self.fields[name], []
        cells, distinct = column.values.cells, column.values.distinct
        if set(map(type, cells)) in ({str}, {Exact}):  # so equal text means the same
            with suppress(InputError):  # the usual column, with no bad cell, in one sweep
                return list(map(dict(zip(distinct, map(parse, distinct), strict=True)).get, cells))
        known: dict[tuple[str, type], Any] = {}  # a column repeats the same few values
        for at, cell in enumerate(cells):
            if (key := (cell, type(cell))) not in known:
                try:
                    if isinstance(cell, Unusable):
                        raise InputError(f"the cell holds {cell}")
                    known[key] = None if is_nothing(cell) else parse(cell)
                except InputError as error:
                    self._bad_cell(at, column, error)
            values.append(known.get(key))
        return values

    def texts(self, name: str) -> Sequence[str]:
        if name not in self.fields:
            return [""] * len(self.rows)
        column = self.fields[name]
        for at, cell in enumerate(column.values.cells) if name in ("id", "depot") else ():
            if isinstance(cell, Unusable | Dated):
                lost = f"a date ({cell})" if isinstance(cell, Dated) else cell
                self._bad_cell(at, column, InputError(f"the cell holds {lost}"))
        return column.values.texts

    def labels(self, name: str) -> list[Any]:
        """Text that names something, or None. In a sheet of ours, even NA is a name."""
        if self.reading.as_is:
            return [text or None for text in self.texts(name)]
        return self.values(name, str.__str__)

    def numbers(self, name: str) -> list[Any]:
        """A length of time in minutes, and anything else in its column's unit."""
        if name not in self.fields:
            return [None] * len(self.rows)
        timed = self.reading.holds(name) == "duration"
        parse = parse_duration if timed else parse_amount
        return self.values(name, partial(parse, mark=self.mark(name), unit=self.fields[name].unit))

    def mark(self, name: str) -> str | None:
        if self.reading.decimal:
            return self.reading.decimal
        in_table = set().union(*self._marks.values())
        return decimal_mark(self._marks[name], in_table, self.reading.table.grid.separator)

    def fault(self, at: int, text: str, remedy: str = "") -> None:
        self.faults.setdefault(at, []).append(text)
        if remedy:
            self._remedies[remedy] = None
        else:
            self._beyond_remedy.add(at)

    @contextmanager
    def row(self, at: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.fault(at, str(error))

    def report(self) -> None:
        if not self.faults:
            return
        lines = [
            f"{self.rows[at].place}: {f}" for at in sorted(self.faults) for f in self.faults[at]
        ]
        if len(lines) > MOST_ERRORS:
            lines[MOST_ERRORS:] = [f"and {len(lines) - MOST_ERRORS} more"]
        raise InputError("\n".join([*lines, *self._ways_on()]))

    def _ways_on(self) -> list[str]:
        bad = [self.rows[at] for at in self.faults if at in self._beyond_remedy]
        if not all(self.rows[at].number.isdecimal() for at in self.faults):
            return []  # a form, or a frame's own labels
        if not bad:
            return list(self._remedies)
        ways = [
            f"to plan without {column}, give {self.reading.drop(column)}"
            for column in self._bad_columns
            if column.field not in _REQUIRED
            and (column.field not in ("demand", "capacity") or 2 * len(bad) > len(self.rows))
        ]
        if len(bad) < len(self.rows) and (2 * len(bad) <= len(self.rows) or not ways):
            those = "that row" if len(bad) == 1 else "those rows"
            ways.append(f"to plan without {those}, give {skip_flag(self.reading.kind, bad)}")
        return [*self._remedies, *ways]

    def _bad_cell(self, at: int, column: Column, error: InputError) -> None:
        if at in self._misshapen:
            return
        remedy = ""
        if isinstance(error, EitherWayError):
            usual, other = ",." if self.reading.table.grid.separator == ";" else ".,"
            remedy = f"say which is the decimal mark: --decimal {other} or --decimal {usual}"
        self.fault(at, f"column {column.header or column.at + 1}: {error}", remedy)
        self._bad_columns[column] = None

    @cached_property
    def _marks(self) -> dict[str, set[str]]:
        shown = {}
        for name, column in self.fields.items():
            holds = self.reading.holds(name)
            cells = [cell for cell in column.values.distinct if not isinstance(cell, Exact)]
            if column.values.word or (holds == "number" and name not in ("x", "y")):
                cells = [split_amount(cell)[0] for cell in cells]
            dotted_times = column.unit == "h.mm" or holds in _NO_NUMBERS
            shown[name] = set() if dotted_times else marks_shown(cells)
        return shown
