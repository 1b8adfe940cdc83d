"""A record of the model as a form, and back. A field that is left as shown changes nothing."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, replace
from typing import Any, TypeVar

from vrp_core.errors import InputError, located
from vrp_core.planner.day.fields import GROUPS, Field
from vrp_core.planner.day.notation import by_clock, notations
from vrp_core.problem import Node, Problem, VehicleType
from vrp_core.validation import ROUNDINGS

Record = TypeVar("Record", bound=Node | VehicleType | Problem)
Form = list[dict[str, Any]]

_BY_KIND = {"demand": "demands", "pickup": "pickups", "capacity": "capacities"}


def form_of(problem: Problem, record: Node | VehicleType | Problem) -> Form:
    groups: dict[str, list[dict[str, Any]]] = {}
    for group, field in _fields(problem, record):
        shown = entry(field, _text(problem, record, field), _choices(problem, field))
        groups.setdefault(group, []).append(shown)
    return [{"title": group, "fields": own} for group, own in groups.items()]


def entry(field: Field, text: str, choices: Mapping[str, str] | None = None) -> dict[str, Any]:
    return field._asdict() | {"value": text, "choices": choices and list(choices.items())}


def filled(problem: Problem, record: Record, typed: Mapping[str, str]) -> Record:
    changes: dict[str, Any] = {}
    for _, field in _fields(problem, record):
        shown = _text(problem, record, field)
        if typed.get(field.key, shown) == shown:
            continue
        name, _, key = field.key.partition(".")
        with located(field.label):
            text = typed[field.key].strip()
            value = notations(problem)[field.notation].read(text) if text else None
            if key or field.notation == "kinds":
                entries = dict(changes.get(name, getattr(record, name)))
                old = [key] if key else list(_other_kinds(problem, entries))
                new = {key: value} if key and text else value or {}
                changes[name] = {k: v for k, v in entries.items() if k not in old} | new
            else:
                changes[name] = value if text else _default(record, name)
    opens, closes = (changes.get(end, getattr(record, end, 0)) for end in ("opens", "closes"))
    if closes < opens:  # the model would say it in minutes
        told = problem.told
        raise InputError(f"it closes at {told(closes)}, before it opens at {told(opens)}")
    if "extra" in changes:
        changes["extra"] = tuple(changes["extra"].items())
    return replace(record, **changes)


def _fields(problem: Problem, record: object) -> Iterator[tuple[str, Field]]:
    """The model's own, and one for each kind of load and each column that this problem has."""
    degrees = {"y": "Latitude", "x": "Longitude"} if problem.geographic else {}
    for group, own in GROUPS[type(record)].items():
        for field in own:
            minutes = ", min" * (field.notation == "duration" and by_clock(problem))
            yield group, field._replace(label=degrees.get(field.key, field.label) + minutes)
            for kind in problem.kinds[1:] if field.key in _BY_KIND else ():
                key = f"{_BY_KIND[field.key]}.{kind}"
                yield group, field._replace(key=key, label=f"{field.label}, {kind}")
    if isinstance(record, Node):
        for header in dict.fromkeys(header for node in problem.nodes for header, _ in node.extra):
            yield "Your own columns", Field(f"extra.{header}", header)


def _text(problem: Problem, record: object, field: Field) -> str:
    name, _, key = field.key.partition(".")
    value = getattr(record, name)
    if key:
        value = dict(value).get(key)
    elif field.notation == "kinds":
        value = _other_kinds(problem, value)
    elif field.blank and value == _default(record, name):
        return ""
    return "" if value in (None, math.inf) else notations(problem)[field.notation].show(value)


def _other_kinds(problem: Problem, amounts: Mapping[str, float]) -> dict[str, float]:
    return {kind: amount for kind, amount in amounts.items() if kind not in problem.kinds}


def _default(record: Any, name: str) -> Any:
    (default,) = (field.default for field in fields(record) if field.name == name)
    if default is MISSING:
        raise InputError("it cannot be left empty")
    return default


def _choices(problem: Problem, field: Field) -> dict[str, str] | None:
    blank = {"": field.blank} if field.blank else {}
    if field.notation == "yes":
        return blank | {"yes": "yes", "no": "no"}
    if field.key == "rounding":
        return {word: word for word in ROUNDINGS}
    if field.key in ("depot", "start", "end"):
        ends: list[Node] = [*problem.depots, *(problem.places if field.key != "depot" else ())]
        return blank | {end.id: end.name or end.id for end in ends}
    return None
