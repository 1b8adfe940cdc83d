"""What looking up an address gives."""

import math
from typing import NamedTuple, Protocol

from vrp_core.problem import EARTH_RADIUS_KM

MOST_CANDIDATES = 5


class Point(Protocol):
    @property
    def lat(self) -> float: ...
    @property
    def lon(self) -> float: ...


class Candidate(NamedTuple):
    lat: float
    lon: float
    label: str = ""  # the address as the map has it


class Match(NamedTuple):
    address: str
    candidates: tuple[Candidate, ...]  # the likeliest first; none if it was not found
    doubt: str = ""  # why a person must look at it

    @property
    def sure(self) -> bool:
        return not self.doubt


def km_between(a: Point, b: Point) -> float:
    """On a flat map, which is close enough to tell near from far."""
    east = ((a.lon - b.lon + 180) % 360 - 180) * math.cos(math.radians((a.lat + b.lat) / 2))
    return math.radians(math.hypot(east, a.lat - b.lat)) * EARTH_RADIUS_KM
