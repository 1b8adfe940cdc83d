"""What the user has said of the dropped files. It comes to the flags of `vrp solve`."""

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from vrp_core.errors import InputError, unknown
from vrp_core.files.meaning.choices import ColumnChoice, choices_of
from vrp_core.files.meaning.reading import Column, Reading

OPTIONS = (
    *("depot", "capacity", "vehicles", "max_stops", "max_duration", "skip_rows", "sheet"),
    *("decimal", "encoding", "matrix_unit", "durations_unit"),
)
_NAMES = "|".join(name.replace("_", "-") for name in ("column", *OPTIONS))
_FLAG = rf"--(?:{_NAMES})[ =](?:(?:'[^']*'|\"'\")+|[\w.,:=/+-]*[\w=]|[.,])"
_OFFER = re.compile(rf"({_FLAG}(?: {_FLAG})*)")
_NO_VALUE = re.compile(r"[ =](with|or|names|is|says|cannot|[A-Z,]{2,}|\S*HEADER)$")


@dataclass(frozen=True)
class Order:
    folder: Path
    roles: Mapping[str, str] = field(default_factory=dict)  # by the file's name
    columns: Sequence[str] = ()  # as for --column
    options: Mapping[str, str] = field(default_factory=dict)  # as typed
    adding: bool = False  # to today's stops
    recalled: Mapping[str, bool] = field(default_factory=dict)  # by layout: whether it was known

    def file(self, role: str) -> Path | None:
        names = [name for name, own in self.roles.items() if own == role]
        if len(names) > 1:
            raise InputError(f"{names[0]} and {names[1]} have the same use; change one of them")
        return self.folder / names[0] if names else None


def with_option(order: Order, name: str, text: str) -> Order:
    if name not in OPTIONS:
        raise unknown("option", name, OPTIONS)
    options = {**order.options, name: text.strip()}
    return replace(order, options={name: text for name, text in options.items() if text})


def with_column(order: Order, reading: Reading, column: Column, name: str, unit: str) -> Order:
    """That column as that field, or as none, in place of whatever was said of either."""
    handles = column.handle, str(column.at + 1)

    def contradicts(choice: ColumnChoice) -> bool:
        about = choice.header.rpartition(":")[0] or choice.header or choice.name
        ours = choice.kind == reading.kind or choice in reading.chosen
        return ours and (choice.name == name or about in handles or choice.header in handles)

    said = choices_of({"column": order.columns}).columns
    kept = [str(choice) for choice in said if not contradicts(choice)]
    header = column.handle + f":{unit}" * bool(unit)
    new = f"{name}={header}" if name else f"{column.at + 1}="
    return replace(order, columns=[*kept, f"{reading.kind}.{new}"])


def with_flags(order: Order, flags: str) -> Order:
    """Those that a message of the reader offers."""
    for name, value in _pairs(flags):
        if name == "column":
            field = value.partition("=")[0]
            kept = [
                c for c in order.columns if c.partition("=")[0] not in (field, f"stops.{field}")
            ]
            order = replace(order, columns=[*kept, value])
        elif name in ("skip_rows", "sheet") and name in order.options:
            order = with_option(order, name, f"{order.options[name]}; {value}")
        else:
            order = with_option(order, name, value)
    return order


def with_offers(message: str) -> list[Any]:
    """Its words, and in place of each run of flags a button that gives them."""
    parts: list[Any] = _OFFER.split(message)
    for at in range(1, len(parts), 2):
        if not _NO_VALUE.search(parts[at]):
            label = ", ".join(_in_words(*pair) for pair in _pairs(parts[at]))
            parts[at] = {"flags": parts[at], "label": label}
    return [p.replace("--depot with", "the depot as") if isinstance(p, str) else p for p in parts]


def _pairs(flags: str) -> Iterator[tuple[str, str]]:
    for flag in re.findall(_FLAG, flags):
        name, value = re.split("[ =]", flag[2:], maxsplit=1)
        yield name.replace("-", "_"), shlex.split(value)[0]


def _in_words(name: str, value: str) -> str:
    if name != "column":
        return f"{name.replace('_', ' ')} {value}"
    field, _, header = value.partition("=")
    field = re.sub(r"^(stops|fleet|depots)\.", "", field)
    return (
        f"{'column ' * header.isdecimal()}{header} as {field}" if header else f"leave out {field}"
    )
