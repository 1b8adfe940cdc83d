"""The same search with less of its fleet, to reach plans that it would not come upon."""

import numpy as np

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.rng import draw_below
from vrp_core.solvers.ruin_recreate.course.worker import (
    Worker,
    adopt_rows,
    resources_of,
    rows_in_use,
)


def with_one_vehicle_fewer(worker: Worker) -> Worker | None:
    """From the best plan less its lightest vehicle, if the rest could carry all.

    A plan with a vehicle fewer is often cheaper, but tightly packed.
    """
    base, best = worker.instance.base, worker.search.best
    rows = rows_in_use(best)
    rows = np.delete(rows, best.info["load"][rows].argmin())
    kept, demand = base[best.info["base"][rows]], worker.instance.node["demand"][worker.order]
    if not len(kept) or (kept["capacity"] * kept["max_trips"]).sum() < demand.sum():
        return None
    vehicles, _ = resources_of(worker.instance, best.info[rows])
    return _rationed(worker, vehicles, rows)


def with_another_fleet(worker: Worker) -> Worker | None:
    """From the best plan less the lightest vehicle of a random type, for others to replace.

    One truck may be cheaper than two vans, although a truck for either van is dearer. Without
    fixed costs the search changes types easily enough, and such a round would be wasted.
    """
    base, best = worker.instance.base, worker.search.best
    if not (worker.instance.mixed and base["fixed_cost"].any()):
        return None
    rows = rows_in_use(best)
    pools = base["pool"][best.info["base"][rows]]
    in_use = np.unique(pools)
    pool = in_use[draw_below(worker.search.rng, len(in_use))]
    own = rows[pools == pool]
    supply = np.where(base["pool"] == pool, len(own) - 1, base["supply"])
    return _rationed(worker, supply, rows[rows != own[best.info["load"][own].argmin()]])


def _rationed(worker: Worker, supply: Array, rows: Array) -> Worker:
    base = worker.instance.base.copy()
    base["supply"] = supply
    rationed = worker._replace(instance=worker.instance._replace(base=base, rationed=True))
    adopt_rows(rationed, [(worker.search.best, rows)])
    return rationed
