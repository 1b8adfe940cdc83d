"""Branching: split a node on something that is whole in a plan, and fractional in the master.

That is the number of vehicles, in all or from one base; whether two stops follow one another; or
whether a base serves a stop. The likeliest are tried on the master, and the best is taken.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vrp_core.solvers.exact.master import Master, Solution
from vrp_core.solvers.exact.network import Network
from vrp_core.solvers.exact.rows import AT_LEAST, AT_MOST, Entries, Row, Visits
from vrp_core.solvers.kernel.compiled import Array

FRACTIONAL = 1e-5
TRIALS = 6  # of each kind


def best_split(master: Master, solution: Solution, ceiling: float) -> tuple[Row, ...]:
    """Two rows of which every plan keeps one, or none if nothing is fractional."""
    candidates = [*_vehicles(master.network, solution), *_stops(master.network, solution)]
    return _best_of(candidates, master, solution, ceiling)


def fleet_split(master: Master, solution: Solution, ceiling: float) -> tuple[Row, ...]:
    """The same among numbers of vehicles alone, where there are several bases to choose from."""
    choice = len(master.network.resources) > 1
    return _best_of([*_vehicles(master.network, solution)] * choice, master, solution, ceiling)


def _best_of(
    candidates: list[Row], master: Master, solution: Solution, ceiling: float
) -> tuple[Row, ...]:
    """Each candidate has its present value as its limit."""
    if not candidates:
        return ()
    master.unbox()
    master.solve()
    basis, kept = master.programme.basis(), np.arange(len(master.rows.limits) + 1)

    def gain(row: Row) -> float:
        master.add_rows([row])
        value = min(master.solve().value, ceiling)
        master.keep_rows(kept < kept[-1])
        master.programme.start_from(basis)
        return max(value - solution.value, 1e-6)

    splits = [
        (replace(row, limit=math.floor(row.limit)), replace(row, sense=AT_LEAST, limit=above))
        for row in candidates
        for above in [math.ceil(row.limit)]
    ]
    return max(splits, key=lambda split: math.prod(map(gain, split)))


def _vehicles(network: Network, solution: Solution) -> Iterator[Row]:
    calls = _calls(network, solution)
    if len(calls) > 2 and _most_fractional(calls[:-1, :1].sum(axis=0, keepdims=True)):
        yield _counting(calls, slice(-1), 0)
    yield from (_counting(calls, base, 0) for base, _ in _most_fractional(calls[:, :1]))


def _stops(network: Network, solution: Solution) -> Iterator[Row]:
    calls = _calls(network, solution)
    for base, stop in _most_fractional(calls[:, 1:])[: TRIALS // 2]:
        yield _counting(calls, base, 1 + stop)
    traffic = np.triu(solution.routes.traffic(solution.shares, network.vertices))
    traffic[0] = 0.0
    for pair in _most_fractional(traffic):
        members = np.isin(np.arange(network.vertices), pair)
        yield Entries(AT_MOST, 2 - traffic[pair], False, members)


def _calls(network: Network, solution: Solution) -> Array:
    """How often each base's routes call at each vertex."""
    calls, routes = np.zeros(network.cost.shape[:2]), solution.routes
    np.add.at(calls, routes.base, routes.visits(network.vertices) * solution.shares[:, None])
    return calls


def _counting(calls: Array, bases: int | slice, vertex: int) -> Visits:
    weights = np.zeros(calls.shape)
    weights[bases, vertex] = 1.0
    return Visits(AT_MOST, float(calls[bases, vertex].sum()), False, weights)


def _most_fractional(values: Array) -> list[tuple[int, int]]:
    apart = np.abs(values - np.rint(values)).round(7).ravel()
    best = np.argsort(-apart, kind="stable")[:TRIALS]
    return [divmod(int(place), values.shape[1]) for place in best if apart[place] > FRACTIONAL]
