"""An OpenStreetMap extract, and the folders in the cache that are made from one."""

import hashlib
import tempfile
from collections.abc import Callable
from pathlib import Path

from vrp_core.errors import InputError
from vrp_core.system.user_cache import cache_root, mark_used, private_root

SUFFIXES = (".osm.pbf", ".pbf", ".osm", ".osm.bz2", ".osm.gz")


def suffix_of(map_file: Path) -> str:
    suffix = next((s for s in SUFFIXES if map_file.name.lower().endswith(s)), None)
    if suffix is None:
        raise InputError(f"this is no OpenStreetMap extract; give one of {', '.join(SUFFIXES)}")
    return suffix


def fingerprint(map_file: Path, version: str) -> str:
    """A name for the map's content, as that version of a program sees it."""
    try:
        with map_file.open("rb") as content:
            digest = hashlib.file_digest(content, "sha256")
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    digest.update(version.encode())
    return digest.hexdigest()[:24]


def made_once(name: str, make: Callable[[Path], None], what: str) -> Path:
    """A folder in the cache, which appears only when it is complete."""
    try:
        if not (folder := private_root() / name).exists():
            with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
                (draft := Path(scratch) / name).mkdir()
                make(draft)
                if not folder.exists():  # another process may have been quicker
                    draft.rename(folder)
    except OSError as error:
        raise InputError(f"cannot prepare {what} in {cache_root()}: {error}") from None
    mark_used(folder)
    return folder
