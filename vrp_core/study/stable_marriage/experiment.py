"""The paper's simulation, and variations on what it does not state."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from vrp_core.distances import distance_matrix
from vrp_core.problem import Depot, Problem, Stop, VehicleType
from vrp_core.study.runner import run_grid, seed_for

SIDE_KM = math.sqrt(326)
DEPOTS, VEHICLES, CAPACITY, MEAN_DEMAND = 5, 30, 40, 10

PAPER = {
    "stable-kmeans": "SM-K-NN",
    "partition": "PBA-NN",
    "hea": "HEA",
    "ga-nn": "GA-NN",
    "annealing": "SA",
}
YARDSTICK = "ruin-recreate"
LABELS = PAPER | {YARDSTICK: "default solver"}
MEASURES = ["unserved", "service_level", "distance", "per_customer"]


def city(
    customers: int, session: int, spread: float, fleet: str = "even", seed: int = 0
) -> Problem:
    """A square with uniform depots and customers, whose orders are whole lots of at least one.

    `fleet` is "even" (six at each depot), "random" (each vehicle at a random depot), "by demand"
    (in proportion to the demand nearest each depot) or "free" (the solver places them).
    """
    rng = np.random.default_rng(seed_for(seed, customers, session))
    places = rng.uniform(0, SIDE_KM, (DEPOTS + customers, 2)).round(4).tolist()
    lots = (MEAN_DEMAND + spread * rng.standard_normal(customers)).round().clip(1, CAPACITY)
    depots = [Depot(f"D{n + 1}", x=x, y=y) for n, (x, y) in enumerate(places[:DEPOTS])]
    stops = [Stop(str(n + 1), int(lots[n]), x=x, y=y) for n, (x, y) in enumerate(places[DEPOTS:])]
    problem = Problem(depots, stops, [VehicleType(CAPACITY, count=VEHICLES)], name="city")
    if fleet == "free":
        return problem
    homes = {
        "even": np.arange(VEHICLES) % DEPOTS,
        "random": rng.integers(DEPOTS, size=VEHICLES),
        "by demand": _homes_by_demand(problem),
    }[fleet]
    counts = Counter(homes.tolist())
    types = [VehicleType(CAPACITY, depot=d.id, count=counts[n]) for n, d in enumerate(depots)]
    return replace(problem, fleet=types)


def simulate(
    methods: Sequence[str],
    sizes: Sequence[int],
    sessions: int,
    spreads: Sequence[float],
    fleets: Sequence[str] = ("even",),
    iterations: int | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Every method on the same cities. Only the lots and the fleet differ between settings."""
    settings = pd.DataFrame(
        product(sizes, range(sessions), spreads, fleets),
        columns=["customers", "session", "spread", "fleet"],
    )
    problems = {
        f"n{size}-{session}-sd{spread:g}-{fleet}": city(size, session, spread, fleet, seed)
        for size, session, spread, fleet in settings.itertuples(index=False)
    }
    runs = run_grid(problems, methods, iterations=iterations, seed=seed)
    runs = runs.merge(settings.assign(instance=list(problems)))
    served = runs.customers - runs.unserved
    return runs.assign(service_level=100 * served / runs.customers, per_customer=runs.cost / served)


def tabulate(runs: pd.DataFrame) -> pd.DataFrame:
    """Means for each size and method. The paper prints no absolute values."""
    means = runs.groupby(["customers", "method"], sort=False)[["cost", *MEASURES]].mean()
    table = means.reset_index()
    table.insert(0, "instance", table.customers.astype(str) + " customers")
    return table


def at_the_ends(runs: pd.DataFrame, rows: Mapping[str, str], by: str = "method") -> pd.DataFrame:
    """Mean unserved and distance at the smallest and the largest size, for a table."""
    sizes = runs.customers.min(), runs.customers.max()
    means = (
        runs.groupby([by, "customers"])[["unserved", "distance"]].mean().unstack().loc[list(rows)]
    )
    columns = {
        f"{name} at {size}": means[measure, size].to_numpy()
        for size in sizes
        for measure, name in (("unserved", "unserved"), ("distance", "km"))
    }
    return pd.DataFrame({by: rows.values()} | columns)


def placement(
    sizes: Sequence[int], sessions: int, spread: float, iterations: int, seed: int
) -> pd.DataFrame:
    """The paper's open question: the same thirty vehicles, at other depots."""
    fixed = simulate(
        ["stable-kmeans", YARDSTICK], sizes, sessions, [spread], ["even", "random", "by demand"],
        iterations, seed,
    )  # fmt: skip
    free = simulate([YARDSTICK], sizes, sessions, [spread], ["free"], iterations, seed)
    runs = pd.concat([fixed, free], ignore_index=True)
    means = (
        runs.groupby(["method", "customers", "fleet"], sort=False)[MEASURES].mean().reset_index()
    )
    even = means.groupby(["method", "customers"]).per_customer.transform("first")
    table = means.assign(change_per_customer=100 * (means.per_customer / even - 1))
    return table.drop(columns="service_level").sort_values(["method", "customers"], kind="stable")


def _homes_by_demand(problem: Problem) -> np.ndarray:
    """Each vehicle in turn goes to the depot with the most demand for each vehicle there."""
    nearest = distance_matrix(problem)[:DEPOTS].argmin(axis=0)
    demand, counts = np.bincount(nearest, problem.demands, DEPOTS), np.zeros(DEPOTS, int)
    for _ in range(VEHICLES):
        counts[(demand / (counts + 0.5)).argmax()] += 1
    return np.repeat(np.arange(DEPOTS), counts)
