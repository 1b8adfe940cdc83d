"""Numbers, times and broken rules as a dispatcher reads them."""

import math
import re
from collections.abc import Sequence

from vrp_core.check import Violation
from vrp_core.errors import counted
from vrp_core.planner.day.notation import by_clock
from vrp_core.planner.day.state import Day, title
from vrp_core.problem import Problem, Window
from vrp_core.views.marks import vehicle_label

# Where the evaluator's messages have a stop's id.
_ID = re.compile(
    r"\b(reaches|serves|drives from|to|after|loading at|calls at|pickup at) "
    r"(.+?)(?= at | to | after | without |, |$)"
)


def number(value: float) -> str:
    if not math.isfinite(value):
        return "\N{EN DASH}"
    return f"{value:,.{2 if abs(value) < 1000 else 0}f}".removesuffix(".00")


def cost_change(extra: float) -> str:
    if not math.isfinite(extra):
        return "a way has no road"
    if abs(extra) < 0.005:
        return "no change in cost"
    return f"cost {'+' if extra > 0 else chr(0x2212)}{number(abs(extra))}"


def distance(problem: Problem, value: float) -> str:
    return f"{value:,.1f} km" if problem.geographic and value < math.inf else number(value)


def length_of_time(problem: Problem, minutes: float) -> str:
    if not by_clock(problem):
        return number(minutes)
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02d}" if hours else f"{rest} min"


def windows(problem: Problem, own: Sequence[Window]) -> str:
    def one(opens: float, closes: float) -> str:
        if closes == math.inf:
            return f"from {problem.told(opens)}" if opens else ""
        return (
            f"{problem.told(opens)}\N{EN DASH}{problem.told(closes)}"
            if opens
            else f"by {problem.told(closes)}"
        )

    return ", ".join(filter(None, (one(*window) for window in own)))


def load(problem: Problem, amounts: Sequence[float]) -> str:
    pairs = zip(problem.kinds, amounts, strict=True)
    own = (f"{round(n, 3):,.10g} {kind}".strip() for kind, n in pairs if 1e-9 < n < math.inf)
    return ", ".join(own)


def some_stops(day: Day, ids: Sequence[str]) -> str:
    return title(day.node(ids[0])) if len(ids) == 1 else counted(len(ids), "stop")


def vehicle_in(problem: Problem, fault: Violation) -> str | None:
    """The vehicle that the message opens with."""
    text = re.sub(r"^trip \d+ of ", "", fault.message)
    starts = (
        re.match(rf"{re.escape(v.name)} \d+(?= )", text)
        for v in problem.fleet
        if text.startswith(v.name)
    )
    return max((start[0] for start in starts if start), key=len, default=None)


def in_names(problem: Problem, fault: Violation) -> str:
    """The evaluator's message, with names in place of ids."""

    def named(match: re.Match[str]) -> str:
        at = problem.index.get(match[2])
        return match[0] if at is None else f"{match[1]} {title(problem.nodes[at])}"

    text = _ID.sub(named, fault.message)
    if vehicle := vehicle_in(problem, fault):
        text = text.replace(vehicle, vehicle_label(problem, vehicle), 1)
    return text + ", where there is no road" * (fault.rule == "forbidden arc")
