"""A driver's day as a table, and the table of the stops that are left out."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from vrp_core.plan import Route, Unserved, type_of
from vrp_core.problem import Node, Problem, Stop, Window
from vrp_core.solvers.features import Feature
from vrp_core.views.itinerary import Cell, Listing, amount, distance_title, of_kind, time_cell
from vrp_core.views.steps import Step, steps_of, uses_of

OWN_COLUMNS = 3  # of the user's; more are set in one, so that the page stays legible

# With these, when to drive on does not follow from the arrival and the service time.
_WAITS = {Feature.BREAKS, Feature.RELEASES, Feature.SETUP, Feature.MORE_WINDOWS, Feature.PLACES}


class Amount(NamedTuple):
    """A column of loads."""

    word: str
    field: str  # of a step
    kind: int


class Timetables:
    """The tables of one problem, which have only the columns that it uses.

    If `folded`, many columns of the user's own become one.
    """

    def __init__(self, problem: Problem, folded: bool = True) -> None:
        self.problem, self.folded, uses = problem, folded, uses_of(problem)
        self.amounts = {
            of_kind(problem, word, kind): Amount(word, field, kind)
            for word, field, kinds in (
                ("deliver", "delivered", uses.delivered),
                ("collect", "collected", uses.collected),
                ("load", "loaded", uses.loaded),
                ("on board", "on_board", uses.carried),
            )
            for kind in kinds
        }
        self._on_board = {t: own.kind for t, own in self.amounts.items() if own.field == "on_board"}
        self._handled = {t: own for t, own in self.amounts.items() if t not in self._on_board}
        self.has_loads = any(any(problem.brought(s)) or s.has_pickup for s in problem.stops)
        self.header = [
            *("trip", "stop", "id", "name", "arrival"),
            *["departure"] * bool(uses.features & _WAITS),
            *("window", *self._handled, *["for", "from"] * bool(problem.shipments)),
            *self._on_board,
            # Google's terms forbid storing its distances between places.
            *[distance_title(problem)] * (not problem.from_google),
        ]
        self.our_titles = {"vehicle", "km", "distance", "reason", *self.header}

    def of(self, route: Route) -> Listing:
        """From the start of the shift to its end."""
        steps = list(self.steps(route))
        rows = [tuple(cells.get(title, "") for title in self.header) for _, cells in steps]
        return self._with_details(Listing(self.header, rows), [step.node for step, _ in steps])

    def steps(self, route: Route) -> Iterator[tuple[Step, dict[str, Cell]]]:
        """Each with its cells, by their titles."""
        turns = count(1)
        for step in steps_of(self.problem, route):
            cells = self._loads(step) | self._times(step, route)
            cells["stop"] = next(turns) if step.role == "stop" else _word_for(step, route)
            cells["trip"] = step.trip
            if step.node:
                cells |= {"id": step.node.id, "name": step.node.name}
            if step.role not in ("start", "break"):
                cells[distance_title(self.problem)] = step.leg
            yield step, cells

    def left_out(self, entries: Sequence[Unserved]) -> Listing:
        stops = [self.problem.nodes[self.problem.index[entry.id]] for entry in entries]
        rows = [(s.id, s.name, entry.reason) for s, entry in zip(stops, entries, strict=True)]
        return self._with_details(Listing(("id", "name", "reason"), rows), stops)

    def _loads(self, step: Step) -> dict[str, Cell]:
        cells: dict[str, Cell] = {title: step.on_board[k] for title, k in self._on_board.items()}
        if not isinstance(step.node, Stop):
            return cells
        for title, (_, field, kind) in self._handled.items():
            # Among several columns, a driver finds the one that counts faster without the zeros.
            if (value := getattr(step, field)[kind]) or len(self._handled) == 1:
                cells[title] = value
        ids = ", ".join(stop.id for stop in step.shipments)
        return cells | {"for": ids, "from": step.node.from_ or ""}

    def _times(self, step: Step, route: Route) -> dict[str, Cell]:
        problem, windows = self.problem, []
        if isinstance(step.node, Stop):
            windows = [window for window in step.node.windows if window != (0, math.inf)]
        elif step.role == "break" and (vehicle := type_of(problem, route)):
            opens, closes = vehicle.break_opens, vehicle.break_closes
            windows = [] if opens is None or closes is None else [(opens, closes)]
        return {
            "arrival": time_cell(problem, step.arrival),
            "departure": "" if step.role == "end" else time_cell(problem, step.end),
            "window": ", ".join(_window(problem, window) for window in windows),
        }

    def _with_details(self, listing: Listing, nodes: Sequence[Node | None]) -> Listing:
        """With what the user's sheet says of each place."""
        extras = {title for node in nodes if node for title, _ in node.extra}
        folded = self.folded and len(extras) > OWN_COLUMNS
        details = [_details(node, folded, self.our_titles) if node else {} for node in nodes]
        titles = dict.fromkeys(title for own in details for title in own)
        used = [title for title in titles if any(own.get(title) for own in details)]
        rows = zip(listing.rows, details, strict=True)
        filled = [(*row, *(own.get(title, "") for title in used)) for row, own in rows]
        return Listing([*listing.header, *used], filled)


def _word_for(step: Step, route: Route) -> str:
    if step.role == "end" and step.node and step.node.id == route.depot:
        return "return"
    return "leave" if step.role == "start" else step.role


def _window(problem: Problem, window: Window) -> str:
    return "-".join(amount(time_cell(problem, t)) if t < math.inf else "" for t in window)


def _details(node: Node, folded: bool, taken: Collection[str]) -> dict[str, str]:
    own = {"address": node.address, "phone": node.phone, "notes": node.notes}
    if folded:
        return own | {"details": "; ".join(f"{title}: {text}" for title, text in node.extra)}
    return own | {f"{t} (input)" if t in taken or t in own else t: text for t, text in node.extra}
