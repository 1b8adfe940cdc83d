"""The table of methods, and the notation that chains them: "sweep(direction=both)+ga"."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from vrp_core.errors import InputError, located, unknown
from vrp_core.solvers.construct.clustered_savings import (
    savings_by_depot,
    savings_clustered,
    savings_nearest_depot,
)
from vrp_core.solvers.construct.fisher_jaikumar import fisher_jaikumar
from vrp_core.solvers.construct.insertion import insertion
from vrp_core.solvers.construct.partition import partition
from vrp_core.solvers.construct.savings import savings, savings_series
from vrp_core.solvers.construct.savings_trips import savings_trips
from vrp_core.solvers.construct.stable_kmeans import stable_kmeans
from vrp_core.solvers.construct.sweep import sweep, sweep_distant, sweep_every_stop, sweep_nearest
from vrp_core.solvers.draft import Draft
from vrp_core.solvers.exact.network import MODELLED
from vrp_core.solvers.exact.prove import exact
from vrp_core.solvers.features import Feature
from vrp_core.solvers.improve.aco import aco
from vrp_core.solvers.improve.annealing import annealing
from vrp_core.solvers.improve.ga import ga
from vrp_core.solvers.improve.ga_nn import ga_nn
from vrp_core.solvers.improve.hea import hea
from vrp_core.solvers.improve.local_search import local_search
from vrp_core.solvers.improve.mmbo import mmbo
from vrp_core.solvers.improve.vtpso import vtpso
from vrp_core.solvers.options import parse_options
from vrp_core.solvers.ruin_recreate.search import ruin_recreate

DEFAULT = "ruin-recreate"
MOST_STOPS = 10_000  # for the methods that keep a full matrix


@dataclass(frozen=True)
class Method:
    """A constructor's function takes (problem, run); an improver's takes (problem, run, start)."""

    name: str
    function: Callable[..., Draft]
    summary: str
    paper: str
    supports: frozenset[Feature] = frozenset()
    improves: bool = False
    usual_start: str | None = None  # for an improver that cannot start by itself
    budgeted: bool = False  # whether it runs until `seconds` are up
    most_stops: int = MOST_STOPS


class Link(NamedTuple):
    method: Method
    options: dict[str, Any]


_AKHAND = "Akhand et al. 2017"
_KUSUMA = "Kusuma and Kallista"
_HALIM = "Halim and Yoanita 2015"
_WASILAH = "Wasilah et al. 2021"
_WAHYUNINGSIH = "Wahyuningsih and Satyananda 2017"
_MATRIX = frozenset({Feature.NO_COORDINATES})
_SHIFTS = _MATRIX | {Feature.TRIPS, Feature.SHIFT}
_DEPOTS = frozenset({Feature.DEPOTS})
_STOCKED = _DEPOTS | {Feature.DEPOT_CAPACITY}
_TIMELESS = _MATRIX | _STOCKED | {Feature.MIXED_FLEET, Feature.ROAMING}
_EACH_TOUR: dict[str, Any] = {
    "paper": _AKHAND,
    "supports": _TIMELESS | {Feature.TRIPS, Feature.MAX_STOPS},
    "improves": True,
    "usual_start": "sweep",
}

_TABLE = (
    Method("savings", savings, "Clarke and Wright's savings, in parallel", _AKHAND, _SHIFTS),
    Method(
        "savings-series", savings_series, "savings, one route at a time", _AKHAND, _MATRIX,
        most_stops=5_000,
    ),
    Method("sweep", sweep, "clusters by angle round the depot", _AKHAND),
    Method(
        "sweep-nearest", sweep_nearest, "clusters grown from each start of a sweep", _AKHAND,
        most_stops=3_000,
    ),
    Method(
        "sweep-every-stop", sweep_every_stop, "sweep nearest round each customer", _AKHAND,
        most_stops=500,
    ),
    Method(
        "sweep-distant", sweep_distant, "sweep nearest round four distant points", _AKHAND,
        most_stops=2_000,
    ),
    Method(
        "fisher-jaikumar", fisher_jaikumar, "clusters round a seed for each vehicle", _AKHAND,
        most_stops=2_000,
    ),
    Method(
        "stable-kmeans", stable_kmeans, "stable marriage to depots, then k-means", _KUSUMA, _STOCKED
    ),
    Method(
        "partition", partition, "nearest depot, then nearest neighbour", _KUSUMA, _STOCKED | _MATRIX
    ),
    Method(
        "savings-nearest-depot", savings_nearest_depot, "savings, then routes to depots", _HALIM,
        _DEPOTS,
    ),
    Method(
        "savings-by-depot", savings_by_depot, "savings in a cluster for each depot", _HALIM, _DEPOTS
    ),
    Method(
        "savings-clustered", savings_clustered, "savings in a cluster for each vehicle", _HALIM,
        _DEPOTS,
    ),
    Method(
        "insertion", insertion, "sequential insertion from the farthest stop", _WAHYUNINGSIH,
        _SHIFTS | {Feature.MIXED_FLEET},
    ),
    Method(
        "savings-trips", savings_trips, "savings, one trip at a time within a shift", _WAHYUNINGSIH,
        _SHIFTS, most_stops=2_000,
    ),
    Method(
        "exact", exact, "a proven optimum, or a plan and a lower bound", "branch, cut and price",
        MODELLED, budgeted=True, most_stops=200,
    ),
    Method("ga", ga, "a genetic algorithm on each tour", **_EACH_TOUR),
    Method("aco", aco, "an ant colony on each tour", **_EACH_TOUR),
    Method("vtpso", vtpso, "a particle swarm on each tour", **_EACH_TOUR),
    Method(
        "hea", hea, "evolves each vehicle's first stop", _KUSUMA, _STOCKED | _MATRIX,
        improves=True, most_stops=2_000,
    ),
    Method(
        "ga-nn", ga_nn, "nearest vehicle, then a genetic algorithm", _KUSUMA, _STOCKED | _MATRIX,
        improves=True,
    ),
    Method(
        "annealing", annealing, "simulated annealing of moves and swaps", _KUSUMA,
        _TIMELESS - {Feature.ROAMING}, improves=True, most_stops=2_000,
    ),
    Method(
        "mmbo", mmbo, "modified migrating birds", _WASILAH, _TIMELESS - {Feature.ROAMING},
        improves=True, most_stops=2_000,
    ),
    Method(
        "local-search", local_search, "ten neighbourhoods in random order", _WAHYUNINGSIH,
        _SHIFTS | _TIMELESS - {Feature.DEPOT_CAPACITY}, improves=True, usual_start="insertion",
        most_stops=2_000,
    ),
    Method(
        DEFAULT, ruin_recreate, "the default: ruin and recreate under annealing",
        "after Christiaens and Vanden Berghe 2020", frozenset(Feature),
        improves=True, budgeted=True, most_stops=100_000,
    ),
)  # fmt: skip
METHODS = {method.name: method for method in _TABLE}


def parse_chain(chain: str, has_start: bool = False) -> list[Link]:
    """The steps to run, with the constructor that an improver needs put in front."""
    if not isinstance(chain, str):
        raise InputError(f"the method is {chain!r}; give a name, or a function")
    steps = [_parse_step(text) for text in re.split(r"\+(?![^()]*\))", chain)]
    for method, _ in steps if has_start else steps[1:]:
        if not method.improves:
            earlier = "the start plan" if has_start else "the plan before it"
            improvers = ", ".join(name for name, m in METHODS.items() if m.improves)
            raise InputError(
                f"{method.name} builds a plan from nothing and would discard {earlier}; "
                f"use an improver there: {improvers}"
            )
    usual_start = steps[0].method.usual_start
    return steps if has_start or not usual_start else [_parse_step(usual_start), *steps]


def _parse_step(text: str) -> Link:
    match = re.fullmatch(r"\s*([^()]*?)\s*(?:\(([^()]*)\))?\s*", text)
    name = match[1].lower() if match else text
    if not match or name not in METHODS:
        raise unknown("method", name, METHODS)
    with located(name):
        return Link(METHODS[name], parse_options(METHODS[name].function, match[2] or ""))
