"""The scene, in named parts. The page is sent those that differ from what it has."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from vrp_core.check import Report
from vrp_core.plan import Plan, Route
from vrp_core.planner.day.edits import has_matrices
from vrp_core.planner.day.notation import by_clock
from vrp_core.planner.day.roster import marks_of, roster, split_name
from vrp_core.planner.day.state import NOT_LOOKED_UP, Day
from vrp_core.planner.example import is_example
from vrp_core.planner.scene import board, columns, paper, words
from vrp_core.planner.scene.board import Plain
from vrp_core.planner.session import Session
from vrp_core.problem import Problem
from vrp_core.roads.addresses.geocoding import CREDIT
from vrp_core.roads.travel import on_openstreetmap
from vrp_core.views.itinerary import measures
from vrp_core.views.left_out import left_out
from vrp_core.views.marks import vehicle_label, vehicle_mark


class Scene:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._sent: Plain = {}
        # What was made for the last scene, since a move changes two routes of a hundred.
        self._problem: Problem | None = None
        self._day: Day | None = None
        self._of_problem: Plain = {}
        self._of_day: Plain = {}
        self._shifts: dict[Route, Plain] = {}

    def patch(self, whole: bool = False) -> Plain:
        """A part that has gone is None."""
        parts, sent = self._parts(), self._sent
        self._sent = parts
        new = {
            k: v
            for k, v in parts.items()
            if whole or k not in sent or (sent[k] is not v and sent[k] != v)
        }
        return dict.fromkeys(sent.keys() - parts.keys()) | new

    def _parts(self) -> Plain:
        session = self.session
        day, problem = session.glimpse or session.day, session.problem
        if problem is not self._problem:
            self._problem, self._day, self._shifts = problem, None, {}
            self._of_problem = {
                "nodes": [board.node(problem, node) for node in problem.nodes],
                "fleet": [board.vehicle_type(problem, vehicle) for vehicle in problem.fleet],
            }
        if day is not self._day:
            self._day, self._of_day = day, self._day_parts(day, *session.evaluation(day))
        return {
            **self._of_problem,
            **self._of_day,
            **dict(self._ways(day)),
            "about": _about(session),
            "status": _status(session),
            "paper": paper.panel(session),
            "files": session.tray and columns.form(session.tray, session.day),
            "streets": session.streets,
        }

    def _day_parts(self, day: Day, plan: Plan, report: Report) -> Plain:
        problem, drive = plan.problem, self.session.schedule_of
        self._shifts = {
            r: self._shifts.get(r) or board.shift(problem, r, drive(problem, r)) for r in day.routes
        }
        faults = defaultdict(list)
        for fault in report.violations:
            faults[words.vehicle_in(problem, fault)].append(words.in_names(problem, fault))
        marks, vehicles = marks_of(day), []
        for route in roster(day):
            name = route.vehicle
            vehicles.append(
                {"name": name, "label": vehicle_label(problem, name), "faults": faults[name]}
                | {"locked": name in day.locked_routes, "off": day.is_off(name)}
                | {"type": _type_number(problem, route), **vehicle_mark(marks[name])._asdict()}
            )
        left = left_out(plan)
        missing = {entry.id for entry in left.unserved}
        longest = max((s["ends"] - s["leaves"] for s in self._shifts.values()), default=0.0)
        return {
            **{f"shift:{route.vehicle}": own for route, own in self._shifts.items()},
            "vehicles": vehicles,
            "faults": [[name, text] for name, texts in faults.items() for text in texts],
            "waiting": [[u.id, u.reason, u.id in missing] for u in plan.unserved],
            "locked": sorted(day.locked_stops),
            "doubts": [
                {"id": id, "address": match.address, "doubt": match.doubt}
                | {"candidates": match.candidates, "waits": match.doubt == NOT_LOOKED_UP}
                for id, match in day.doubts.items()
            ],
            "totals": {
                "planned": day.planned,
                "cost": words.number(plan.cost),
                "distance": words.distance(problem, plan.distance),
                "vehicles": len(day.routes),
                "served": len(problem.stops) - len(plan.unserved),
                "stops": len(problem.stops),
                "missing": len(missing),
                "longest": words.length_of_time(problem, longest),
            },
        }

    def _ways(self, day: Day) -> Iterator[tuple[str, Any]]:
        for route in day.routes if on_openstreetmap(day.problem) else ():
            if ways := self.session.roads.ways(day.problem, route):
                yield f"way:{route.vehicle}", ways


def _type_number(problem: Problem, route: Route) -> int:
    name = split_name(route.vehicle)[0]
    own = (v.name == name and v.depot in (None, route.depot) for v in problem.fleet)
    return next(at for at, fits in enumerate(own) if fits)


def _about(session: Session) -> Plain:
    day, problem = session.day, session.day.problem
    return {
        "name": problem.name,
        "date": day.date,
        "edition": session.editions,
        "example": is_example(problem),
        "geographic": problem.geographic,
        "mapped": problem.coordinates is not None,
        "clock": by_clock(problem),
        "measures": measures(session.problem),
        "estimated": session.roads.lacks(problem),
        "google": problem.from_google,
        "osm": on_openstreetmap(problem),
        "ownMatrix": has_matrices(problem),
        "addressCredit": CREDIT if session.address_sources else "",
    }


def _status(session: Session) -> Plain:
    notice, queue = session.notice, session.tasks.queue
    changes = notice and notice.changes
    return {
        "notice": notice and {"text": notice.text, "tone": notice.tone},
        "changes": changes and changes._asdict(),
        "busy": next((task.note for task in queue if task.note), ""),
        "searching": session.searching,
        "progress": session.progress,
        "undo": session.past[-1].label if session.past else "",
        "redo": session.future[-1].label if session.future else "",
        "unsaved": session.unsaved,
        "contested": session.keeper.contested is not None,
    }
