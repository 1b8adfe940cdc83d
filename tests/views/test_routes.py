from itertools import combinations

import pytest

from tests.support.problems import from_matrix, kite
from vrp_core import InputError, VehicleType, plot, solve
from vrp_core.study.datasets import augerat


def drawn(ax):
    return [line.get_xydata().tolist() for line in ax.lines]


def test_each_trip_is_drawn_from_the_depot_and_back_and_the_unserved_are_marked():
    ax = plot(solve(kite(changes={"d": {"demand": 99}}), "savings"), labels=True)
    assert [[0, 0], [4, 0], [4, 3], [0, 0]] in drawn(ax)
    assert [line.get_xydata().tolist() for line in ax.lines if line.get_label() == "unserved"] == [
        [[-4, 3]]
    ]
    assert {"a", "b", "c", "d", "D"} <= {text.get_text() for text in ax.texts}


def test_a_route_that_does_not_return_is_drawn_open():
    assert [[0, 0], [4, 0], [4, 3]] in drawn(plot(solve(kite([VehicleType(10, returns=False)]))))


def test_a_problem_without_coordinates_cannot_be_drawn():
    with pytest.raises(InputError, match="needs coordinates"):
        plot(solve(from_matrix([[0, 1], [1, 0]], [1], [VehicleType(1)])))


@pytest.mark.parametrize("method", ["savings", "sweep+ga", "fisher-jaikumar+ga"])
def test_no_label_covers_another_where_stops_almost_coincide(method):
    ax = plot(solve(augerat(["A-n33-k5"])["A-n33-k5"], method), labels=True)
    ax.figure.draw_without_rendering()
    boxes = [text.get_bbox_patch().get_window_extent() for text in ax.texts if text.get_text()]
    assert len(boxes) == 33
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
