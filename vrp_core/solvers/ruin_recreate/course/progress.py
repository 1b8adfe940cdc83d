"""Telling how a search is going: a bar, a caller's watcher, and the plan's trace."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from tqdm import tqdm

from vrp_core.plan import Step
from vrp_core.solvers.draft import Run, Tour
from vrp_core.solvers.ruin_recreate.course.budget import Budget
from vrp_core.solvers.ruin_recreate.course.cooling import Annealer

TRACE_STEP = 0.01  # the least share of the budget between two lines of the trace


def snapshot(move: str, workers: Sequence[Annealer], budgets: list[Budget]) -> Step:
    leader, done = min(workers, key=lambda worker: worker.score()), sum(b.done for b in budgets)
    return Step(done, move, leader.score()[-1], leader.vehicles())


@contextmanager
def reporting(
    run: Run,
    trace: list[Step],
    workers: Sequence[Annealer],
    budgets: list[Budget],
    tours: Callable[[], Sequence[Tour]],
) -> Iterator[None]:
    """Add the workers' best plan to the trace whenever it has changed, and at the end."""
    layout = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}"
    bar = tqdm(total=1.0, bar_format=layout, leave=False, delay=0.3, disable=not run.progress)
    due = 0.0

    def show(spent: float) -> None:
        nonlocal due
        if spent >= due:
            due = spent + TRACE_STEP
            if (step := snapshot("ruin and recreate", workers, budgets)).cost != trace[-1].cost:
                trace.append(step)
            bar.set_postfix_str(f"cost {step.cost:,.1f}", refresh=False)
            bar.update(max(spent - bar.n, 0.0))
            if run.watch:
                run.watch(spent, trace[-1])
            if run.glimpse:
                run.glimpse(tours)

    budgets[0].on_slice = show
    with bar:
        yield
    trace.append(snapshot("last plan", workers, budgets))
