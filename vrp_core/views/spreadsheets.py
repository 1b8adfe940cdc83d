"""A plan as a CSV file or a workbook with a sheet for each driver."""

import csv
import datetime
import io
import re
from collections.abc import Sequence
from typing import Any

from vrp_core.files.workbook_cells import fill_cell, workbook_bytes
from vrp_core.plan import Plan, type_of
from vrp_core.views import itinerary
from vrp_core.views.headline import headline
from vrp_core.views.itinerary import Cell, Listing, amount
from vrp_core.views.left_out import NOT_REQUIRED, left_out
from vrp_core.views.marks import vehicle_label
from vrp_core.views.timetable import Timetables

WIDEST_COLUMN = 60


def as_csv(plan: Plan) -> bytes:
    """A row for each step of each vehicle, and one for each stop that is left out."""
    tables, labelled = Timetables(plan.problem, folded=False), left_out(plan).labelled()
    rows: list[dict[str, Cell]] = []
    for route in plan.routes:
        header, steps = tables.of(route)
        rows += [{"vehicle": route.vehicle} | dict(zip(header, s, strict=True)) for s in steps]
    header, others = tables.left_out([entry for _, entry in labelled])
    for (word, _), row in zip(labelled, others, strict=True):
        rows.append({"stop": word} | dict(zip(header, row, strict=True)))
    titles = dict.fromkeys(["vehicle", *(key for row in rows for key in row), "reason"])
    columns = sorted(titles, key=lambda title: title not in tables.our_titles)  # ours first
    text = io.StringIO()
    writer = csv.DictWriter(text, columns)
    writer.writerow({title: _inert(title) for title in columns})
    writer.writerows({key: _inert(cell) for key, cell in row.items()} for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page


def as_xlsx(plan: Plan, date: datetime.date | None = None) -> bytes:
    from openpyxl import Workbook  # here, because it loads slowly

    book, day = Workbook(), [itinerary.date_text(date)] if date else []
    front = book.active
    front.title = "Summary"
    _add_lines(front, plan.problem.name or "Plan", [*day, *headline(plan)])
    _add_listing(front, itinerary.vehicles(plan))
    tables, left = Timetables(plan.problem), left_out(plan)
    for title, entries in (("Unserved", left.unserved), (NOT_REQUIRED, left.excused)):
        if entries:
            _add_lines(front, title, [f"{entry.id}: {entry.reason}" for entry in entries])

    for route in plan.routes:
        sheet = book.create_sheet(_sheet_name(route.vehicle, book.sheetnames))
        vehicle = type_of(plan.problem, route)
        origin = (vehicle and vehicle.start) or route.depot
        label = vehicle_label(plan.problem, route.vehicle)
        _add_lines(sheet, label, [*day, f"{plan.problem.name}, from {origin}"])
        header_row = _add_listing(sheet, tables.of(route))
        sheet.page_setup.orientation = "landscape" if sheet.max_column > 9 else "portrait"
        sheet.print_title_rows = f"{header_row}:{header_row}"
        if links := itinerary.map_links(plan.problem, route):
            _add_lines(sheet, "Google Maps", [])
        for label, url in links:
            (cell,) = _add_row(sheet, [label])
            cell.hyperlink, cell.style = url, "Hyperlink"
    for sheet in book:
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToHeight = 0
        sheet.page_margins.left = sheet.page_margins.right = 0.4
    return workbook_bytes(book)


def _inert(cell: Cell) -> str:
    """A spreadsheet would run text that starts like a formula, but not after an apostrophe."""
    if not isinstance(cell, str):
        return f"{round(cell, 6):.15g}"
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _add_row(sheet: Any, values: Sequence[Cell], gap: int = 0) -> list[Any]:
    row = sheet.max_row + 1 + gap if sheet["A1"].value else 1
    cells = [sheet.cell(row, column) for column in range(1, len(values) + 1)]
    for cell, value in zip(cells, values, strict=True):
        fill_cell(cell, value)
        if not isinstance(value, str) and value % 1:
            cell.number_format = "0.00"
    return cells


def _add_lines(sheet: Any, title: str, lines: Sequence[str]) -> None:
    from openpyxl.styles import Font

    _add_row(sheet, [title], gap=1)[0].font = Font("Calibri", 14, bold=True)
    for line in lines:
        _add_row(sheet, [line])


def _add_listing(sheet: Any, listing: Listing) -> int:
    """Returns the row of the header."""
    from openpyxl.styles import Alignment, Border, Font, Side

    header = _add_row(sheet, listing.header, gap=1)
    body = [_add_row(sheet, row) for row in listing.rows]
    widest = WIDEST_COLUMN if len(header) < 10 else WIDEST_COLUMN * 3 // 5
    rule = Border(bottom=Side("thin", color="BBBBBB"))
    for at, (title, *cells) in enumerate(zip(header, *body, strict=True)):
        title.font = Font("Calibri", 11, bold=True)
        for cell in (title, *cells):
            cell.border, cell.alignment = rule, Alignment("left", "top", wrap_text=True)
        longest = max(len(amount(row[at])) for row in (listing.header, *listing.rows))
        sheet.column_dimensions[title.column_letter].width = min(longest + 3, widest)
    return int(header[0].row)


def _sheet_name(vehicle: str, taken: Sequence[str]) -> str:
    """Excel allows 31 characters, not all kinds, and no two names that differ only in case."""
    name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", vehicle)
    name = name if len(name) <= 31 else f"{name[:24]}…{name[-6:]}"
    clash = name.lower() in (other.lower() for other in taken)
    return f"{name[:24]} ({len(taken)})" if clash else name
