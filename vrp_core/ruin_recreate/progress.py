"""Telling how a search is going: a bar, a caller's watcher, and the plan's trace."""

from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from vrp_core.draft import Run
from vrp_core.plan import Step
from vrp_core.ruin_recreate.budget import Budget
from vrp_core.ruin_recreate.worker import Worker, rows_in_use, score

TRACE_STEP = 0.01  # the least share of the budget between two lines of the trace


@contextmanager
def reporting(run: Run, workers: list[Worker], budgets: list[Budget]) -> Iterator[list[Step]]:
    """Yields the trace, which notes the best plan whenever it has changed."""
    layout = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}"
    bar = tqdm(total=1.0, bar_format=layout, leave=False, delay=0.3, disable=not run.progress)
    trace: list[Step] = []
    due = 0.0

    def note(move: str) -> None:
        leader = min(workers, key=score)
        cost, done = score(leader)[1], sum(budget.done for budget in budgets)
        if move != "ruin and recreate" or cost != trace[-1].cost:
            trace.append(Step(done, move, cost, len(rows_in_use(leader.search.best))))

    def show(spent: float) -> None:
        nonlocal due
        if spent >= due:
            due = spent + TRACE_STEP
            note("ruin and recreate")
            bar.set_postfix_str(f"cost {trace[-1].cost:,.1f}", refresh=False)
            bar.update(max(spent - bar.n, 0.0))
            if run.watch:
                run.watch(spent, trace[-1])

    note("first plan")
    budgets[0].on_slice = show
    with bar:
        yield trace
    note("last plan")
