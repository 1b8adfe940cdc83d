"""Jobs run in another process, so that the page stays alive and any of them can be stopped.

A job is a function that can be pickled. It is given `tell`, and what it tells comes out of `news`.
"""

import _thread
import logging
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any

from vrp_core.errors import InputError, log

PATIENCE_SECONDS = 3.0  # between asking the process to stop and ending it

Tell = Callable[..., None]
Job = Callable[[Tell], None]
News = tuple[Any, ...]


class Worker:
    """The process is kept between jobs, with its kernels loaded, and ends when this one does."""

    def __init__(self) -> None:
        self.busy = False
        self._process: subprocess.Popen[bytes] | None = None
        self._news: queue.Queue[News] = queue.Queue()
        self._orders: queue.Queue[Job | str | None] = queue.Queue()
        self._asked_to_stop: float | None = None

    def start(self, job: Job) -> None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            command = [sys.executable, "-P", "-c", f"from {__name__} import main; main()"]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            self._news, self._orders = queue.Queue(), queue.Queue()
            out, into = self._process.stdout, self._process.stdin
            threading.Thread(target=_listen, args=(out, self._news), daemon=True).start()
            threading.Thread(target=_speak, args=(into, self._orders), daemon=True).start()
        self.busy, self._asked_to_stop = True, None
        self._orders.put(job)

    def stop(self) -> None:
        if self.busy and self._asked_to_stop is None:
            self._asked_to_stop = time.monotonic()
            self._orders.put("stop")

    def news(self) -> list[News]:
        """What the process has said since the last call. A job's last word is always "done"."""
        if not self.busy:
            return []
        said = [self._news.get() for _ in range(self._news.qsize())]
        asked = self._asked_to_stop
        if not said and asked and time.monotonic() > asked + PATIENCE_SECONDS:
            said = [("gone",)]
        if said and said[-1][0] == "gone":
            self.close()
            crash = [] if asked else [("error", "the solver ended unexpectedly; try again")]
            said[-1:] = [*crash, ("done",)]
        self.busy = not said or said[-1][0] != "done"
        if asked and not self.busy:  # a request that came too late would stop the next job
            self.close()
        return said

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            self._orders.put(None)
        self._process, self.busy = None, False


def _listen(pipe: IO[bytes], news: queue.Queue[News]) -> None:
    with pipe, suppress(EOFError, pickle.UnpicklingError):
        while True:
            news.put(pickle.load(pipe))
    news.put(("gone",))


def _speak(pipe: IO[bytes], orders: queue.Queue[Job | str | None]) -> None:
    """In a thread, since a large job fills the pipe before a new process has begun to read."""
    with suppress(OSError), pipe:  # if it has gone, `news` says so
        for order in iter(orders.get, None):
            pipe.write(pickle.dumps(order))
            pipe.flush()


def main() -> None:
    """The other process. It reads jobs on standard input, and tells of them on standard output."""
    pipe, sys.stdout = sys.stdout.buffer, sys.stderr
    jobs: queue.Queue[Job] = queue.Queue()

    def tell(*message: Any) -> None:
        pipe.write(pickle.dumps(message))
        pipe.flush()

    def listen() -> None:
        while True:
            try:
                order = pickle.load(sys.stdin.buffer)
            except (EOFError, pickle.UnpicklingError):  # the page has gone
                _thread.interrupt_main()
                threading.Event().wait(2)
                os._exit(0)
            jobs.put(order) if callable(order) else _thread.interrupt_main()

    class Forward(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            tell("note", record.getMessage())

    signal.signal(signal.SIGINT, signal.default_int_handler)  # which a background job lacks
    log.addHandler(Forward())
    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            try:
                jobs.get()(tell)
            except InputError as error:
                tell("error", str(error))
            tell("done")
    except KeyboardInterrupt:  # at a point where it is unsafe to go on, as in compiling
        os._exit(0)
