"""The fields of the two sheets: which ideas a header needs for each, and what its cells must be."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from vrp_core.files.meaning.words import Title, Word

Holds = Literal[
    "text", "marks", "degrees", "number", "pair", "load", "moment", "span", "duration", "rank",
    "distance", "words", "link",
]  # fmt: skip

LOOSE = 10  # added to the rank of a header that also has words we do not know


class Field(NamedTuple):
    """Each of `patterns` is a way to name the field; `|` parts ideas that will do equally.

    Patterns in one string, parted by commas, rank alike, and earlier strings rank higher.
    A header may also have the ideas in `beside`, and no others.
    """

    holds: Holds
    patterns: Sequence[str]
    beside: str = ""


_ONE_OF_SEVERAL = re.compile(
    r"(demand|pickup|capacity)_.+|(opens|closes|window)(?:[2-9]|[1-9]\d{1,3})", re.DOTALL
)
ADDRESS_PARTS = ("house_number", "postcode", "city")  # which are fields only beside an address
_WHO = "customer place order delivery"
_WHERE = f"{_WHO} coordinates address end"
_FROM = "depot|start|pickup"
_TIME = "time date unit_of_time"
_LOAD_UNIT = "unit_of_weight|unit_of_volume"
_SIZE = f"quantity|weight|volume|pieces|{_LOAD_UNIT}"
_LOAD = f"{_SIZE} total number count mean fixed"


def _axis(ideas: str, beside: str, holds: Holds) -> Field:
    return Field(holds, [ideas, f"{ideas} {_FROM}"], f"{_WHERE} {beside}")


def _end_of_window(own: str, end: str, bound: str, beside: str) -> Field:
    patterns = [f"{own}, {end} window", f"{end} time, {bound} window", end]
    return Field("moment", patterns, f"{_WHO} {_TIME} window service arrival shift {end} {beside}")


def _end_of_hours(own: str, end: str, of: str = "") -> Field:
    patterns = [f"{of} {own}", f"{of} {end}"]
    return Field("moment", patterns, f"{_TIME} window shift vehicle driver status {end}")


def _end_of_shift(end: str) -> Field:
    return Field("link", [end], "id name number place depot vehicle coordinates")


# In this order the fields take their columns.
STOP_FIELDS: Mapping[str, Field] = {
    "latlon": Field("pair", ["lat lon", "coordinates", "place|address"], f"{_WHERE} per"),
    "lonlat": Field("pair", []),
    "xy": Field("pair", ["x y"], f"{_WHERE} per"),
    "lat": _axis("lat", "y", "degrees"),
    "lon": _axis("lon", "x", "degrees"),
    "x": _axis("x", "unit_of_distance", "number"),
    "y": _axis("y", "unit_of_distance", "number"),
    "depot_lat": Field("degrees", [f"lat|y {_FROM}"], "place coordinates"),
    "depot_lon": Field("degrees", [f"lon|x {_FROM}"], "place coordinates"),
    "from_lat": Field("degrees", []),
    "from_lon": Field("degrees", []),
    "type": Field("marks", ["type, depot"], f"{_WHO} status"),
    "vehicle_capacity": Field("load", ["vehicle capacity"], f"{_LOAD} max"),
    "vehicle_count": Field("number", ["vehicle count|number|max"], "number total status"),
    "capacity": Field("load", ["capacity"], f"{_LOAD} depot max"),
    "window": Field("span", ["window, opens time", "time"], f"{_WHO} {_TIME} service shift"),
    "closes": _end_of_window("closes", "end", "max", "start opens max"),
    "opens": _end_of_window("opens", "start", "min", ""),
    "service": Field(
        "duration",
        ["service, duration place|order", "duration, time place"],
        f"{_WHO} {_TIME} duration mean per unit_of_weight",  # T. stands for time too
    ),
    "setup": Field("duration", ["setup"], f"{_WHO} {_TIME} duration"),
    "release": Field("moment", ["release"], f"{_WHO} {_TIME}"),
    "prize": Field("number", ["prize"], f"{_WHO} unserved cost"),
    "priority": Field("rank", ["priority"], f"{_WHO} level type"),
    "demand": Field(
        "load",
        ["demand", _SIZE, "delivery, order"],
        f"{_WHO} {_LOAD} demand skill per date level",
    ),
    "pickup": Field("load", ["pickup"], f"{_WHO} {_LOAD} demand"),
    "collects": Field("marks", []),
    "from": Field("link", ["pickup|start id|place|number"], "id place number order"),
    "group": Field("link", []),
    "skills": Field("words", ["skill"], f"{_WHO} vehicle driver type"),
    "vehicle": Field("link", ["vehicle skill"], "type id name"),
    "phone": Field("text", ["phone"], f"{_WHO} number"),
    "address": Field("text", ["address"], f"{_WHO} end"),
    **dict.fromkeys(ADDRESS_PARTS, Field("text", [])),
    "notes": Field("text", ["notes"], f"{_WHO} driver"),
    "id": Field(
        "text", ["id", "number customer|place|order", "number", "place|order|customer"], _WHERE
    ),
    "name": Field("text", ["name", "customer", "place|delivery|depot"], f"{_WHERE} depot"),
}
_OF_CUSTOMERS = (
    *("demand", "pickup", "collects", "from", "from_lat", "from_lon"),
    *("service", "setup", "release"),
    *("priority", "prize", "group", "skills", "vehicle"),
)
DEPOT_FIELDS: Mapping[str, Field] = {
    name: field._replace(beside=f"{field.beside} depot")
    for name, field in STOP_FIELDS.items()
    if name not in ("depot_lat", "depot_lon", "type", *_OF_CUSTOMERS)
}
FLEET_FIELDS: Mapping[str, Field] = {
    "cost_per_km": Field(
        "number",
        ["cost distance|unit_of_distance, cost variable"],
        "vehicle per pieces variable distance unit_of_distance",
    ),
    "overtime_per_hour": Field(
        "number",
        ["overtime per unit_of_time, overtime hourly, overtime cost unit_of_time"],
        "vehicle driver per cost",
    ),
    "cost_per_hour": Field(
        "number", ["cost unit_of_time, hourly"], "vehicle driver per cost variable"
    ),
    "fixed_cost": Field(
        "number", ["cost fixed", "cost vehicle, cost per date"], "vehicle per date"
    ),
    "max_stops": Field("number", ["max place|order|customer|delivery"], "vehicle number per shift"),
    "max_trips": Field("number", ["trips"], "vehicle max number count per date shift"),
    "reload": Field("duration", ["reload"], f"{_TIME} vehicle duration depot"),
    "overtime_after": Field("duration", ["overtime opens"], f"{_TIME} duration"),
    "break_window": Field("span", ["break"], f"{_TIME} window driver"),
    "break_closes": _end_of_hours("closes", "end", "break"),
    "break_opens": _end_of_hours("opens", "start", "break"),
    "break": Field("duration", ["break"], f"{_TIME} duration driver"),
    "window": Field("span", ["window, shift, time"], f"{_TIME} shift vehicle driver status opens"),
    "closes": _end_of_hours("closes", "end|returns"),
    "opens": _end_of_hours("opens", "start"),
    "max_distance": Field(
        "distance",
        ["max distance|unit_of_distance", "range"],
        "vehicle distance unit_of_distance per date shift total",
    ),
    "speed_factor": Field("number", ["speed factor"], "vehicle"),
    "max_duration": Field(
        "duration",
        ["max duration|time|shift|unit_of_time", "shift duration|time", "shift, duration"],
        f"{_TIME} vehicle duration shift total per driver",
    ),
    "speed": Field(
        "number",
        ["speed, unit_of_speed"],
        "vehicle mean max per unit_of_speed unit_of_distance unit_of_time",
    ),
    "count": Field(
        "number",
        ["count, number vehicle|status, vehicle max|total", "number, vehicle", "status"],
        "vehicle number status pieces total",
    ),
    "capacity": Field(
        "load", ["capacity", f"max {_SIZE}", _SIZE], f"{_LOAD} vehicle max capacity reload"
    ),
    "returns": Field("marks", ["returns"], "depot end"),
    "start": _end_of_shift("start"),
    "end": _end_of_shift("end"),
    "start_lat": Field("degrees", ["start lat|y"], "place depot coordinates"),
    "start_lon": Field("degrees", ["start lon|x"], "place depot coordinates"),
    "end_lat": Field("degrees", ["end lat|y"], "place depot coordinates"),
    "end_lon": Field("degrees", ["end lon|x"], "place depot coordinates"),
    "reload_at": Field("words", []),
    "skills": Field("words", ["skill"], "vehicle driver"),
    "depot": Field("text", ["depot"], "id name number place start"),
    "id": Field("text", ["id, plate, number vehicle", "number"], "vehicle number plate driver"),
    "name": Field("text", ["name, vehicle", "type|model", "driver"], "vehicle type model name id"),
}


def stem(name: str) -> str:
    """The listed field that demand_kg or opens2 is one of. Any other name is its own."""
    match = _ONE_OF_SEVERAL.fullmatch(name)
    return (match[1] or match[2]) if match else name


def kind_in(name: str) -> str:
    """The kg of demand_kg."""
    return name.partition("_")[2] if stem(name) != name else ""


def with_kind(role: str, kind: str) -> str:
    return f"{role}_{kind}" if kind else role


def rank(title: Title, field: Field) -> int | None:
    """How well a header names a field, from 0; or None if it does not."""
    beside = _ideas(field.beside.replace(" ", "|")) | {"", "unit"}
    for level, patterns in enumerate(field.patterns):
        for pattern in patterns.split(", "):
            needs = [_ideas(need) for need in pattern.split()]
            rest = _without(title.words, needs)
            if rest is None:
                continue
            allowed = beside.union(*needs)
            others = [word for word in rest if word.ideas.isdisjoint(allowed) and not word.aside]
            if not any(word.ideas for word in others):
                return level + LOOSE * bool(others)
    return None


def _ideas(choices: str) -> set[str]:
    return set(choices.replace("_", " ").split("|"))


def _without(words: Sequence[Word], needs: Sequence[set[str]]) -> list[Word] | None:
    rest = list(words)
    for need in needs:
        if (word := next((word for word in rest if word.ideas & need), None)) is None:
            return None
        rest.remove(word)
    return rest
