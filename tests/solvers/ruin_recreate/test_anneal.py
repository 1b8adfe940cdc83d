import numpy as np
import pytest

from tests.support.problems import anything
from vrp_core import check
from vrp_core.solvers.draft import Draft
from vrp_core.solvers.features import features
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.arrays.instance import build_instance
from vrp_core.solvers.ruin_recreate.course.worker import new_worker, parts_of
from vrp_core.solvers.workload import prepare, to_plan


@pytest.mark.parametrize("seed", range(60))
def test_the_running_totals_equal_the_evaluators(seed):
    work = prepare(anything(seed, stops=25, timed=seed % 3 > 0))
    worker = new_worker(
        work.problem, *build_instance(work.problem, features(work.problem)), [], generator(seed)
    )
    search, status = worker.search, worker.search.status[0]
    status["temperature"], status["cooling"] = 5.0, 1.0
    wanted = sum(stop.priority for stop in work.problem.stops)

    for _ in range(10):
        worker.iterate(100)
        tours = [part.tour for part in parts_of(worker, search.current)]
        report = check(work.original, to_plan(work, Draft(tours)))
        assert report.violations == ()
        assert status["cost"] == pytest.approx(report.cost, rel=1e-6)
        assert wanted - status["lost_priority"] == pytest.approx(report.served_priority)
        assert np.array_equal(search.trial.info, search.current.info)
