"""Jobs run in another process, so that the page stays alive and any method can be stopped."""

import pickle
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import IO, Any

from vrp_core.planner.jobs import Job

PATIENCE_SECONDS = 3.0  # between asking the process to stop and ending it


class Solver:
    """The process is kept between jobs, with its kernels loaded, and ends when this one does."""

    def __init__(self) -> None:
        self.busy = False
        self._process: subprocess.Popen[bytes] | None = None
        self._news: queue.Queue[tuple[Any, ...]] = queue.Queue()
        self._asked_to_stop: float | None = None

    def start(self, job: Job) -> None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            command = [sys.executable, "-P", "-c", "from vrp_core.planner.jobs import main; main()"]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            self._news = queue.Queue()
            listening = self._process.stdout, self._news
            threading.Thread(target=_listen, args=listening, daemon=True).start()
        self.busy, self._asked_to_stop = True, None
        self._send(job)

    def stop(self) -> None:
        if self.busy and self._asked_to_stop is None:
            self._asked_to_stop = time.monotonic()
            self._send("stop")

    def news(self) -> list[tuple[Any, ...]]:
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
            assert self._process.stdin is not None
            with suppress(OSError):
                self._process.stdin.close()
        self._process, self.busy = None, False

    def _send(self, order: Job | str) -> None:
        pipe = self._process.stdin if self._process else None
        assert pipe is not None
        with suppress(OSError):  # if it has gone, `news` says so
            pipe.write(pickle.dumps(order))
            pipe.flush()


def _listen(pipe: IO[bytes], news: queue.Queue[tuple[Any, ...]]) -> None:
    with pipe, suppress(EOFError, pickle.UnpicklingError):
        while True:
            news.put(pickle.load(pipe))
    news.put(("gone",))
