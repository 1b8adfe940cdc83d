import math
from collections import Counter

import numba
import pytest

from vrp_core import Depot, Problem, Stop, VehicleType
from vrp_core.solvers.draft import Tour
from vrp_core.solvers.features import features
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.arrays.instance import build_instance
from vrp_core.solvers.ruin_recreate.course.worker import adopt, new_worker
from vrp_core.solvers.ruin_recreate.iteration.prices import Care
from vrp_core.solvers.ruin_recreate.iteration.queueing import note_price, queue_removed
from vrp_core.solvers.ruin_recreate.iteration.shortlist import forget_nearby
from vrp_core.solvers.ruin_recreate.iteration.slots import cheapest_slot

FAR, NEAR, ON_THE_WAY = 1, 2, 3


@pytest.fixture
def worker():
    """A route of 200 to the far stop, one of 26 to the near one, and the third stop on neither."""
    stops = [Stop("far", 1, x=100, y=0), Stop("near", 1, x=12, y=5), Stop("way", 1, x=12, y=0)]
    problem = Problem([Depot("D", x=0, y=0)], stops, [VehicleType(10)])
    worker = new_worker(problem, *build_instance(problem, features(problem)), [], generator(0))
    worker = worker._replace(order=worker.order[worker.order != ON_THE_WAY])
    adopt(worker, [Tour(worker.bases[0], [[stop]]) for stop in (FAR, NEAR)])
    return worker


@numba.njit
def slot_with(instance, search, thrift):
    forget_nearby(search)
    care = Care(blink=0.0, far=True, overload=0.0, thrift=thrift, sure=False)
    return cheapest_slot(instance, None, search, ON_THE_WAY, math.inf, care)


# The detours are 0 and 4, and the rents 20 and 2.6, so the choice turns at 4 / 17.4 = 0.23.
@pytest.mark.parametrize(("thrift", "beside", "detour"), [(0.22, FAR, 0), (0.24, NEAR, 4)])
def test_rent_sways_the_choice_of_a_slot_but_not_its_price(worker, thrift, beside, detour):
    slot = slot_with(worker.instance, worker.search, thrift)
    assert (slot.row, slot.price) == (worker.search.route_of[beside], detour)


def test_stops_that_have_been_dear_mostly_go_back_first(worker):
    @numba.njit
    def queue_after(instance, search, prices):
        for turn, price in enumerate(prices):
            search.removed[turn] = turn + 1
            note_price(instance, search, turn + 1, price)
        search.status[0].removed = len(prices)
        queue_removed(instance, None, search)
        return search.queue[0], search.queue[1], search.queue[2]

    prices = 0.1, 10.0, 1.0
    queues = Counter(queue_after(worker.instance, worker.search, prices) for _ in range(1_000))
    assert 600 < queues[NEAR, ON_THE_WAY, FAR] < 750  # three in five, and a sixth of the shuffles
    assert len(queues) == 6
