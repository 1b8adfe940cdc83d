"""The plan file. It is described in docs/outputs.md; unknown keys are passed over.

So a plan that needs a newer key to be read rightly says a newer version, and no other plan does.
"""

import json
import math
from dataclasses import fields, replace
from typing import Any

from vrp_core.errors import InputError, located
from vrp_core.files.grids.records import load_json
from vrp_core.plan import Balance, Plan, Route, Unserved
from vrp_core.problem import Problem

FORMAT, VERSIONS = "vrp-plan", (1, 2)

_NUMBER = (int, float)
_KINDS: dict[Any, str] = {
    str: "text",
    list: "a list",
    dict: "an object",
    bool: "true or false",
    int: "a whole number",
    _NUMBER: "a number",
}
_RULES = {"rounding": str, "split": bool, "backhauls": bool}
_TOTALS: dict[str, Any] = {
    "method": str,
    "seed": int,
    "iterations": int,
    "interrupted": bool,
    "cost": _NUMBER,
    "distance": _NUMBER,
    "lower_bound": _NUMBER,
    "optimal": bool,
    "bound_note": str,
}


def format_json(plan: Plan) -> str:
    """One line for each route, so that two plans can be compared by eye."""
    problem = plan.problem
    version = 2 if any(route.reloads for route in plan.routes) else 1
    head = {"format": FORMAT, "version": version, "problem": problem.name}
    head |= {"rounding": problem.rounding, "split": problem.split}
    head |= {"backhauls": problem.backhauls or None}
    head |= {key: getattr(plan, key) for key in _TOTALS}
    head |= {"bound_note": plan.bound_note or None}
    head |= {"moved": plan.moved, "balance": plan.balance and vars(plan.balance)}
    lines = [f'  "{key}": {_dump(value)}' for key, value in _known(head).items()]
    for key, entries in (("routes", plan.routes), ("unserved", plan.unserved)):
        rows = ",".join(f"\n    {_dump(_known(vars(entry)))}" for entry in entries)
        lines.append(f'  "{key}": [{rows}\n  ]' if rows else f'  "{key}": []')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def parse_json(text: str, problem: Problem) -> Plan:
    """The plan's problem is `problem`, with the rounding, split and backhauls of the file."""
    data = load_json(text)
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'this is not a plan file: it lacks "format": "{FORMAT}"')
    if (version := _get(data, "version", int)) not in VERSIONS:
        raise InputError(f"it is a plan of version {version}, and this release reads 1 and 2")

    routes, unserved = [], []
    for number, entry in enumerate(_get(data, "routes", list), start=1):
        with located(f"route {number}"):
            routes.append(_route(_typed(entry, dict, "it")))
    for number, entry in enumerate(_get(data, "unserved", list, []), start=1):
        with located(f"unserved entry {number}"):
            id = _id(_typed(entry, dict, "it").get("id"), "id")
            amount = _get(entry, "amount", _NUMBER) if "amount" in entry else None
            unserved.append(Unserved(id, _get(entry, "reason", str, ""), amount))
    totals = {k: _get(data, k, kind) for k, kind in _TOTALS.items() if data.get(k) is not None}
    if data.get("moved") is not None:
        totals["moved"] = tuple(_id(id, "a moved stop") for id in _get(data, "moved", list))
    if data.get("balance") is not None:
        entry = _get(data, "balance", dict)
        with located('"balance"'):
            totals["balance"] = Balance(*(_get(entry, f.name, _NUMBER) for f in fields(Balance)))
    rules = {key: _get(data, key, kind, getattr(problem, key)) for key, kind in _RULES.items()}
    if any(value != getattr(problem, key) for key, value in rules.items()):
        problem = replace(problem, **rules)
    return Plan(problem, tuple(routes), tuple(unserved), **totals)


def _route(entry: dict[str, Any]) -> Route:
    trips = tuple(
        tuple(_id(id, "a stop") for id in _typed(trip, list, "a trip"))
        for trip in _get(entry, "trips", list)
    )
    amounts = None
    if "amounts" in entry:
        amounts = tuple(
            tuple(_typed(amount, _NUMBER, "an amount") for amount in _typed(trip, list, "amounts"))
            for trip in _get(entry, "amounts", list)
        )
        if list(map(len, amounts)) != list(map(len, trips)):
            raise InputError('"amounts" must have a number for each stop in "trips"')
    reloads = None
    if entry.get("reloads") is not None:
        reloads = tuple(_id(id, "a reload") for id in _get(entry, "reloads", list))
        if len(reloads) != max(len(trips) - 1, 0):
            raise InputError('"reloads" must have a depot for each trip after the first')
    depot = _id(entry.get("depot"), "depot")
    return Route(_get(entry, "vehicle", str), depot, trips, amounts, reloads)


def _get(entry: dict[str, Any], key: str, kind: Any, default: Any = None) -> Any:
    if key not in entry and default is None:
        raise InputError(f'"{key}" is missing')
    return _typed(entry.get(key, default), kind, f'"{key}"')


def _typed(value: Any, kind: Any, what: str) -> Any:
    if not isinstance(value, kind) or (kind is _NUMBER and not abs(value) < 1e300):
        raise InputError(f"{what} is {_dump(value)[:40]}; it must be {_KINDS[kind]}")
    return value


def _id(value: Any, what: str) -> str:
    return str(value if type(value) is int else _typed(value, str, what))


def _known(values: dict[str, Any]) -> dict[str, Any]:
    return {
        key: value
        for key, value in values.items()
        if value is not None and not (isinstance(value, float) and math.isnan(value))
    }


def _dump(value: Any) -> str:
    whole = isinstance(value, float) and value.is_integer()
    return json.dumps(int(value) if whole else value, ensure_ascii=False)
