"""Spending a budget of time or iterations in slices, between which Python is in control."""

import math
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from vrp_core.solvers.kernel.compiled import working_time

SLICE_SECONDS = 0.02
SLICES_PER_STAGE = 2  # at least, so that a short stage still cools in step with the clock


@dataclass
class Budget:
    """One worker's account: exactly one of `deadline` and `iterations` is set."""

    deadline: float | None
    iterations: int | None
    stop: threading.Event
    patience: float = math.inf  # iterations without gain, after which no round starts
    on_slice: Callable[[float], None] = lambda _: None  # gets the share that is spent
    began: float = field(default_factory=working_time)
    done: int = 0
    speed: float = 0.0  # iterations a second, of late

    def spent(self) -> float:
        """The share that is gone, from 0 to 1."""
        if self.stop.is_set():
            return 1.0
        if self.deadline is None:
            return self.done / self.iterations if self.iterations else 1.0
        now = working_time()
        return 1.0 if now >= self.deadline else (now - self.began) / (self.deadline - self.began)

    def iterations_until(self, share: float) -> float:
        """Exact for a budget of iterations, and an estimate for one of time."""
        if self.deadline is None:
            return round(share * (self.iterations or 0)) - self.done
        return (share - self.spent()) * (self.deadline - self.began) * self.speed

    def has_left(self, share: float) -> bool:
        """Before that share is gone."""
        return self.spent() < share and (share >= 1 or self.iterations_until(share) >= 1)

    def after(self, iterations: float, at_most: float) -> float:
        """The share that will be gone after about so many more."""
        spent, left = self.spent(), max(self.iterations_until(at_most), 1)
        return spent + (at_most - spent) * iterations / left if iterations < left else at_most

    def slices(self, until: float, most: float = math.inf) -> Iterator[int]:
        """Yield iteration counts until that share of the budget is gone, or `most` are done."""
        longest, end = SLICE_SECONDS, self.done + most
        if self.deadline is None:
            end = min(end, self.done + self.iterations_until(until))
        else:
            stage = (until - self.spent()) * (self.deadline - self.began)
            longest = min(longest, stage / SLICES_PER_STAGE)
        while self.done < end and self.spent() < (until if self.deadline else 1.0):
            wanted = min(self.speed * longest, self.iterations_until(until))
            count = int(min(max(wanted, 16), end - self.done))
            started = working_time()
            yield count
            # Speed may at most quadruple, in case a slice happened to be all easy iterations.
            measured = count / max(working_time() - started, 1e-6)
            weight = count / (count + self.speed * SLICE_SECONDS / 4)  # a brief one tells little
            self.speed += weight * (min(measured, 4 * self.speed or measured) - self.speed)
            self.done += count
            self.on_slice(self.spent())
