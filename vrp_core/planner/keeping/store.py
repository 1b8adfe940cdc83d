"""The days on this computer, in a private folder. No page overwrites what it has not seen."""

import hashlib
import os
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from vrp_core.errors import InputError, located
from vrp_core.planner.day.state import Day
from vrp_core.planner.keeping.day_file import SUFFIX, about_day, day_as_bytes, read_day
from vrp_core.system.atomic import write_atomically, writing
from vrp_core.system.user_cache import DAY, make_private

KEPT_DAYS = 90  # after the last change


def data_root() -> Path:
    """Not in the cache, whose loss must cost only time."""
    return Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share").expanduser() / "vrp_core"


def private_data_root() -> Path:
    return make_private(data_root(), "XDG_DATA_HOME")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:24]


class Keeper:
    """One page's hold on one stored day. A day with no name is one of its own."""

    def __init__(self, name: str | None = None) -> None:
        self.path = _new_path() if name is None else data_root() / (digest(name) + SUFFIX)
        self.contested: Path | None = None  # the day that another page changed first
        self._seen: tuple[int, ...] | None = None

    def load(self) -> Day | None:
        if not os.path.exists(self.path):  # noqa: PTH110 (also where the folder is closed to us)
            return None
        with _alone(), located(self.path):
            self._seen = _stamp(self.path)
            try:
                return read_day(self.path, ours=True)
            except InputError:
                self._set_aside()
                raise

    def save(self, day: Day, anew: bool = False) -> None:
        """If another page has saved it since, this page's goes to a copy, and `contested` says so.

        With `anew`, what is there becomes an earlier day.
        """
        content = day_as_bytes(day)
        with _alone():
            if _stamp(self.path) not in (self._seen, None):
                self.contested, self.path = self.contested or self.path, _new_path()
            elif anew:
                self._set_aside()
            write_atomically(self.path, content, private=True)
            self._seen = _stamp(self.path)

    def take_theirs(self) -> Day | None:
        """Ours stays, as an earlier day."""
        self.path, self.contested = self.contested or self.path, None
        return self.load()

    def keep_ours(self) -> None:
        """Theirs stays, as an earlier day."""
        with _alone():
            ours, self.path, self.contested = self.path, self.contested or self.path, None
            if ours != self.path:
                self._set_aside()
                ours.rename(self.path)

    def others(self) -> list[dict[str, Any]]:
        """Newest first."""
        found = []
        for path in data_root().glob(f"*{SUFFIX}"):
            with suppress(OSError):
                if path != self.path and (about := about_day(path)):
                    facts = {key: about.get(key) for key in ("name", "date", "stops")}
                    found.append(facts | {"key": path.stem, "saved": path.stat().st_mtime})
        return sorted(found, key=lambda day: -day["saved"])

    def other(self, key: str) -> Path:
        if all(day["key"] != key for day in self.others()):
            raise InputError("that day is no longer kept")
        return data_root() / (key + SUFFIX)

    def _set_aside(self) -> None:
        with suppress(FileNotFoundError):
            self.path.rename(_new_path())


def tidy() -> None:
    for path in data_root().glob(f"*{SUFFIX}"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > KEPT_DAYS * DAY:
                path.unlink()


def _new_path() -> Path:
    return data_root() / (secrets.token_hex(12) + SUFFIX)


def _stamp(path: Path) -> tuple[int, ...] | None:
    with suppress(FileNotFoundError):
        status = path.stat()
        return status.st_ino, status.st_mtime_ns, status.st_size
    return None


@contextmanager
def _alone() -> Iterator[None]:
    """Between looking at a file and replacing it, no other page comes in."""
    with writing(), (private_data_root() / "lock").open("w") as lock:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
