"""What the user's flags settle about a table, and how to write the flag that would settle more."""

import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from vrp_core.errors import InputError, unknown
from vrp_core.files.grids.tables import Row
from vrp_core.files.meaning.fields import DEPOT_FIELDS, FLEET_FIELDS, STOP_FIELDS, stem

Kind = Literal["stops", "depots", "fleet"]

FIELDS = {"stops": STOP_FIELDS, "depots": DEPOT_FIELDS, "fleet": FLEET_FIELDS}
SHEETS = (*FIELDS, "matrix", "durations")


class ColumnChoice(NamedTuple):
    """FIELD=HEADER, FIELD=HEADER:UNIT, or NAME= to leave out a field or a column."""

    kind: str  # blank unless the flag says which table, as in fleet.name=2
    name: str
    header: str

    def __str__(self) -> str:
        return f"{self.kind}{'.' * bool(self.kind)}{self.name}={self.header}"


@dataclass(frozen=True)
class Choices:
    columns: Sequence[ColumnChoice] = ()
    skip_rows: Sequence[str] = ()
    sheets: Sequence[tuple[str, str]] = ()
    decimal: str | None = None
    encoding: str | None = None
    osm: str | None = None
    geocode: str | None = None
    accept: Sequence[str] = ()

    @property
    def looks_up(self) -> bool:
        return bool(self.osm or self.geocode)

    def accepts(self, row: Row | None) -> bool:
        """Its doubtful address. None stands for a depot that is given apart from the stops."""
        named = any(_names(rows, row) for rows in self.accept) if row else "depot" in self.accept
        return named or "all" in self.accept

    def sheet(self, what: str) -> str | None:
        return dict(self.sheets).get(what)

    def skips(self, kind: Kind, row: Row, hidden: bool) -> bool:
        for own, rows in map(_scoped, self.skip_rows):
            if (own or "stops") == kind and (_names(rows, row) or (hidden and rows == "hidden")):
                return True
        return False


def choices_of(options: Mapping[str, Any]) -> Choices:
    columns = options.get("column", ())
    if isinstance(columns, Mapping):
        columns = [f"{name}={'' if header is None else header}" for name, header in columns.items()]
    skipped, accepted = (_entries(options.get(name, ())) for name in ("skip_rows", "accept"))
    for entry in accepted:
        if not re.fullmatch(r"all|depot|\d{1,9}(-\d{1,9})?", entry):
            raise InputError(f"'{entry}' names no rows; write them as in --accept 5,9-12,depot")
    for entry in skipped:
        if not re.fullmatch(r"hidden|\d{1,9}(-\d{1,9})?", _scoped(entry)[1]):
            raise InputError(f"'{entry}' names no rows; write them as in --skip-rows 5,9-12,hidden")
    if (decimal := options.get("decimal")) not in (None, ".", ","):
        raise unknown("decimal mark", str(decimal), ("'.'", "','"))
    sheets = [_sheet(str(entry)) for entry in several(options.get("sheet", ()))]
    columns = [_column(str(entry)) for entry in several(columns)]
    osm, geocode = (str(options.get(name) or "") or None for name in ("osm", "geocode"))
    encoding = options.get("encoding")
    return Choices(columns, skipped, sheets, decimal, encoding, osm, geocode, accepted)


def is_field(kind: str, name: str) -> bool:
    """Of that sheet, or with a blank `kind` of any. Only a stop has several windows."""
    if not kind:
        return is_field("stops", name) or is_field("fleet", name)
    return stem(name) in FIELDS[kind] and (kind == "stops" or stem(name) in (name, "capacity"))


def several(value: Any) -> list[Any]:
    """An option that may be repeated, given once or as a list."""
    return list(value) if isinstance(value, list | tuple | set | range) else [value]


def flag(name: str, value: object) -> str:
    """Ready to paste into a shell."""
    text = " ".join(str(value).split())
    word = text if re.fullmatch(r"[\w.,:=/+-]+", text) else shlex.quote(text)
    return f"--{name}{'=' if text.startswith('-') else ' '}{word}"


def column_flag(kind: Kind, name: str, header: str = "") -> str:
    fleets = name.lower() in FLEET_FIELDS.keys() - STOP_FIELDS.keys()
    plain = not fleets if kind == "stops" else kind == "fleet" and fleets and not header.isdigit()
    return flag("column", ColumnChoice("" if plain else kind, name, header))


def skip_flag(kind: Kind, rows: Iterable[Row]) -> str:
    return flag("skip-rows", row_runs(rows, "" if kind == "stops" else f"{kind}."))


def row_runs(rows: Iterable[Row], prefix: str = "") -> str:
    """As in 5,9-12."""
    runs: list[list[int]] = []
    for number in sorted({int(row.number) for row in rows if row.number.isdecimal()}):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ",".join(prefix + f"{a}-{b}" if a < b else f"{prefix}{a}" for a, b in runs)


def _entries(option: Any) -> list[str]:
    return [part.strip() for entry in several(option) for part in str(entry).split(",")]


def _names(rows: str, row: Row) -> bool:
    first, _, last = rows.partition("-")
    if last.isdecimal() and row.number.isdecimal():
        return int(first) <= int(row.number) <= int(last)
    return rows == row.number


def _column(entry: str) -> ColumnChoice:
    name, sign, header = entry.rpartition("=") if entry.endswith("=") else entry.partition("=")
    kind, name = _scoped(name.strip())
    fields = FIELDS.get(kind) or {**STOP_FIELDS, **FLEET_FIELDS}
    if not sign or not name:
        raise InputError(f"'{entry}' is no choice of column; write it as in --column demand=Weight")
    known = is_field(kind, name.lower())
    if header.strip() and not known:
        raise unknown("field", name, fields)
    return ColumnChoice(kind, name.lower() if known else name, header.strip())


def _sheet(entry: str) -> tuple[str, str]:
    what, sign, name = entry.partition("=")
    return (what, name) if sign and what in SHEETS else ("stops", entry)


def _scoped(text: str) -> tuple[str, str]:
    kind, dot, rest = text.partition(".")
    return (kind, rest) if dot and kind in FIELDS else ("", text)
