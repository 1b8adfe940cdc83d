"""The fifth paper's application: the methods, the steps of a search, and the matrix."""

import math
from functools import cache
from typing import Any

import numpy as np

from vrp_core.plan import shortfall, trip_nodes
from vrp_core.planner.scene import words
from vrp_core.planner.scene.board import Plain
from vrp_core.planner.session import Session
from vrp_core.problem import Problem, VehicleType
from vrp_core.solvers.comparing import usual_chains
from vrp_core.solvers.distances import distance_matrix
from vrp_core.solvers.methods import DEFAULT, METHODS

FIRST_METHODS = DEFAULT, "savings", "sweep+vtpso"
MATRIX_PLACES = 25
MOST_STEPS = 200


@cache
def methods() -> list[str]:
    chains = {*usual_chains(), "sweep+ga", "sweep+aco", "savings+local-search"}
    others = (chains | METHODS.keys()) - {*FIRST_METHODS, "ga", "aco", "vtpso"}
    return [*FIRST_METHODS, *sorted(others)]


def panel(session: Session) -> Plain:
    found = session.day.found
    steps = session.steps if session.searching else found.get("trace", ())
    return {
        "methods": methods(),
        "method": found.get("method", ""),
        "steps": [
            [step.iteration, step.move, step.cost, step.vehicles]
            for step in steps[-MOST_STEPS:]
            if math.isfinite(step.cost)
        ],
        "results": [
            [
                plan.method,
                words.number(plan.cost),
                len(plan.routes),
                len(shortfall(plan)),
                round(seconds, 2),
            ]
            for day, plan, seconds in session.results
            if day.problem is session.day.problem
        ],
    }


def sketches(session: Session) -> list[list[list[Any]]]:
    """Each compared plan's routes, as lines in a square of side 100."""
    points = session.day.problem.coordinates
    if points is None or session.day.problem.from_google:
        return []
    middle, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max() or 1
    square = ((points - middle) / size * (100, -100)).round(1)
    return [
        [
            square[[n for trip in trip_nodes(plan.problem, r) for n in trip]].tolist()
            for r in plan.routes
        ]
        for day, plan, _ in session.results
        if day.problem is session.day.problem
    ]


def matrix(session: Session, which: int = 0, rows: str = "", columns: str = "") -> Plain:
    """A part of one of the day's matrices, which starts at the places with those ids."""
    problem, own = session.problem, session.day.problem
    if session.roads.lacks(own):
        return {"lacking": True}
    owners: list[tuple[int | None, Problem | VehicleType]] = [
        (None, problem),
        *enumerate(problem.fleet),
    ]
    choices = [
        (what, owner, holder)
        for owner, holder in owners
        for what in ("distances", "durations")
        if getattr(holder, what) is not None or (what, owner) == ("distances", None)
    ]
    what, owner, holder = choices[which := min(which, len(choices) - 1)]
    down, across = (_from(problem, id) for id in (rows, columns))
    if (given := getattr(holder, what)) is None:
        values = distance_matrix(problem, [*down, *across])[: len(down), len(down) :]
    else:
        values = given[np.ix_(down, across)]
    editable = getattr(own if owner is None else own.fleet[owner], what) is not None
    shown = "{:.10g}" if editable else "{:.2f}"
    return {
        "choices": [w if o is None else f"{w} of {h.name}" for w, o, h in choices],
        "which": which,
        "what": what,
        "owner": owner,
        "unit": {"distances": "km", "durations": "minutes"}[what] * problem.geographic,
        "editable": editable,
        "places": len(problem.nodes),
        "rows": [problem.nodes[node].id for node in down],
        "columns": [problem.nodes[node].id for node in across],
        "cells": [[shown.format(v) if v < math.inf else "" for v in row] for row in values],
    }


def _from(problem: Problem, id: str) -> range:
    first = max(min(problem.index.get(id, 0), len(problem.nodes) - MATRIX_PLACES), 0)
    return range(first, min(first + MATRIX_PLACES, len(problem.nodes)))
