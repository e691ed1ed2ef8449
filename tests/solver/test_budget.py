import math
from threading import Event

import pytest

from solver.budget import Allowance, Budget, Stopwatch


class Stopped(Stopwatch):
    seconds = 0.0


def test_the_wanted_steps_are_the_allowance_when_nothing_limits_them():
    allowance = Allowance(Stopped(Budget()), 1000)
    assert [allowance.share(taken) for taken in (0, 250, 1000, 1200)] == [0, 0.25, 1, 1]
    assert (allowance.expected(250), allowance.left(250)) == (1000, 750)


def test_it_keeps_clear_of_a_limit_in_steps():
    assert Allowance(Stopped(Budget(steps=500)), 1000).steps == 450
    assert Allowance(Stopped(Budget(steps=500)), 1000, usable=0.8, spent=100).steps == 320


@pytest.mark.parametrize(("effort", "ends"), [(math.inf, 9.95), (1, 7)])
def test_a_time_limit_is_nearly_all_used_but_a_frozen_window_is_not(effort, ends):
    watch = Stopped(Budget(effort=effort, seconds=10))
    allowance = Allowance(watch, math.inf)
    watch.seconds = ends / 2
    assert (allowance.share(300), allowance.expected(300)) == pytest.approx((0.5, 600))


def test_a_cancel_spends_it_all():
    cancel = Event()
    allowance = Allowance(Stopped(Budget(cancel=cancel)), 1000)
    cancel.set()
    assert allowance.share(0) == 1
