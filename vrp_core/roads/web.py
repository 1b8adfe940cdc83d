"""One JSON request, alone or with retries."""

import http.client
import json
import time
import urllib.error
import urllib.request
from collections.abc import Iterator, Mapping
from email.message import Message
from itertools import product
from typing import Any
from urllib.parse import urlsplit

from tqdm import tqdm

from vrp_core.errors import InputError, log

PAUSES = (0.5, 2.0, 6.0)  # seconds before each retry
QUOTA_SECONDS = 61.0  # a quota lasts until its minute is over
TIMEOUT = 60.0
OVER_QUOTA = 429
PASSING_FAULTS = (OVER_QUOTA, 500, 502, 503, 504)
USER_AGENT = "vrp-core (vehicle route planning)"


Answer = tuple[int, Any, Message]


class NoAnswer(Exception):
    """The connection failed or broke off."""


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirect would carry a key, or the customers' places, to a host that nobody named."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


def send_json(
    url: str, body: Any = None, headers: Mapping[str, str] | None = None
) -> tuple[int, Any]:
    """The status, and the reply, which is None if it is no JSON."""
    return exchange(url, body, headers)[:2]


def exchange(url: str, body: Any = None, headers: Mapping[str, str] | None = None) -> Answer:
    """As `send_json`, with the reply's headers too."""
    data = None if body is None else json.dumps(body).encode()
    sent = {"User-Agent": USER_AGENT, "Content-Type": "application/json", **(headers or {})}
    direct = [urllib.request.ProxyHandler({})] if is_loopback(url) else []
    opener = urllib.request.build_opener(_NoRedirects, *direct)
    try:
        try:
            response = opener.open(urllib.request.Request(url, data, sent), timeout=TIMEOUT)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            content = response.read()
    except (OSError, http.client.HTTPException) as error:
        raise NoAnswer(getattr(error, "reason", error)) from None
    try:
        return response.status, json.loads(content), response.headers
    except ValueError:
        return response.status, None, response.headers


def request_json(url: str) -> tuple[int, Any]:
    """As `send_json`, for a question that is free to ask again."""
    try:
        for pause in PAUSES:
            try:
                if (answer := send_json(url))[0] not in PASSING_FAULTS:
                    return answer
            except NoAnswer:
                pass
            time.sleep(pause)
        if (answer := send_json(url))[0] != OVER_QUOTA:
            return answer
        wait_for_quota()
        return send_json(url)
    except NoAnswer as cause:
        raise InputError(f"no answer after {len(PAUSES) + 1} tries ({cause})") from None


def wait_for_quota() -> None:
    log.warning("The service's quota is used up; waiting a minute.")
    time.sleep(QUOTA_SECONDS)


def check_server(url: str, example: str) -> None:
    try:
        parts = urlsplit(url)
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid or not url.isascii() or " " in url:
        raise InputError(f"this is no server's address; write it as {example}")


def is_loopback(url: str) -> bool:
    return urlsplit(url).hostname in ("127.0.0.1", "localhost", "::1")


def blocks(size: int, side: int) -> Iterator[tuple[slice, slice]]:
    """The rows and columns of each block of a matrix, with a progress bar on a terminal."""
    runs = [slice(first, min(first + side, size)) for first in range(0, size, side)]
    yield from tqdm(list(product(runs, runs)), "road distances", leave=False, disable=None)
