"""A user's corrections, kept by the headers of the table that they were for."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from vrp_core.errors import InputError
from vrp_core.files.meaning.reading import Reading
from vrp_core.files.survey import Survey
from vrp_core.planner.intake.order import Order
from vrp_core.planner.keeping.store import data_root, digest, private_data_root
from vrp_core.system.atomic import write_atomically

_OF_ONE_DAY = ("skip_rows",)


def layout_of(reading: Reading) -> str:
    return digest(
        repr([reading.kind, *(" ".join(h.lower().split()) for h in reading.table.header)])
    )


def remember(order: Order, survey: Survey) -> None:
    with suppress(OSError, InputError):  # the day's own saving reports a folder that is closed
        private_data_root()
        for reading in survey.readings.values():
            columns = [str(choice._replace(kind=reading.kind)) for choice in reading.chosen]
            options = {
                name: text for name, text in order.options.items() if name not in _OF_ONE_DAY
            }
            options = options if reading.kind == "stops" else {}
            if columns or options:
                content = json.dumps({"columns": columns, "options": options})
                write_atomically(_file(reading), content.encode(), private=True)
            else:
                _file(reading).unlink(missing_ok=True)


def recalled(order: Order, survey: Survey) -> Order:
    """With what was said before of each table that is new to this order."""
    for reading in (r for r in survey.readings.values() if layout_of(r) not in order.recalled):
        columns, options = [], {}
        with suppress(OSError, ValueError, LookupError, TypeError):
            kept = json.loads(_file(reading).read_bytes())
            columns, options = list(kept["columns"]), dict(kept["options"])
        if "fleet" in order.roles.values():
            options = {k: v for k, v in options.items() if k not in ("capacity", "vehicles")}
        order = replace(
            order,
            columns=[*order.columns, *columns],
            options={**options, **order.options},
            recalled={**order.recalled, layout_of(reading): bool(columns or options)},
        )
    return order


def _file(reading: Reading) -> Path:
    return data_root() / f"columns-{layout_of(reading)}.json"
