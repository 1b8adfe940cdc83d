"""What the timed kernel knows of time, and how a row's timetable is laid out."""

from typing import NamedTuple

import numpy as np

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.travel import Times

# A row's timetable has these lines, by position. Edits move the first four along with the nodes,
# and `timetable.retime` derives the next three from them.
HOP, STAY, OPENS, CLOSES, REACHED, LEAVE, DUE, TRIP_ROOM, LINES = range(9)
LEEWAY = 1 + 2.0**-20  # on the limits that lanes test, so that their rounding turns no slot away


class Clock(NamedTuple):
    """All that depends on time.

    Kernels take None instead where nothing does. Numba then compiles them without those branches,
    so a plain problem does not pay for them.
    """

    travel: Times
    visit: Array  # each node's stay, opening and closing for lanes, from when the day begins
    windows: bool  # without any, a route's duration is a plain sum
    lines: int  # of a timetable, that are in use
    sketch: Array  # room for a row of nodes that is only being thought of


def new_clock(instance: Instance, travel: Times, places: int) -> Clock:
    node = instance.node
    dawn = _dawn(instance, travel)
    opens, closes = np.maximum(node["opens"] - dawn, 0.0), (node["closes"] - dawn) * LEEWAY
    visit = np.column_stack([node["service"], opens, closes]).astype(np.float32)
    windows = bool(np.isfinite(closes).any() or opens.any())
    lines = LINES if instance.base["max_trips"].max() > 1 else TRIP_ROOM if windows else OPENS
    return Clock(travel, visit, windows, lines, np.zeros(places, np.uint32))


def _dawn(instance: Instance, travel: Times) -> float:
    """As late as loses no plan, since 32 bits would blur times such as the seconds since 1970."""
    node, base, stops = instance.node, instance.base, instance.node[instance.depots : -1]
    longest_hop = travel.exact.max(initial=0.0) or 2 * stops["remoteness"].max() * travel.pace
    step = 2 * float(longest_hop) + stops["service"].max() + base["reload"].max()
    first_limit = min(node["opens"][node["opens"] > 0].min(initial=np.inf), node["closes"].min())
    early_enough = np.nan_to_num(first_limit, posinf=0.0) - (base["max_stops"].max() + 1) * step
    return float(max(node["opens"][: instance.depots].min(), early_enough))
