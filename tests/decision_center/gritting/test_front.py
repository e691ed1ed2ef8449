import pytest

from decision_center.gritting.front import Forecast, Front, along


def test_headings_are_clockwise_from_north():
    assert [along(heading, 3, 4) for heading in (0, 90, 180)] == pytest.approx([4, 3, -4])


def test_a_report_moves_only_the_arrivals_that_are_still_to_come():
    front = Front(Forecast(position=0, speed=1, midpoints={"behind": -2, "near": 2, "far": 6}))
    assert front.arrival("far") == 6
    front.report(3, 0.5)
    assert [front.arrival(street) for street in ("behind", "near", "far")] == [-2, 2, 9]
    assert front.passes_all() == 9
    assert front.arrival("unplaced") is None
