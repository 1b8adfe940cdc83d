"""Workers on threads of their own, with a budget each, whom one Ctrl-C stops."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from vrp_core.errors import log
from vrp_core.solvers.draft import Run
from vrp_core.solvers.kernel.interrupts import stop_on_ctrl_c
from vrp_core.solvers.ruin_recreate.course.budget import Budget

MOST_CHECKED_AT_ONCE = 4_000  # stops

Member = TypeVar("Member")
Result = TypeVar("Result")


class Team(NamedTuple):
    budgets: list[Budget]
    threads: Executor

    def together(
        self, stage: Callable[[Member, Budget], Result], workers: Sequence[Member]
    ) -> list[Result]:
        """The first worker runs in this thread, where Ctrl-C arrives."""
        first, *rest = zip(workers, self.budgets, strict=False)
        others = [self.threads.submit(stage, *pair) for pair in rest]
        return [stage(*first), *(other.result() for other in others)]

    @property
    def done(self) -> int:
        return sum(budget.done for budget in self.budgets)

    @property
    def interrupted(self) -> bool:
        return self.budgets[0].stop.is_set()


@contextmanager
def team_for(run: Run, patience: float, stops: int) -> Iterator[Team]:
    def answer() -> None:
        if stops > MOST_CHECKED_AT_ONCE:
            log.warning("The search is stopping. Checking so large a plan takes a moment.")

    with stop_on_ctrl_c(answer) as stop, ThreadPoolExecutor(run.workers) as threads:
        budgets = [Budget(run.deadline, run.iterations, stop, patience) for _ in range(run.workers)]
        try:
            yield Team(budgets, threads)
        except BaseException:
            stop.set()
            raise
