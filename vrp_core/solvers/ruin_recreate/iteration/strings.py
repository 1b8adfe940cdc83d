"""Where a ruin starts, how many strings it removes, and which. All kernels draw them alike."""

from typing import Any

from vrp_core.solvers.kernel.compiled import Array, signed
from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.kernel.rng import below, uniform

MEAN_REMOVED = 8.5  # about, and more where two strings are longer than that
LONGEST_STRING = 10
SPARE_CHANCE = 0.5  # that a string keeps a run of stops in its middle
LONGEST_SPARED = 40  # and short runs are likelier
WHOLE_TRIP_CHANCE = 0.01  # short strings alone would rarely free a vehicle


@inlined
def pick_centre(centres: Array, absent: Array, status: Any, rng: Array) -> int:
    """The stops take turns, so that a large problem's next ruin finds its data in the cache."""
    if status.absent and uniform(rng) < 0.5:
        return signed(absent[below(rng, status.absent)])
    status.centre = status.centre + 1 if status.centre + 1 < len(centres) else 0
    return signed(centres[status.centre])


@inlined
def longest_string(stops: int, trips: int) -> float:
    return min(LONGEST_STRING, (stops + 1) / max(trips, 1))


@inlined
def count_strings(rng: Array, longest: float, extent: float) -> int:
    """At least two, since one string alone mostly goes back where it was."""
    return int(2 + uniform(rng) * max(4 * MEAN_REMOVED * extent / (1 + longest) - 3, 1.15 * extent))


@inlined
def pick_string(
    rng: Array, first: int, position: int, last: int, longest: float
) -> tuple[int, int, int, int]:
    """Round a position in a trip: where it starts, and how many to remove, spare and remove."""
    size = last - first + 1
    length = min(size, int(1 + uniform(rng) * min(size, longest)))
    if uniform(rng) < WHOLE_TRIP_CHANCE and size <= 4 * LONGEST_STRING:
        length = size
    sparing = (length > 1) & (uniform(rng) < SPARE_CHANCE)
    spared = sparing * min(size - length, int(1 + uniform(rng) * uniform(rng) * LONGEST_SPARED))

    reach = length + spared
    earliest, latest = max(first, position - reach + 1), min(position, last - reach + 1)
    start = earliest + below(rng, latest - earliest + 1)
    later = 1 + below(rng, length - 1) if spared else 0
    return start, length - later, spared, later
