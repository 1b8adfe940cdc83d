"""A method's options: the keyword-only arguments of its function, given as text in a chain.

Each is annotated with its meaning, for `vrp methods`: `birds: Annotated[Count, "in the flock"]`.
"""

import inspect
import math
from collections.abc import Callable
from typing import Annotated, Any, Literal, get_args, get_origin

from vrp_core.errors import InputError, figure, unknown

Count = Annotated[int, 1, 1_000_000]
Amount = Annotated[float, 0, 1e6]
Share = Annotated[float, 0, 1]


def defaults(function: Callable[..., Any]) -> dict[str, Any]:
    parameters = inspect.signature(function).parameters.values()
    return {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}


def explained(function: Callable[..., Any]) -> dict[str, tuple[str, str]]:
    """For each option, the values that it takes and what it means."""
    options = {}
    for name in defaults(function):
        kind, limits, meaning = _parts(function.__annotations__[name])
        choices = ("true", "false") if kind is bool else get_args(kind)
        values = "|".join(choices) or _range(kind, *limits)
        options[name] = values, meaning
    return options


def _range(kind: Any, low: float, high: float) -> str:
    """Limits of a million only keep out slips, and would tell a reader nothing."""
    if high < 1e6:
        return f"{figure(low)} to {figure(high)}"
    return f"{figure(low)} or more" if low > -1e6 else f"any {'whole ' * (kind is int)}number"


def parse_options(function: Callable[..., Any], text: str) -> dict[str, Any]:
    """Read "name=value, name=value", checking each against the function's annotations."""
    options = {}
    for setting in filter(str.strip, text.split(",")):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if name not in defaults(function):
            raise unknown("option", name, defaults(function))
        if not equals:
            raise InputError(f"option '{name}' has no value; write {name}=...")
        options[name] = _parse(name, value, function.__annotations__[name])
    return options


def _parts(annotation: Any) -> tuple[Any, list[float], str]:
    """Its type, its least and greatest value, and its meaning."""
    kind, *notes = get_args(annotation) if get_origin(annotation) is Annotated else [annotation]
    limits = [note for note in notes if not isinstance(note, str)] or [-1e6, 1e6]
    return kind, limits, " ".join(note for note in notes if isinstance(note, str))


def _parse(name: str, text: str, annotation: Any) -> Any:
    kind, (low, high), _ = _parts(annotation)
    if kind is bool:
        return _parse(name, text.lower(), Literal["true", "false"]) == "true"
    if get_origin(kind) is Literal:
        if text not in get_args(kind):
            raise unknown(name, text, get_args(kind))
        return text
    try:
        value = kind(text)
    except ValueError:
        value = math.nan
    if not low <= value <= high:
        noun = "a whole number" if kind is int else "a number"
        raise InputError(f"{name} is '{text}'; give {noun} from {figure(low)} to {figure(high)}")
    return value
