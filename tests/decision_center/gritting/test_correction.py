import math
from random import Random
from statistics import fmean, pstdev

import pytest

from decision_center.gritting.correction import Corrector

OFFSETS = (-20, -10, 0, 10, 20)
IN_STEP = [(100 + offset, 150 + offset, 200 + offset) for offset in OFFSETS]


def shifts(members, now, observed, issued=0, before=None):
    points = range(len(members[0]))
    return Corrector(members, points, issued, before or {}).at(now, observed).shifts


def test_members_that_move_in_step_all_agree_once_the_first_point_is_reached():
    assert shifts(IN_STEP, 107, {0: 107}) == pytest.approx([27, 17, 7, -3, -13])


def test_points_that_have_nothing_to_do_with_each_other_barely_move():
    draw = Random(1)
    members = [[draw.gauss(100 * point, 10) for point in range(1, 21)] for _ in range(50)]
    assert max(map(abs, shifts(members, 120, {0: 120}))) < 2


def test_while_nothing_comes_the_members_move_later_and_closer_and_keep_their_order():
    assert shifts(IN_STEP, 20, {}) == [0] * 5
    first = [100 + sum(each) for each in zip(OFFSETS, shifts(IN_STEP, 100, {}), strict=True)]
    assert first[0] > 100
    assert first == sorted(first)
    assert pstdev(first) < pstdev(OFFSETS)


def test_weather_far_outside_the_members_moves_them_by_three_deviations_at_most():
    assert fmean(shifts(IN_STEP, 1, {0: 1})) == pytest.approx(-3 * pstdev(OFFSETS))


def test_an_issue_that_speaks_of_the_next_frost_is_not_moved_by_the_last():
    members = [(*member, member[2] + 5) for member in IN_STEP]
    assert shifts(members, 30, {0: 10}, issued=30, before={0: 10}) == [0] * 5


def test_a_member_that_never_comes_stays_as_it_is():
    moved = shifts([*IN_STEP, (None, None, None)], 107, {0: 107})
    assert moved == pytest.approx([27, 17, 7, -3, -13, 0])


@pytest.mark.parametrize("members", [IN_STEP[:4], [m[:2] for m in IN_STEP], [IN_STEP[0]] * 5])
def test_too_few_members_or_points_or_no_spread_give_no_correction(members):
    corrector = Corrector(members, range(len(members[0])), 0, {})
    assert corrector.at(107, {0: 107}) == ([0] * len(members), math.inf)
