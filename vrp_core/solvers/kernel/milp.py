"""A small front for HiGHS: variables are arrays of column numbers, and a row is one call.

HiGHS keeps a pool of workers for the thread that first runs it, and refuses any later run there
that asks for another number. So each of our runs has a new thread, and neither meets a user's own
runs nor spoils them. The caller's thread stays free to take a Ctrl-C.
"""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np
from highspy import HighsModelStatus as Status
from numpy.typing import ArrayLike

from vrp_core.errors import log
from vrp_core.solvers.kernel.compiled import Array

TOLERANCE = 1e-9  # for models whose rows are scaled to about one
PIVOTS_AT_A_TIME, MOST_PIVOTS = 2_000, 200_000
INFEASIBLE = Status.kInfeasible, Status.kUnboundedOrInfeasible  # every variable has bounds
CUT_SHORT = Status.kTimeLimit, Status.kIterationLimit, Status.kSolutionLimit, Status.kInterrupt


class Result(NamedTuple):
    values: Array | None
    bound: float  # on the objective; minus infinity if there is none yet
    proven: bool
    failed: bool = False  # HiGHS did not do the work, so no values does not mean no solution


class Model:
    """A minimisation. Once HiGHS has refused a part of it, every solve fails."""

    def __init__(self, **options: Any) -> None:
        self.highs = highspy.Highs()
        self.whole = np.zeros(0, np.int32)
        self.refused = ""
        exactly = {"mip_rel_gap": 0.0, "mip_abs_gap": 1e-9, "mip_feasibility_tolerance": TOLERANCE}
        for name, value in {"output_flag": False, "threads": 1, **exactly, **options}.items():
            self._check(f"the option {name}", self.highs.setOptionValue(name, value))

    def variables(self, cost: Array, whole: bool = False) -> Array:
        """Variables from 0 to 1, in the shape of `cost`."""
        first, size = self.highs.getNumCol(), cost.size
        columns = np.arange(first, first + size, dtype=np.int32)
        self._check("a variable", self.highs.addVars(size, np.zeros(size), np.ones(size)))
        self.set_costs(columns, cost)
        if whole:
            self.whole = np.append(self.whole, columns)
        return columns.reshape(cost.shape)

    def set_costs(self, columns: Array, cost: Array) -> None:
        costs = cost.ravel().astype(float)
        self._check("a cost", self.highs.changeColsCost(columns.size, columns.ravel(), costs))

    def fix_at_zero(self, columns: Array) -> None:
        zeros = np.zeros(len(columns))
        self._check("a bound", self.highs.changeColsBounds(len(columns), columns, zeros, zeros))

    def reduced_costs(self, columns: Array) -> Array:
        """After a relaxed solve."""
        costs: Array = np.array(self.highs.getSolution().col_dual)[columns]
        return costs

    def require(
        self, columns: Array, weights: ArrayLike, at_least: float = -np.inf, at_most: float = np.inf
    ) -> None:
        values = np.broadcast_to(np.asarray(weights, float), columns.shape).ravel()
        row = columns.size, columns.ravel().astype(np.int32), values
        self._check("a row", self.highs.addRow(at_least, at_most, *row))

    def solve(
        self,
        seconds: float = np.inf,
        *,
        relaxed: bool = False,
        start: Array | None = None,
        stop: threading.Event | None = None,
    ) -> Result:
        """`start` has a value for each whole variable. `relaxed` solves the linear programme."""
        highs, types = self.highs, highspy.HighsVarType
        kinds = np.full(len(self.whole), types.kContinuous if relaxed else types.kInteger)
        self._check("a type", highs.changeColsIntegrality(len(self.whole), self.whole, kinds))
        # A linear solve measures its limit from the model's first run, and a mixed one does not.
        limit = max(seconds, 0.0) + relaxed * highs.getRunTime()
        self._check("the time limit", highs.setOptionValue("time_limit", limit))
        if start is not None:  # only a hint: if it is refused, the model is as sound as before
            highs.setSolution(len(self.whole), self.whole, start.astype(float))
        if self.refused:
            return _failure(f"it refused {self.refused}")

        ran, status = _run(highs, stop), highs.getModelStatus()
        if not ran or status not in (Status.kOptimal, *INFEASIBLE, *CUT_SHORT):
            return _failure(f"its status is '{highs.modelStatusToString(status)}'")
        info, proven = highs.getInfo(), status == Status.kOptimal
        found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        values = np.array(highs.getSolution().col_value) if found else None
        if relaxed:
            return Result(values, info.objective_function_value if proven else -np.inf, proven)
        return Result(values, -np.inf if status in INFEASIBLE else info.mip_dual_bound, proven)

    def _check(self, part: str, status: Any) -> None:
        if status == highspy.HighsStatus.kError:
            self.refused = self.refused or part


class Answer(NamedTuple):
    objective: float
    values: Array
    reduced_costs: Array
    duals: Array


class LinearProgramme:
    """A minimisation over columns from zero up, which grows and is solved again and again."""

    def __init__(self) -> None:
        self.highs = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "presolve": "off"}
        for name, value in (options | {"simplex_iteration_limit": PIVOTS_AT_A_TIME}).items():
            self.highs.setOptionValue(name, value)
        self.still_feasible = False  # whether the last solution is, so that primal simplex suits

    def add_columns(self, entries: Array, costs: Array) -> None:
        """`entries` has a row for each new column."""
        size = len(costs)
        self.highs.addCols(size, costs, np.zeros(size), np.full(size, np.inf), *_sparse(entries))

    def add_rows(self, entries: Array, senses: Array, limits: Array) -> None:
        """A sense is 1 for at least, -1 for at most, and 0 for exactly."""
        low, high = np.where(senses < 0, -np.inf, limits), np.where(senses > 0, np.inf, limits)
        self.highs.addRows(len(limits), low, high, *_sparse(entries))
        self.still_feasible = False

    def change_columns(self, columns: Array, costs: Array, most: float) -> None:
        size, columns = len(columns), columns.astype(np.int32)
        self.highs.changeColsCost(size, columns, costs)
        self.highs.changeColsBounds(size, columns, np.zeros(size), np.full(size, most))

    def drop_columns(self, columns: Array) -> None:
        self.highs.deleteCols(len(columns), columns.astype(np.int32))

    def drop_rows(self, rows: Array) -> None:
        self.highs.deleteRows(len(rows), rows.astype(np.int32))

    def basis(self) -> Any:
        return self.highs.getBasis()

    def start_from(self, basis: Any) -> None:
        if basis is not None:
            self.highs.setBasis(basis)

    def solve(self, go_on: Callable[[], None]) -> Answer | None:
        """`go_on` is called now and then, and may raise. None means that HiGHS failed twice."""
        highs = self.highs
        for primal in self.still_feasible, False:
            highs.setOptionValue("simplex_strategy", 4 if primal else 1)
            for _ in range(MOST_PIVOTS // PIVOTS_AT_A_TIME):
                go_on()
                ran = _run(highs, None, interruptible=False)
                if not ran or highs.getModelStatus() != Status.kIterationLimit:
                    break
            status = highs.getModelStatus()
            if ran and status == Status.kOptimal:
                found, self.still_feasible = highs.getSolution(), True
                parts = found.col_value, found.col_dual, found.row_dual
                return Answer(highs.getObjectiveValue(), *map(np.array, parts))
            highs.clearSolver()
        _failure(f"its status is '{highs.modelStatusToString(status)}'")
        return None


def _sparse(entries: Array) -> tuple[int, Array, Array, Array]:
    lines, places = np.nonzero(entries)
    starts = np.searchsorted(lines, np.arange(len(entries))).astype(np.int32)
    return len(places), starts, places.astype(np.int32), entries[lines, places]


def _failure(cause: str) -> Result:
    log.warning("Warning: HiGHS gave no answer to a model; %s.", cause)
    return Result(None, -np.inf, proven=False, failed=True)


def _run(highs: Any, stop: threading.Event | None, interruptible: bool = True) -> bool:
    """Whether it ran. highspy's `startSolve` will not do, since all models share its one lock."""
    statuses, done, abandoned = [], threading.Event(), threading.Event()
    checks = [highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt] * interruptible

    def ask_to_go_on(event: Any) -> None:
        event.interrupt(abandoned.is_set() or (stop is not None and stop.is_set()))

    def work() -> None:
        try:
            statuses.append(highs.run())
            highs.resetThreadScheduler(False)  # or the thread's end can hang on Windows
        finally:
            done.set()

    for check in checks:
        check.subscribe(ask_to_go_on)
    threading.Thread(target=work, daemon=True).start()
    try:
        while not done.wait(0.05):  # in slices, since Windows cannot interrupt a wait
            pass
    finally:
        abandoned.set()
        done.wait()
        for check in checks:
            check.unsubscribe(ask_to_go_on)
    return bool(statuses) and statuses[0] != highspy.HighsStatus.kError
