import pytest

from vrp_core import Depot, Problem, Stop, VehicleType
from vrp_core.solvers.draft import Tour, bases
from vrp_core.solvers.features import features
from vrp_core.solvers.kernel.rng import generator
from vrp_core.solvers.ruin_recreate.arrays.instance import build_instance
from vrp_core.solvers.ruin_recreate.course.fleets import with_another_fleet, with_one_vehicle_fewer
from vrp_core.solvers.ruin_recreate.course.worker import new_worker, parts_of

VAN, TRUCK = VehicleType(4, name="van", fixed_cost=30), VehicleType(8, name="truck", fixed_cost=50)


def in_vans(fleet, *trips):
    """Orders of 1 at one address, on the first type of the fleet."""
    stops = [Stop(str(node), 1, x=10, y=0) for trip in trips for node in trip]
    problem = Problem([Depot("D", x=0, y=0)], stops, fleet)
    tours = [Tour(bases(problem)[0], [trip]) for trip in trips]
    return new_worker(problem, *build_instance(problem, features(problem)), tours, generator(0))


def loads(worker):
    tours = [part.tour for part in parts_of(worker, worker.search.current)]
    return sorted((tour.base.vehicle.name, len(tour.trips[0])) for tour in tours)


def test_the_lightest_van_gives_way_to_a_truck_although_that_is_dearer():
    worker = in_vans([VAN, TRUCK], [1, 2, 3, 4], [5, 6, 7])
    assert loads(with_another_fleet(worker)) == [("truck", 3), ("van", 4)]
    assert worker.score()[-1] == 2 * (30 + 20)


@pytest.mark.parametrize(
    "fleet", [[VAN], [VehicleType(4, name="van"), VehicleType(8, name="truck")]]
)
def test_one_type_or_no_fixed_cost_needs_no_other_fleet(fleet):
    assert with_another_fleet(in_vans(fleet, [1, 2, 3, 4], [5, 6, 7])) is None


def test_a_vehicle_is_dropped_only_if_the_rest_could_carry_all():
    assert with_one_vehicle_fewer(in_vans([VAN], [1, 2, 3], [4, 5])) is None
    leaner = with_one_vehicle_fewer(in_vans([VAN], [1, 2, 3], [4, 5, 6], [7, 8]))
    assert loads(leaner) == [("van", 4), ("van", 4)]
