"""The result of understanding a table: a value to print, to overrule, and to build a problem by."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from vrp_core.files.cells.kinds import Values
from vrp_core.files.grids.tables import Table
from vrp_core.files.meaning.choices import FIELDS, ColumnChoice, Kind, column_flag
from vrp_core.files.meaning.fields import Holds, stem
from vrp_core.files.meaning.words import Title, title_of

Basis = Literal["", "its name", "its words", "its values", "a flag"]


@dataclass(frozen=True)
class Column:
    at: int  # from 0
    header: str
    handle: str  # what a flag calls it: its header, or else its number
    values: Values = field(compare=False, repr=False)
    field: str = ""  # blank for one that is only carried to the outputs
    unit: str = ""
    basis: Basis = ""
    load: str = ""  # the kind that a flag gave it, where the field's name has lost that

    @property
    def title(self) -> Title:
        return title_of(self.header)

    def __str__(self) -> str:
        return f"'{' '.join(self.header.split())}'" if self.header else f"column {self.at + 1}"


@dataclass(frozen=True)
class Reading:
    """Each step of `understand` returns a fuller one. With `doubts`, nothing may be built."""

    kind: Kind
    table: Table  # less the rows that are passed over
    columns: Sequence[Column] = ()
    depots: Sequence[int] = ()  # rows of the table, from 0
    places: Sequence[int] = ()  # rows that are neither depots nor customers
    pickups: Sequence[int] = ()  # rows whose demand is collected
    depot_apart: str = ""  # the id of a depot that only the matrix has
    listed: Sequence[str] = ()  # the places of its rows and of those that a flag left out
    as_is: bool = False  # we wrote it, so its numbers are minutes and nothing is guessed
    has_matrix: bool = False  # so that places need no coordinates
    looks_up: bool = False  # so that an address will do for them
    decimal: str | None = None
    chosen: Sequence[ColumnChoice] = ()  # the flags that it obeyed
    guesses: Sequence[str] = ()
    warnings: Sequence[str] = ()
    doubts: Sequence[str] = ()  # each ends with the flag that would settle it

    @property
    def fields(self) -> Mapping[str, Column]:
        return {column.field: column for column in self.columns if column.field}

    @property
    def spare(self) -> list[Column]:
        """The columns with something in them that no field or flag has spoken for."""
        return [c for c in self.columns if not c.field and not c.basis and c.values.distinct]

    @property
    def geographic(self) -> bool:
        return bool(self.fields.keys() & {"lat", "latlon", "lonlat"}) or self.by_address

    @property
    def by_address(self) -> bool:
        """Whether all its places are to be looked up."""
        given = self.fields.keys() & {"lat", "lon", "latlon", "lonlat", "x", "y", "xy"}
        return self.looks_up and "address" in self.fields and not given

    @property
    def placed(self) -> bool:
        return self.geographic or bool(self.fields.keys() & {"x", "xy"})

    @property
    def times(self) -> list[Column]:
        """The columns that hold times of day."""
        return [c for name, c in self.fields.items() if self.holds(name) in ("moment", "span")]

    def holds(self, name: str) -> Holds:
        return FIELDS[self.kind][stem(name)].holds

    def of_stem(self, name: str) -> list[Column]:
        """That field's column, and those of its other kinds or numbers."""
        return [column for column in self.columns if column.field and stem(column.field) == name]

    def left_out(self, name: str) -> bool:
        return any(choice.name == name and not choice.header for choice in self.chosen)

    def use(self, name: str, column: Column, unit: str = "") -> str:
        """The flag that makes this column that field."""
        return column_flag(self.kind, name, f"{column.handle}{':' * bool(unit)}{unit}")

    def drop(self, column: Column) -> str:
        """The flag that leaves this column out."""
        return column_flag(self.kind, column.handle)

    def with_column(self, column: Column) -> "Reading":
        columns = [column if own.at == column.at else own for own in self.columns]
        return replace(self, columns=columns)

    def guess(self, line: str) -> "Reading":
        return replace(self, guesses=[*self.guesses, line])

    def warn(self, line: str) -> "Reading":
        return replace(self, warnings=[*self.warnings, line])

    def doubt(self, line: str) -> "Reading":
        return replace(self, doubts=[*self.doubts, line])
