"""A peer's run in a process of its own, so that it can be killed if it ignores its limit."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from vrp_core.problem import Depot, Problem, Stop, VehicleType
from vrp_core.solvers.draft import Draft
from vrp_core.solvers.kernel.compiled import working_time
from vrp_core.study.benchmark.peers import PEERS
from vrp_core.study.benchmark.peers.translation import NotApplicable

START_UP = 120.0  # seconds at most, for the imports and the warm-up
_CHILD = f"import sys; from {__name__} import serve; serve(sys.argv[1])"


def hard_limit(seconds: float) -> float:
    return 2 * seconds + 30


def run_apart(
    peer: str, problem: Problem, seconds: float, seed: int, kill_after: float
) -> tuple[Draft, float]:
    """Its draft, and the seconds that it took once warmed up."""
    with tempfile.TemporaryDirectory() as folder:
        job, answer, output = (Path(folder) / name for name in ("job", "answer", "output"))
        job.write_bytes(pickle.dumps((peer, problem, seconds, seed, kill_after)))
        with output.open("wb") as sink:
            child = subprocess.Popen(
                [sys.executable, "-P", "-c", _CHILD, folder],
                stdin=subprocess.DEVNULL, stdout=sink, stderr=sink, start_new_session=True,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            )  # fmt: skip
        try:
            status = child.wait(START_UP + kill_after)
        except subprocess.TimeoutExpired:
            status = None
        finally:
            _end(child)
        if status is None or (sys.platform != "win32" and status == -signal.SIGALRM):
            raise TimeoutError(f"killed after {kill_after:g} s")
        if status != 0:
            last = output.read_text(errors="replace").strip().rpartition("\n")[2]
            raise ChildProcessError(last or f"its process ended with status {status}")
        result: tuple[Draft, float] | NotApplicable = pickle.loads(answer.read_bytes())
    if isinstance(result, NotApplicable):
        raise result
    return result


def _end(child: subprocess.Popen[bytes]) -> None:
    """With whatever it started, such as Java."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.wait()


def serve(folder: str) -> None:
    """The child's side."""
    peer, problem, seconds, seed, kill_after = pickle.loads((Path(folder) / "job").read_bytes())
    if peer != "ailsii":  # which starts Java anew each time
        stops = [Stop(str(n), 1, x=n, y=n % 2) for n in range(1, 9)]
        vehicle = VehicleType(8, count=1) if peer == "elkai" else VehicleType(3)
        PEERS[peer](Problem([Depot("0", x=0, y=0)], stops, [vehicle]), 0.01, 0)
    if sys.platform != "win32":
        # With no handler, the alarm ends even compiled code, and even if the parent is gone.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, kill_after)
    began = working_time()
    result: tuple[Draft, float] | NotApplicable
    try:
        result = PEERS[peer](problem, seconds, seed), working_time() - began
    except NotApplicable as refusal:
        result = refusal
    (Path(folder) / "answer").write_bytes(pickle.dumps(result))
