import pytest

from stormroute.kinds.rescue.measures import dynamism, qdi


@pytest.mark.parametrize(
    ("releases", "expected"),
    [
        ([5] * 10, 0),
        (range(1, 11), 1),
        ([0.5, 1.2, 2.9, 3.3, 4.2, 5.1, 6.9, 7.3, 8.5, 9.9], 0.80432),
        ([0.5, 0.7, 0.9, 3.3, 3.6, 4.1, 7.9, 8.3, 8.5, 9.9], 0.45845),
    ],
)
def test_dynamism_over_a_horizon_of_ten(releases, expected):
    assert dynamism([0, 0, *releases], 10) == pytest.approx(expected, abs=5e-6)


def test_one_call_has_no_dynamism():
    assert dynamism([0, 7]) is None


@pytest.mark.parametrize(
    ("people", "expected"),
    [([3, 3, 3], 1), ([1, 1, 7], 0), ([1, 3, 5], 0.5), ([1, 1], 1), ([6], 1)],
)
def test_qdi(people, expected):
    assert qdi(people) == expected
