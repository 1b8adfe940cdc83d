"""Run one command, and turn whatever ends it into a message and an exit status."""

import atexit
import gc
import importlib
import os
import sys
from collections.abc import Sequence
from functools import cache

from vrp_core.cli.arguments import build_parser
from vrp_core.cli.console import BAD_INPUT, BROKEN_PIPE, INTERRUPTED, say, say_error
from vrp_core.errors import InputError
from vrp_core.solvers.kernel.interrupts import plain_interrupts, stop_on_ctrl_c


def main(argv: Sequence[str] | None = None) -> int:
    try:
        with plain_interrupts():
            return _run(argv)
    except InputError as error:
        say_error(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:  # as after `vrp solve ... | head`
        _drop_output()
        return BROKEN_PIPE
    except OSError as error:  # as when standard output goes to a full disk
        say_error(": ".join(map(str, filter(None, (error.filename, error.strerror or error)))))
        try:
            sys.stdout.flush()
        except OSError:
            _drop_output()
        return BAD_INPUT


def _run(argv: Sequence[str] | None) -> int:
    arguments = build_parser().parse_args(argv)
    if hasattr(sys.stdout, "reconfigure"):  # an id that the console cannot show must not crash it
        sys.stdout.reconfigure(errors="backslashreplace")
    _calm_the_collector()
    with stop_on_ctrl_c() as pressed:  # a library that is half loaded may crash as Python exits
        command = importlib.import_module(f"vrp_core.cli.{arguments.module}")
    if pressed.is_set():
        raise KeyboardInterrupt
    status: int = command.run(arguments)
    sys.stdout.flush()
    return status


@cache
def _calm_the_collector() -> None:
    """A command's objects are mostly libraries, which stay; walking them only takes time."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def _drop_output() -> None:
    """Python would try once more to write it as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
