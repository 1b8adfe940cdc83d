"""A made-up day of deliveries in a city, of any size: the problem that dispatchers have.

`vrp bench` takes it in place of a file, as `city:1000` or `city-untimed:1000`.
"""

import math
import re

import numpy as np

from vrp_core.errors import InputError
from vrp_core.problem import EARTH_RADIUS_KM, Depot, Problem, Stop, VehicleType

SIDE_KM = 13.0
LON, LAT = 13.4, 52.5  # the middle of the square, and the depot
HOUR = 60.0
WINDOWS = [(9 * HOUR, 12 * HOUR), (13 * HOUR, 16 * HOUR), *[(0.0, math.inf)] * 5]
MOST_STOPS = 100_000


def city_day(stops: int, timed: bool = True) -> Problem:
    """Orders of 1 to 12, vehicles of 250 at 30 km/h, and five minutes at each stop.

    The depot is open from 07:30 to 17:00, and two stops in seven have a window of three hours.
    """
    draws = np.random.PCG64(stops).random_raw((stops, 4)) / 2.0**64  # the same in any NumPy
    degrees = math.degrees(SIDE_KM / EARTH_RADIUS_KM)
    made = []
    for number, (east, north, size, hours) in enumerate(draws.tolist(), start=1):
        x = round(LON + (east - 0.5) * degrees / math.cos(math.radians(LAT)), 6)
        y = round(LAT + (north - 0.5) * degrees, 6)
        opens, closes = WINDOWS[int(hours * len(WINDOWS)) if timed else -1]
        demand, service = 1 + int(12 * size), 5.0 * timed
        made.append(
            Stop(str(number), demand, x=x, y=y, service=service, opens=opens, closes=closes)
        )
    opens, closes = (7.5 * HOUR, 17 * HOUR) if timed else WINDOWS[-1]
    depot = Depot("depot", x=LON, y=LAT, opens=opens, closes=closes)
    name = f"city{'' if timed else '-untimed'}:{stops}"
    return Problem([depot], made, [VehicleType(250)], name=name, geographic=True, speed=30)


def named_day(name: str) -> Problem | None:
    """None unless the name asks for one."""
    if not (asked := re.fullmatch(r"city(-untimed)?:(.*)", name)):
        return None
    if not (asked[2].isdecimal() and 0 < int(asked[2]) <= MOST_STOPS):
        raise InputError(
            f"{name}: give a number of stops from 1 to {MOST_STOPS:,}, as in city:1000"
        )
    return city_day(int(asked[2]), timed=not asked[1])
