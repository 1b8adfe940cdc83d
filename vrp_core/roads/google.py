"""Distances from Google's Routes API. Its terms forbid storing them, so nothing is cached."""

import os
import time
from collections import deque
from typing import Any

import numpy as np

from vrp_core.errors import InputError, log
from vrp_core.problem import Floats
from vrp_core.roads.web import blocks, is_loopback, request_json

KEY_VARIABLE = "GOOGLE_MAPS_API_KEY"
TEST_URL_VARIABLE = "VRP_GOOGLE_TEST_URL"  # a stand-in on this machine
URL = "https://routes.googleapis.com/distanceMatrix/v2:computeRouteMatrix"
# Without `status` in the mask, a failed element looks like a good one.
FIELDS = "originIndex,destinationIndex,status,condition,distanceMeters,duration"
BLOCK = 25  # 625 elements a request
ELEMENTS_PER_MINUTE = 3_000
MOST_PLACES = 250


def table(points: Floats) -> tuple[Floats, Floats]:
    """Kilometres and minutes, infinite where there is no route."""
    url, key, size = os.environ.get(TEST_URL_VARIABLE, URL), _key(), len(points)
    if url != URL and not is_loopback(url):
        raise InputError(f"{TEST_URL_VARIABLE} must be an address on this machine")
    if size > MOST_PLACES:
        raise InputError(
            f"{size:,} places would bill {size**2:,} elements; {MOST_PLACES} is the limit"
        )
    log.warning(
        "Asking Google for %s billed elements (%d places by %d).", f"{size**2:,}", size, size
    )
    km, minutes = np.empty((size, size)), np.empty((size, size))
    recent: deque[float] = deque(maxlen=ELEMENTS_PER_MINUTE // BLOCK**2)
    for rows, columns in blocks(size, BLOCK):
        if len(recent) == recent.maxlen and size**2 > ELEMENTS_PER_MINUTE:
            time.sleep(max(recent[0] + 60 - time.monotonic(), 0.0))
        try:
            km[rows, columns], minutes[rows, columns] = _block(
                url, key, points[rows], points[columns]
            )
        except InputError as error:  # a server may echo what it was sent
            raise InputError(str(error).replace(key, "[the key]")) from None
        recent.append(time.monotonic())
    return km, minutes


def _key() -> str:
    key = os.environ.get(KEY_VARIABLE, "").strip()
    if not key or not key.isascii() or not key.isprintable():
        raise InputError(f"put an API key in the environment variable {KEY_VARIABLE}")
    return key


def _block(url: str, key: str, origins: Floats, destinations: Floats) -> Floats:
    body = {
        name: [
            {"waypoint": {"location": {"latLng": {"latitude": lat, "longitude": lon}}}}
            for lon, lat in points.tolist()
        ]
        for name, points in (("origins", origins), ("destinations", destinations))
    }
    headers = {"X-Goog-Api-Key": key, "X-Goog-FieldMask": FIELDS}
    status, reply = request_json(
        url, body | {"travelMode": "DRIVE"}, headers, lambda reply: _error(reply).get("code")
    )
    if status != 200:
        error = _error(reply)
        raise InputError(f"HTTP {status} {error.get('status', '')}: {error.get('message', '')}")

    cells = np.full((2, len(origins), len(destinations)), np.nan)
    try:
        for element in reply:  # in any order, and with zeros left out
            at = element.get("originIndex", 0), element.get("destinationIndex", 0)
            cells[:, at[0], at[1]] = _cell(element)
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError("its answer is not a route matrix") from None
    if missing := int(np.isnan(cells[0]).sum()):
        raise InputError(f"its answer lacks {missing} of {cells[0].size} elements")
    return cells


def _cell(element: dict[str, Any]) -> tuple[float, float]:
    if (status := element.get("status", {})).get("code"):
        raise InputError(
            f"an element failed with code {status['code']}: {status.get('message', '')}"
        )
    if element["condition"] != "ROUTE_EXISTS":
        return np.inf, np.inf
    seconds = float(element.get("duration", "0s").removesuffix("s"))
    return element.get("distanceMeters", 0) / 1000, seconds / 60


def _error(reply: Any) -> dict[str, Any]:
    """An error comes alone, or inside the array."""
    entries = reply if isinstance(reply, list) else [reply]
    errors = (entry.get("error") for entry in entries if isinstance(entry, dict))
    return next((error for error in errors if isinstance(error, dict)), {})
