"""`vrp compile`."""

import os
import subprocess
import sys
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor

from vrp_core.cli.console import say
from vrp_core.errors import InputError, unknown
from vrp_core.solvers import samples
from vrp_core.solvers.methods import DEFAULT, METHODS


def run(arguments: Namespace) -> int:
    if strange := [name for name in arguments.methods if name not in METHODS]:
        raise unknown("method", strange[0], METHODS)
    with ThreadPoolExecutor(_cores()) as threads:
        try:
            for names in threads.map(_compile, samples.batches(arguments.methods or list(METHODS))):
                say(f"ready: {', '.join(names)}")
        finally:
            threads.shutdown(cancel_futures=True)
    return 0


def compile_the_rest_meanwhile() -> None:
    """The default solver's other kernels, on a spare core. That ends by itself."""
    if _cores() > 1:
        quiet = subprocess.DEVNULL
        command = _command([name for batch in samples.batches([DEFAULT])[::-1] for name in batch])
        subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)


def _compile(names: list[str]) -> list[str]:
    """In a process of its own, since Numba compiles one thing at a time."""
    done = subprocess.run(_command(names), capture_output=True, text=True, check=False)
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise InputError(f"could not compile {', '.join(names)}: {cause}")
    return names


def _command(names: list[str]) -> list[str]:
    return [sys.executable, "-P", "-m", samples.__name__, *names]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
