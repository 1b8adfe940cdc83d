"""Numba decorators, with a disk cache that cannot go stale.

Numba's own cache watches only the file that defines a function, so it misses a change to a
callee elsewhere. Ours lives in a folder named by a hash of that file and all that it imports.
The folder is the user's, so the package itself may be read-only.
"""

import gc
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from vrp_core.errors import log
from vrp_core.system.source_code import code_digest
from vrp_core.system.user_cache import mark_used, private_root

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Casts for kernels. Numba wants one type for a variable, and indexes quicker without a sign.
signed = cast(Callable[[Any], int], np.int64)
unsigned = cast(Callable[[Any], int], np.uint32)

MANY_OBJECTS = 100_000
# No fastmath: a seed must give the same plan on any machine.
OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
# The package names these for type checkers, and through them every kernel would count every other.
_CALLERS = "vrp_core.solvers.solving", "vrp_core.solvers.comparing"


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    return _cached(function)


def helper(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **OPTIONS)(function))


def lean_kernel(function: Function, **options: Any) -> Function:
    """A kernel that allocates nothing, and so can do without counting references to arrays."""
    return _cached(function, _nrt=False, **options)


def lean_helper(function: Function) -> Function:
    """A helper that allocates nothing, inlined into its callers."""
    options = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options, **OPTIONS)(function))


def working_time() -> float:
    """A clock in seconds that stands still while code is being compiled or loaded."""
    return time.perf_counter() - _stopwatch.seconds


@contextmanager
def off_the_clock() -> Iterator[None]:
    _stopwatch.on_start(None)
    try:
        yield
    finally:
        _stopwatch.on_end(None)


def _cached(function: Function, **options: Any) -> Function:
    folder = _cache_folder(function.__module__)
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
    try:
        compiled = numba.njit(cache=bool(folder), **options, **OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual
    if disk := getattr(compiled, "_cache", None):  # it has none under NUMBA_DISABLE_JIT
        disk.save_overload = _if_there_is_room(disk.save_overload)
        if files := getattr(disk, "_cache_file", None):  # two processes may be compiling it at once
            files._data_name = lambda number: f"{function.__name__}.{uuid.uuid4().hex}.nbc"
            if options.get("_nrt") is False:
                disk.load_overload = _without_the_compiler(disk)
    return cast(Function, compiled)


def _without_the_compiler(disk: Any) -> Callable[..., Any]:
    """Numba would first load all of itself, which is slow, and which a lean kernel never calls."""

    def load(*arguments: Any) -> Any:
        with suppress(OSError):
            return disk._load_overload(*arguments)

    return load if hasattr(disk, "_load_overload") else disk.load_overload


def _if_there_is_room(save: Callable[..., None]) -> Callable[..., None]:
    """Numba would end the run over a full disk, which need only cost the next run some time."""

    def try_to_save(*arguments: Any) -> None:
        with suppress(OSError):
            save(*arguments)

    return try_to_save


@cache
def _cache_folder(module: str) -> str:
    """Empty if nothing can be written, and then each process compiles for itself."""
    try:
        root = Path(numba.config.CACHE_DIR or private_root() / "compiled")
        folder = root / code_digest(module, without=_CALLERS)
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        mark_used(folder)
    except (OSError, RuntimeError):
        return ""
    return str(folder)


class _Stopwatch(event.Listener):  # type: ignore[misc]
    """Counts the time that goes on compiling and loading, and holds the collector back."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self.starts: list[float] = []
        self.collecting = False

    def on_start(self, _: Any) -> None:
        self.starts.append(time.perf_counter())
        if len(self.starts) == 1:
            self.collecting = gc.isenabled()
            gc.disable()  # it would take a tenth of the time, and find little

    def on_end(self, _: Any) -> None:
        started = self.starts.pop()
        if not self.starts:
            self.seconds += time.perf_counter() - started
            if self.collecting:
                _resume_collecting()


def _resume_collecting() -> None:
    """Without a walk through all that a compilation made, which this files as old."""
    if gc.get_count()[0] > MANY_OBJECTS and not gc.get_freeze_count():
        gc.freeze()
        gc.unfreeze()
    gc.enable()


class _Announcer(event.Listener):  # type: ignore[misc]
    """Says once that we are compiling, and calls `when_compiling`."""

    announced = False

    def on_start(self, compilation: Any) -> None:
        module = compilation.data["dispatcher"].py_func.__module__ or ""
        if module.startswith("vrp_core") and not self.announced:
            self.announced = True
            log.warning("Compiling this method for such problems, once. It may take a minute.")
            for act in when_compiling:
                act()

    def on_end(self, _: Any) -> None:
        pass


when_compiling: list[Callable[[], None]] = []
_stopwatch = _Stopwatch()
event.register("numba:compiler_lock", _stopwatch)
event.register("numba:compile", _Announcer())
