"""The form that shows how dropped files were understood."""

import os
from textwrap import shorten

from vrp_core.errors import counted
from vrp_core.files.meaning.choices import FIELDS
from vrp_core.files.meaning.reading import Reading
from vrp_core.planner.day.state import Day
from vrp_core.planner.example import is_example
from vrp_core.planner.intake.memory import layout_of
from vrp_core.planner.intake.order import with_offers
from vrp_core.planner.intake.reading import Outcome
from vrp_core.planner.intake.roles import ROLES
from vrp_core.planner.intake.tray import Tray
from vrp_core.planner.scene import board
from vrp_core.planner.scene.board import Plain

_CLOCKS = "24h", "hhmm", "h.mm", "h", "min", "s", "unix"
_UNITS = {
    "load": ("kg", "t", "g", "lb", "m3", "l", "ft3"),
    "duration": ("min", "s", "h"),
    "distance": ("km", "m", "mi"),
    "moment": _CLOCKS,
    "span": _CLOCKS,
    "rank": ("rank",),
}
_WORDS = {
    **{"lat": "latitude", "lon": "longitude", "latlon": "latitude, longitude", "xy": "x, y"},
    **{"lonlat": "longitude, latitude", "type": "depot or customer", "service": "time at the stop"},
    **{"window": "time window", "count": "how many", "max_duration": "longest shift"},
}


def form(tray: Tray, today: Day) -> Plain:
    order, outcome = tray.order, tray.outcome
    roles = set(order.roles.values())
    readings = outcome.survey.readings if outcome else {}
    return {
        "files": list(order.roles.items()),
        "roles": list(ROLES.items()),
        "options": dict(order.options),
        "adding": order.adding,
        "mayAdd": "stops" in roles and not is_example(today.problem),
        "ownFleet": "fleet" in roles or any(r.kind == "fleet" for r in readings.values()),
        "corrected": bool(order.columns or order.options),
        "reading": not tray.current,
        "tables": [
            _table(reading)
            | {"at": at, "place": place.replace(f"{order.folder}{os.sep}", "")}
            | {"recalled": order.recalled.get(layout_of(reading), False)}
            for at, (place, reading) in enumerate(readings.items())
            if not place.startswith(f"{order.folder / 'today'}{os.sep}")
        ],
        "refusal": [with_offers(line) for line in outcome.refusal.splitlines()] if outcome else [],
        "warnings": _said(outcome, "Warning: "),
        "notes": _said(outcome, "Note: "),
        "summary": _summary(outcome) if outcome else [],
    }


def _table(reading: Reading) -> Plain:
    names = sorted({*FIELDS[reading.kind], *reading.fields}, key=_in_words)
    return {
        "kind": reading.kind,
        "rows": len(reading.table.rows),
        "fields": [[name, _in_words(name)] for name in names],
        "columns": [
            {
                "at": column.at,
                "header": " ".join(column.header.split()) or f"column {column.at + 1}",
                "field": column.field,
                "unit": column.unit,
                "units": _UNITS.get(reading.holds(column.field), ()) if column.field else (),
                "values": shorten(" · ".join(column.values.distinct[:4]), 70, placeholder=" …"),
            }
            for column in reading.columns
            if column.header or column.values.distinct
        ],
    }


def _in_words(field: str) -> str:
    return _WORDS.get(field, field.replace("_", " "))


def _said(outcome: Outcome | None, word: str) -> list[list[object]]:
    lines = outcome.said if outcome else ()
    return [with_offers(line.removeprefix(word)) for line in lines if line.startswith(word)]


def _summary(outcome: Outcome) -> list[str]:
    if (day := outcome.day) is None:
        return []
    problem, lookups = day.problem, outcome.survey.lookups
    lines = [f"{counted(len(problem.stops), 'stop')} and {counted(len(problem.depots), 'depot')}"]
    if lookups:
        sure = sum(lookup.settled for lookup in lookups)
        lines.append(
            f"{sure} of {len(lookups)} addresses found"
            + f", {len(lookups) - sure} to check" * (sure < len(lookups))
        )
    if len(problem.fleet) == 1:
        lines.append("fleet: " + board.vehicle_type(problem, problem.fleet[0])["about"])
    else:
        counts = [vehicle.count for vehicle in problem.fleet]
        types = counted(len(counts), "vehicle type")
        lines.append(types if None in counts else counted(sum(filter(None, counts)), "vehicle"))
    return lines + [counted(len(day.routes), "route")] * bool(day.routes)
