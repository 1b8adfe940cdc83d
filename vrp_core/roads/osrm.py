"""Tables and route geometry from an OSRM server, with a cache on disk."""

import contextlib
import hashlib
import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np

from vrp_core.errors import InputError
from vrp_core.problem import Floats
from vrp_core.roads.web import blocks, check_server, request_json
from vrp_core.system.atomic import write_atomically
from vrp_core.system.user_cache import DAY, KINDS, private_root

BLOCK = 100  # a server allows 10,000 cells unless it is told otherwise
ROUTE_POINTS = 200  # it allows 500, but a proxy may not allow so long an address
CACHE_SECONDS = KINDS["answers"].days * DAY  # since maps change
DEMO_HOST = "router.project-osrm.org"  # allows one request a second
NOISE = 50  # metres or seconds: a cell that is negative by less than this means zero


class Server(NamedTuple):
    name: str  # what its answers are cached under
    url: Callable[[], str]  # called only when the cache has no answer


class RoadTable(NamedTuple):
    km: Floats
    minutes: Floats
    snap_metres: Floats  # how far each place is from its road


def remote(url: str) -> Server:
    check_server(url, "http://localhost:5000")
    return Server(url.rstrip("/"), lambda: url.rstrip("/"))


def table(server: Server, points: Floats) -> RoadTable:
    size = len(points)
    metres, seconds, snap = np.zeros((size, size)), np.zeros((size, size)), np.zeros(size)
    for rows, columns in blocks(size, BLOCK) if size > 1 else ():
        sources, sent = len(points[rows]), np.vstack((points[rows], points[columns]))
        ends = [";".join(map(str, part)) for part in (range(sources), range(sources, len(sent)))]
        query = f"sources={ends[0]}&destinations={ends[1]}&annotations=distance,duration"
        shape = sources, len(sent) - sources

        def parse(reply: Any, shape: tuple[int, int] = shape) -> tuple[Floats, ...]:
            cells = np.array([reply["distances"], reply["durations"]], float).reshape(2, *shape)
            snapped = np.array([source["distance"] for source in reply["sources"]], float)
            return *cells, snapped.reshape(shape[0])

        path = f"table/v1/driving/{_coordinates(sent)}?{query}"
        metres[rows, columns], seconds[rows, columns], snap[rows] = _ask(server, path, parse)
    return RoadTable(_cleaned(metres) / 1000, _cleaned(seconds) / 60, snap)


def geometry(server: Server, points: Floats) -> Floats:
    """The longitudes and latitudes of the way through `points`."""

    def parse(reply: Any) -> tuple[Floats, ...]:
        return (np.array(reply["routes"][0]["geometry"]["coordinates"], float).reshape(-1, 2),)

    query = "overview=full&geometries=geojson&continue_straight=false"
    parts = (points[i : i + ROUTE_POINTS] for i in range(0, len(points) - 1, ROUTE_POINTS - 1))
    paths = (f"route/v1/driving/{_coordinates(part)}?{query}" for part in parts)
    return np.vstack([_ask(server, path, parse)[0] for path in paths])


def _ask(
    server: Server, path: str, parse: Callable[[Any], tuple[Floats, ...]]
) -> tuple[Floats, ...]:
    key = hashlib.sha256(f"{server.name} {path}".encode()).hexdigest()
    malformed = (LookupError, TypeError, ValueError)
    with contextlib.suppress(OSError, *malformed):
        file = _answer_file(key)
        if time.time() - file.stat().st_mtime < CACHE_SECONDS:
            return parse(json.loads(file.read_bytes()))

    if urlsplit(url := server.url()).hostname == DEMO_HOST:
        time.sleep(1.0)
    status, reply = request_json(f"{url}/{path}")
    if not isinstance(reply, dict) or "code" not in reply:
        raise InputError(f"it answered HTTP {status}, and not as OSRM does; is the address right?")
    if reply["code"] != "Ok":
        raise InputError(f"OSRM says {reply['code']}: {reply.get('message', '')}")
    try:
        answer = parse(reply)
    except malformed:
        raise InputError("its answer lacks distances, durations or geometry") from None
    with contextlib.suppress(OSError, InputError):  # a cache that cannot be written costs only time
        write_atomically(_answer_file(key), json.dumps(reply).encode(), private=True)
    return answer


def _answer_file(key: str) -> Path:
    (folder := private_root() / "osrm-answers").mkdir(mode=0o700, exist_ok=True)
    return folder / f"{key}.json"


def _coordinates(points: Floats) -> str:
    return ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)


def _cleaned(cells: Floats) -> Floats:
    """Null is no road. A clearly negative cell is the server's fault, and is not used either."""
    return np.where(np.isnan(cells) | (cells < -NOISE), np.inf, np.maximum(cells, 0.0))
