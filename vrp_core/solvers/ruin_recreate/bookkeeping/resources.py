"""What routes share and can run out of: the vehicles of each type, and each depot's stock."""

from typing import Any

from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import FIRST_ROW, Search


@inlined
def count_resources(instance: Instance, search: Search) -> None:
    """Add up the vehicles out and the load on each depot, where either can run out."""
    status, base = search.status[0], instance.base
    if instance.rationed:
        for pool in range(len(search.vehicles_out)):
            search.vehicles_out[pool] = search.current_vehicles_out[pool]
        for row in search.touched[: status.touched]:
            new, old = search.trial.info[row], search.current.info[row]
            search.vehicles_out[base[new.base].pool] += new.stops > 0
            search.vehicles_out[base[old.base].pool] -= old.stops > 0
    if instance.stocked:
        search.depot_load[:] = 0.0
        for route in search.trial.info[FIRST_ROW : status.rows]:
            search.depot_load[base[route.base].depot] += route.load if route.stops else 0.0


@inlined
def depot_overloaded(instance: Instance, search: Search) -> bool:
    overloaded = False
    for depot in range(instance.depots * instance.stocked):
        overloaded |= search.depot_load[depot] > instance.depot_capacity[depot]
    return overloaded


@inlined
def is_idle(search: Search, base: Any) -> bool:
    """Whether a vehicle of this base is still to be had."""
    return bool(search.vehicles_out[base.pool] < base.supply)


@inlined
def in_stock(instance: Instance, search: Search, base: int, demand: float) -> bool:
    if not instance.stocked:
        return True
    depot = instance.base[base].depot
    return bool(search.depot_load[depot] + demand <= instance.depot_capacity[depot])
