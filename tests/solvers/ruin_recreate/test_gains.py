import numpy as np
import pytest

from vrp_core import Depot, Problem, Stop, VehicleType
from vrp_core.solvers.draft import Tour
from vrp_core.solvers.features import features
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.arrays.instance import build_instance
from vrp_core.solvers.ruin_recreate.course.gains import gain_from
from vrp_core.solvers.ruin_recreate.course.regions import region_of
from vrp_core.solvers.ruin_recreate.course.worker import adopt, fellow, new_worker, rows_in_use

# On a line: heavy stops at 1 and 2, light ones at 10 and 11, and the same twice as far to the west.
PLACES = [1, 2, 10, 11, -2, -4, -20, -22]
EAST_IN_TWO, EAST_IN_THREE = [[1, 3], [2, 4]], [[1], [2], [3, 4]]  # 42 and 28 long
WEST_IN_TWO, WEST_IN_THREE = [[5, 7], [6, 8]], [[5], [6], [7, 8]]  # 84 and 56


def gain(before, after, vehicles):
    stops = [Stop(str(x), 2 if abs(x) < 10 else 1, x=x, y=0) for x in PLACES]
    problem = Problem([Depot("D", x=0, y=0)], stops, [VehicleType(3, count=vehicles)])
    whole = new_worker(problem, *build_instance(problem, features(problem)), [], generator(0))
    adopt(whole, [Tour(whole.bases[0], [trip]) for trip in before])
    region = region_of(whole, fellow(whole, generator(1)), rows_in_use(whole.search.current), 0, 1)
    adopt(region, [Tour(whole.bases[0], [trip]) for trip in after])
    return gain_from(whole, region, region.search.current)


def test_the_better_half_of_a_dearer_plan_is_taken():
    found = gain(EAST_IN_TWO + WEST_IN_THREE, EAST_IN_THREE + WEST_IN_TWO, vehicles=6)
    assert found.amount == pytest.approx(42 - 28)
    assert len(found.old) == 2
    assert sorted(np.round(found.routes.info["cost"][found.new])) == [2, 4, 22]


def test_it_is_left_if_it_needs_the_vehicle_that_the_other_half_freed():
    assert gain(EAST_IN_TWO + WEST_IN_THREE, EAST_IN_THREE + WEST_IN_TWO, vehicles=5) is None


def test_a_plan_that_is_nowhere_better_offers_nothing():
    assert gain(EAST_IN_THREE + WEST_IN_THREE, EAST_IN_THREE + WEST_IN_TWO, vehicles=6) is None
