"""What is kept between runs. The folder is private, and each kind in it expires and is bounded.

An entry is a file or a folder, and its age is the time since its modification.
"""

import atexit
import os
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

MB, DAY = 10**6, 24 * 3600


class Kind(NamedTuple):
    about: str
    patterns: tuple[str, ...]
    days: int
    most_bytes: int  # the newest entry stays even if it alone is larger


class Entry(NamedTuple):
    seconds_old: float
    size: int
    path: Path


KINDS = {
    "answers": Kind("OSRM's answers, with your stops' places", ("osrm-answers/*",), 30, 500 * MB),
    "graphs": Kind("road graphs of your maps", ("osrm-graph-*",), 90, 10_000 * MB),
    "addresses": Kind("the addresses in your maps", ("addresses-*",), 90, 5_000 * MB),
    "geocoded": Kind("Nominatim's answers for your addresses", ("geocoded/*",), 90, 100 * MB),
    "programs": Kind("OSRM itself", ("osrm-bindings-*", "*.whl"), 90, 500 * MB),
    "compiled": Kind("the methods' machine code", ("compiled/*",), 30, 500 * MB),
    "unfinished": Kind("left by a run that was killed", ("tmp*", ".*.part"), 2, 100_000 * MB),
}


def cache_root() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser() / "vrp_core"


def private_root() -> Path:
    """The cache's folder, ready for use, or else an OSError. It is tidied when Python exits."""
    root = make_private(cache_root(), "XDG_CACHE_HOME")
    _tidy_at_exit(root)
    return root


def make_private(root: Path, setting: str) -> Path:
    """A folder for this user alone. `setting` is the variable that would put it elsewhere."""
    root.mkdir(mode=0o700, parents=True, exist_ok=True)
    if hasattr(os, "getuid"):  # on Windows, a user's profile is private already
        if root.stat().st_uid != os.getuid():  # who could then give us code to run
            raise PermissionError(f"{root} belongs to another user; set {setting}")
        if root.stat().st_mode & 0o077:
            root.chmod(0o700)
    return root


def mark_used(entry: Path) -> None:
    with suppress(OSError):
        os.utime(entry)


def entries(root: Path, kind: Kind) -> list[Entry]:
    """Newest first."""
    found, now = [], time.time()
    for path in (path for pattern in kind.patterns for path in root.glob(pattern)):
        with suppress(OSError):  # another process may be tidying too
            parts = [path, *path.rglob("*")] if path.is_dir() else [path]
            size = sum(part.lstat().st_size for part in parts)
            found.append(Entry(now - path.lstat().st_mtime, size, path))
    return sorted(found)


def tidy(root: Path) -> None:
    """Delete what has expired, and then the oldest of each kind until it is within its bound."""
    for kind in KINDS.values():
        total = 0
        for number, entry in enumerate(entries(root, kind)):
            total += entry.size
            if entry.seconds_old > kind.days * DAY or (number and total > kind.most_bytes):
                _delete(entry.path)


@contextmanager
def tidy_after() -> Iterator[None]:
    """For work that adds much, since a notebook may run for weeks before Python exits."""
    try:
        yield
    finally:
        with suppress(OSError, RuntimeError):
            if cache_root().exists():
                tidy(private_root())


def clear(root: Path, kinds: Iterable[Kind]) -> None:
    for entry in [entry for kind in kinds for entry in entries(root, kind)]:
        _delete(entry.path)


@cache
def _tidy_at_exit(root: Path) -> None:
    @atexit.register
    def quietly() -> None:
        with suppress(OSError, KeyboardInterrupt):
            tidy(root)


def _delete(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir() and not path.is_symlink():
            # Renamed first, since a folder that is half gone would pass for a whole one.
            shutil.rmtree(path.rename(path.with_name(f"tmp{os.getpid()}-{path.name}"[:80])))
        else:
            path.unlink()
