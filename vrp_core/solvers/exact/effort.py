"""What a proof may spend."""

import math
import threading
from dataclasses import dataclass, field

from vrp_core.solvers.kernel.compiled import working_time

SLICE = 3_000_000  # steps of a kernel between two looks at the clock


class Halt(Exception):
    """Time is up, Ctrl-C was pressed, or HiGHS failed. The bounds so far still hold."""


class TooMany(Exception):
    """Labels or listed routes have filled the memory that they are given."""


@dataclass(frozen=True)
class Effort:
    deadline: float = math.inf
    nodes: float = math.inf
    rounds: float = math.inf  # of cuts, in the whole tree
    stop: threading.Event = field(default_factory=threading.Event)

    def left(self) -> float:
        return self.deadline - working_time()

    def check(self) -> None:
        if self.stop.is_set() or self.left() <= 0:
            raise Halt
