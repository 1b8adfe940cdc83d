"""Asking a Nominatim server, by the rules of its public one, and judging what it answers.

The rules: one request at a time and at most one a second, a User-Agent that names the program,
and no question twice. A server answers with its best guess, however poor, so each answer is judged
as the addresses of an extract are.
"""

import hashlib
import json
import re
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from vrp_core.errors import InputError, log
from vrp_core.roads import web
from vrp_core.roads.addresses.gazetteer import Area, Door, Feature, Gazetteer, Street, fill
from vrp_core.roads.addresses.match import MOST_CANDIDATES, Candidate, Match
from vrp_core.roads.addresses.matching import LONGEST, match
from vrp_core.roads.addresses.whereabouts import INDOORS
from vrp_core.system.atomic import write_atomically
from vrp_core.system.user_cache import DAY, KINDS, private_root

GAP_SECONDS = 1.0  # from one answer to the next request
PAUSES = (2.0, 10.0, 60.0)  # before each retry, unless the server asks for more
LONGEST_PAUSE = 300.0
CACHE_SECONDS = KINDS["geocoded"].days * DAY

_STREETS = ("road", "pedestrian", "square", "place")
_TOWNS = ("city", "town", "village", "municipality")
_STAIR_AND_FLAT = re.compile(r"(?<=\d)\s*[A-Za-z]\s*\d{1,3}\b(?=\s*(,|$|\d{5}))")
_MALFORMED = (LookupError, TypeError, ValueError, AttributeError)

_one_at_a_time = threading.Lock()
_answered_at: dict[str, float] = {}


def search_url(server: str) -> str:
    """Up to the question. What the user's URL has after a ?, such as a key, is kept."""
    web.check_server(server, "http://localhost:8080")
    parts = urlsplit(server)
    path = parts.path.rstrip("/")
    path += "" if path.endswith(("/search", "/search.php")) else "/search"
    ours = {"format": "json", "addressdetails": "1", "limit": str(MOST_CANDIDATES)}
    query = urlencode(dict(parse_qsl(parts.query)) | ours)
    return parts._replace(path=path, query=query, fragment="").geturl()


def look_up(address: str, url: str) -> Match:
    results = next(filter(None, (_ask(url, text) for text in _questions(address))), [])
    if not results:
        return Match(address, (), "the server does not know it")
    with closing(sqlite3.connect(":memory:")) as database:
        fill(database, (feature for result in results for feature in _features(result)))
        judged = match(address, Gazetteer(database))
    if judged.candidates:
        return judged
    numbered = "house_number" in results[0].get("address", {})
    doubt = "the server's answer has another street" if numbered else "the server found no house"
    return Match(address, tuple(map(_candidate, results)), doubt)


def _questions(address: str) -> list[str]:
    """Nominatim finds nothing if it is told of a flat, or of a firm that it does not know."""
    text = _STAIR_AND_FLAT.sub("", INDOORS.sub(",", address[:LONGEST].replace("\n", ",")))
    parts = [" ".join(part.split()) for part in text.split(",") if re.search(r"\w", part)]
    has_firm = len(parts) > 1 and not re.search(r"\d", parts[0])
    has_firm = has_firm and bool(re.search(r"[^\W\d]\.? \d|^\d{1,3} \w", parts[1]))
    return [", ".join(parts)] * bool(parts) + [", ".join(parts[1:])] * has_firm


def _candidate(result: Any) -> Candidate:
    lat, lon = float(result["lat"]), float(result["lon"])
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise ValueError("not on the globe")
    return Candidate(lat, lon, str(result.get("display_name", "")))


def _features(result: Any) -> Iterator[Feature]:
    lat, lon, _ = _candidate(result)
    parts = {key: str(value) for key, value in result.get("address", {}).items()}
    street, city = (next(filter(None, map(parts.get, keys)), "") for keys in (_STREETS, _TOWNS))
    if street and "house_number" in parts:
        name = str(result.get("name") or "")
        yield Door(lat, lon, street, parts["house_number"], parts.get("postcode", ""), city, name)
    elif street:
        yield Street(lat, lon, street)
    for key in parts.keys() - {*_STREETS, "house_number", "postcode"}:
        name = parts[key].rpartition("-")[2] if key.startswith("ISO") else parts[key]
        yield Area(lat, lon, name, 0.1, is_town=name == city)


def _ask(url: str, question: str) -> list[Any]:
    url += "&" + urlencode({"q": question})
    name = hashlib.sha256(url.casefold().encode()).hexdigest() + ".json"
    with _one_at_a_time:
        with suppress(OSError, *_MALFORMED):
            if time.time() - _cached(name).stat().st_mtime < CACHE_SECONDS:
                return _checked(json.loads(_cached(name).read_bytes()))
        status, reply = _request(url)
        try:
            results = _checked(reply if status == 200 else None)
        except _MALFORMED:
            raise InputError(
                f"it answered HTTP {status}, and not as Nominatim does; is the address right?"
            ) from None
        with suppress(OSError, InputError):  # a cache that cannot be written costs only time
            write_atomically(_cached(name), json.dumps(results).encode(), private=True)
        return results


def _checked(reply: Any) -> list[Any]:
    if not isinstance(reply, list):
        raise TypeError("no list of places")
    for result in reply:
        list(_features(result))
    return reply


def _request(url: str) -> tuple[int, Any]:
    kept = "The answers so far are kept, so the same command goes on from here"
    for pause in (*PAUSES, None):
        try:
            status, reply, headers = _in_turn(url)
        except web.NoAnswer as error:
            cause, asked = f"it does not answer ({error})", ""
        else:
            if status in (401, 403):
                raise InputError(f"it refuses us (HTTP {status}); see its terms, or name another")
            if status not in web.PASSING_FAULTS:
                return status, reply
            cause, asked = f"it is busy (HTTP {status})", headers.get("Retry-After", "")
        wait = max(pause or 0, float(asked) if asked.isdecimal() else 0)
        if pause is None or wait > LONGEST_PAUSE:
            break
        log.warning("The address server: %s; waiting %g seconds.", cause, wait)
        time.sleep(wait)
    raise InputError(f"{cause}; try again later. {kept}")


def _in_turn(url: str) -> web.Answer:
    """A file's time tells the next command when this one last asked."""
    host = urlsplit(url).netloc
    stamp, last = hashlib.sha256(host.encode()).hexdigest() + ".asked", _answered_at.get(host, 0.0)
    with suppress(OSError):
        last = max(last, _cached(stamp).stat().st_mtime)
    if (wait := min(last + GAP_SECONDS - time.time(), GAP_SECONDS)) > 0:
        time.sleep(wait)
    try:
        return web.exchange(url)
    finally:
        _answered_at[host] = time.time()
        with suppress(OSError):
            _cached(stamp).touch(0o600)


def _cached(name: str) -> Path:
    (folder := private_root() / "geocoded").mkdir(mode=0o700, exist_ok=True)
    return folder / name
