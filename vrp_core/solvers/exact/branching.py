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
        for row in _candidates(master.network, solution)
        for above in [math.ceil(row.limit)]
    ]
    return max(splits, key=lambda split: math.prod(map(gain, split)), default=())


def _candidates(network: Network, solution: Solution) -> Iterator[Row]:
    """Each with its present value as its limit."""
    routes, shares = solution.routes, solution.shares
    calls = np.zeros(network.cost.shape[:2])
    np.add.at(calls, routes.base, routes.visits(network.vertices) * shares[:, None])

    def counting(bases: int | slice, vertex: int) -> Visits:
        weights = np.zeros(calls.shape)
        weights[bases, vertex] = 1.0
        return Visits(AT_MOST, float(calls[bases, vertex].sum()), False, weights)

    if len(calls) > 2 and _most_fractional(calls[:-1, :1].sum(axis=0, keepdims=True)):
        yield counting(slice(-1), 0)
    yield from (counting(base, 0) for base, _ in _most_fractional(calls[:, :1]))
    yield from (counting(base, 1 + n) for base, n in _most_fractional(calls[:, 1:])[: TRIALS // 2])
    traffic = np.triu(routes.traffic(shares, network.vertices))
    traffic[0] = 0.0
    for pair in _most_fractional(traffic):
        members = np.isin(np.arange(network.vertices), pair)
        yield Entries(AT_MOST, 2 - traffic[pair], False, members)


def _most_fractional(values: Array) -> list[tuple[int, int]]:
    apart = np.abs(values - np.rint(values)).round(7).ravel()
    best = np.argsort(-apart, kind="stable")[:TRIALS]
    return [divmod(int(place), values.shape[1]) for place in best if apart[place] > FRACTIONAL]
