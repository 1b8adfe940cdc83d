"""Writing a workbook's cells so that text stays text and numbers keep every digit."""

import io
import re
from typing import Any


def workbook_bytes(book: Any) -> bytes:
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def fill_cell(cell: Any, value: str | float) -> None:
    if isinstance(value, str):
        cell.value = re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", " ", value) or None
        cell.data_type = "s"  # and so never a formula, whatever it starts with
    else:
        cell.value = repr(float(value)).removesuffix(".0")  # as a number, openpyxl drops a digit
        cell.data_type = "n"
