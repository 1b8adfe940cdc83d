"""The user's table of stops again, with the coordinates that were found for its addresses."""

import csv
import io
import re
from collections.abc import Mapping

from vrp_core.errors import unknown
from vrp_core.files.cells.numbers import marks_shown
from vrp_core.files.grids.tables import Exact
from vrp_core.files.lookups import finding
from vrp_core.files.meaning.addresses import REMARKS
from vrp_core.files.meaning.reading import Reading
from vrp_core.files.survey import Survey
from vrp_core.files.workbook_cells import fill_cell, workbook_bytes
from vrp_core.roads.addresses.geocoding import CREDIT

SUFFIXES = (".csv", ".xlsx")


def check_suffix(suffix: str) -> None:
    if suffix not in SUFFIXES:
        raise unknown("kind of sheet", suffix, SUFFIXES)


def located_sheet(
    survey: Survey, suffix: str, corrected: Mapping[str, tuple[float, float]] | None = None
) -> bytes:
    """`corrected` has a latitude and a longitude for each id that a person has settled.

    A row in doubt gets a remark and no coordinates, so that this sheet cannot be planned unseen.
    """
    check_suffix(suffix)
    reading = next(own for own in survey.readings.values() if own.kind == "stops")
    header, fields = list(reading.table.header), reading.fields
    lookups = {id(own.row): own for own in survey.lookups}

    def column(title: str) -> int:
        if title not in header:
            header.append(title)
        return header.index(title)

    pair = next((name for name in ("latlon", "lonlat") if name in fields), "")
    axes = [pair] if pair else ["lat", "lon"]
    places = [fields[name].at if name in fields else column(name) for name in axes]
    mark = "," if suffix == ".csv" and not pair and _has_decimal_commas(reading) else "."
    rows = []
    for row, *cells in zip(reading.table.rows, *reading.table.columns, strict=True):
        filled = dict(enumerate(cells))
        if lookup := lookups.get(id(row)):
            found = lookup.match.candidates[0][:2] if lookup.settled else None
            if point := (corrected or {}).get(lookup.id, found):
                texts: list[str] = [Exact(f"{axis:.6f}".replace(".", mark)) for axis in point]
                both = ", ".join(texts[::-1] if pair == "lonlat" else texts)
                filled |= zip(places, [both] if pair else texts, strict=True)
            if not point or REMARKS in header:
                filled[column(REMARKS)] = "" if point else finding(lookup.match)
        rows.append(filled)
    table = [header, *([row.get(at, "") for at in range(len(header))] for row in rows)]
    return _as_csv(table, reading.table.grid.separator) if suffix == ".csv" else _as_xlsx(table)


def _has_decimal_commas(reading: Reading) -> bool:
    numeric = (column.values for column in reading.columns if column.values.mostly("number"))
    return any("," in marks_shown(values.distinct) for values in numeric)


def _as_csv(table: list[list[str]], separator: str) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator if separator in (";", "\t") else ",")
    writer.writerows(map(_inert, row) for row in table)
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running it. Numbers and phones must read back."""
    runs = cell.startswith(("=", "+", "-", "@")) and re.search(r"[^\d\s.,()+-]", cell)
    return f"'{cell}" if runs else cell


def _as_xlsx(table: list[list[str]]) -> bytes:
    from openpyxl import Workbook  # here, because it loads slowly

    book = Workbook()
    book.active.title, book.properties.description = "stops", CREDIT
    for down, row in enumerate(table, start=1):
        for across, text in enumerate(row, start=1):
            value = float(text) if isinstance(text, Exact) else text
            fill_cell(book.active.cell(down, across), value)
    for cells in book.active.columns:
        width = max(len(str(cell.value or "")) for cell in cells) + 3
        book.active.column_dimensions[cells[0].column_letter].width = min(width, 60)
    return workbook_bytes(book)
