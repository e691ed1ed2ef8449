"""Holding the building of plans to a budget."""

from collections.abc import Callable

import numpy as np

from solver.gritting.encode.problem import METER, Desk
from solver.jit.kernels import Array
from solver.jit.stopwatch import Stopwatch
from solver.rescue.problem import Plan


def new_meter() -> Array:
    meter = np.zeros(1, METER)
    meter["limit"] = np.iinfo(np.int64).max
    return meter


def supervise(watch: Stopwatch, meter: Array, work: Callable[[], list[Plan]]) -> list[Plan] | None:
    """None if the work was stopped, because its plans then leave people out."""
    plans = watch.supervise(work, Desk(None, None, None, meter))
    return None if meter["steps"][0] > meter["limit"][0] else plans
