"""The record of proofs and bounds on tiny problems, against the true optimum.

For a longer run than the tests make: `python -m tests.support.proofs FIRST_SEED COUNT`. Each seed
is a problem for `exact`, and each fourth also a bound under every constraint and a larger problem.
"""

import math
import random
import sys
from collections import Counter
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from tests.support.brute_force import optimum
from tests.support.mixtures import mixture
from tests.support.problems import anything
from vrp_core import Depot, Problem, Stop, VehicleType, check, solve
from vrp_core.solvers.draft import Draft
from vrp_core.solvers.exact import neighbourhoods, prove, tree


@contextmanager
def handicapped(seed):
    """A tiny problem is over at once, unless some of the method is taken away."""
    rng = random.Random(f"handicap {seed}")
    handicaps = [
        (prove, "ruin_recreate", lambda _, __, start=None: start or Draft([])),
        (neighbourhoods, "FIRST_SIZE", rng.choice([1, 2, 3])),
        (tree, "MOST_PATHS", rng.choice([8, 100, 400])),
        (tree, "STALLS", 1),
        (tree, "capacity_cuts", lambda *_: []),
        (tree, "subset_rows", lambda *_, **__: []),
    ]
    with ExitStack() as stack:
        for handicap in handicaps:
            if rng.random() < 0.5:
                stack.enter_context(patch.object(*handicap))
        yield


def modelled(seed):
    """Any mix of what `exact` takes."""
    rng, problem = random.Random(f"modelled {seed}"), anything(seed)
    fleet = [replace(v, max_duration=math.inf, max_trips=1) for v in problem.fleet]
    stops = problem.stops
    if rng.random() < 0.15:
        fleet[0] = replace(fleet[0], skills=["lift"], speed_factor=rng.choice([0.5, 2]))
        stops = [replace(stop, skills=["lift"] * (rng.random() < 0.4)) for stop in stops]
    return replace(problem, fleet=fleet, stops=stops)


def larger(seed):
    """Enough stops for cuts and branches to matter, from one depot with vehicles to spare."""
    rng = np.random.default_rng(seed)
    size, timed = rng.integers(8, 12), rng.random() < 0.4
    points = rng.uniform(0, 40, (size + 1, 2))
    matrix = np.linalg.norm(points[:, None] - points, axis=2)
    matrix += rng.choice([0, 0, 30]) * rng.random(matrix.shape)
    opens = rng.integers(0, 100, size) * timed
    closes = opens + 80 + rng.integers(0, 60, size) if timed else [math.inf] * size
    stops = [
        Stop(f"s{n}", int(rng.integers(0, 10)), opens=float(opens[n]), closes=float(closes[n]))
        for n in range(size)
    ]
    van = VehicleType(
        int(rng.choice([12, 16, 22, 99])),
        fixed_cost=int(rng.choice([0, 25])),
        max_stops=rng.choice([None, None, 3]),
    )
    return Problem([Depot("D")], stops, [van], distances=matrix.round(rng.choice([0, 1, 12])))


def optimum_by_subsets(problem):
    """Of a `larger` problem: the cheapest route for each set of stops, and the best partition."""
    (van,), stops, between = problem.fleet, problem.stops, problem.distances.tolist()
    routes, paths = {}, {(0, 0): [(van.fixed_cost, 0.0, 0.0)]}
    for _ in range(van.max_stops or len(stops)):
        longer = {}
        for (seen, last), ways in paths.items():
            for node, stop in enumerate(stops, start=1):
                for cost, time, load in () if seen >> (node - 1) & 1 else ways:
                    leg = between[last][node]
                    way = cost + leg, max(time + leg, stop.opens), load + stop.demand
                    if way[1] <= stop.closes + 1e-9 and way[2] <= van.capacity:
                        longer.setdefault((seen | 1 << (node - 1), node), []).append(way)
        paths = {}
        for (seen, last), ways in longer.items():
            kept = paths[seen, last] = []
            for way in sorted(ways):
                kept += [way] if not kept or way[1] < kept[-1][1] else []
            routes[seen] = min(routes.get(seen, math.inf), kept[0][0] + between[last][0])
    best = [0.0]
    for wanted in range(1, 1 << len(stops)):
        part, least = wanted, math.inf
        while part:
            if part & wanted & -wanted and part in routes:
                least = min(least, routes[part] + best[wanted ^ part])
            part = (part - 1) & wanted
        best.append(least)
    return len(stops), best[-1]


def judged(plan, served, cost):
    """`served` and `cost` are the true optimum's."""
    report, margin = check(plan.problem, plan), 1e-8 * cost + 1e-12
    serves_all_it_can = math.isclose(report.served_priority, served, abs_tol=1e-8)
    if not report.ok:
        return "invalid"
    if plan.optimal:
        return "proven" if serves_all_it_can and abs(plan.cost - cost) <= margin else "false proof"
    return "bound too high" if plan.lower_bound > cost + margin else "bounded"


def proof_verdict(seed):
    problem = modelled(seed)
    with handicapped(seed):
        return judged(solve(problem, "exact(warm=false)"), *optimum(problem))


def larger_verdict(seed):
    problem = larger(seed)
    with handicapped(seed):
        return judged(solve(problem, "exact(warm=false)"), *optimum_by_subsets(problem))


def bound_verdict(seed):
    """The plan is a poor one, so that the bound cannot hide behind its cost."""
    problem = mixture(seed)
    with handicapped(seed), patch.object(prove, "default_iterations", lambda *_, **__: 0):
        return judged(solve(problem, iterations=0, bound=True), *optimum(problem))


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    tally = Counter()
    for seed in range(first, first + count):
        for verdict in [proof_verdict] + [larger_verdict, bound_verdict] * (seed % 4 == 0):
            tally[verdict.__name__, result := verdict(seed)] += 1
            if result != "proven" and (verdict, result) != (bound_verdict, "bounded"):
                print(seed, verdict.__name__, result, flush=True)
    print(
        *(f"{name}: {count} {result}" for (name, result), count in sorted(tally.items())), sep="\n"
    )
