"""Cool a first plan several times over, where that beats one slow cooling.

A cooling settles early on which route visits each district, and when, and not always well.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.search.segments import coolings
from solver.gritting.search.segments.coolings import Cooling
from solver.gritting.search.segments.draft import has_windows
from solver.gritting.search.segments.runner import Runner

AMPLE = 130
"""Steps a street, for each street. With more, several short coolings beat one slow one."""
SHORT_COOLING, FEWEST_COOLINGS, MOST_COOLINGS = 25_000, 6, 100
"""The steps a street for each of those coolings, and the bounds on their number."""
FRESH, RIVALS = 0.33, 2
"""The share of them that begin at the start, and how many of their plans the others go on from."""
QUICK_COOLING, QUICK_SHARE, SLOW_COOLINGS = 20_000, 0.6, 4
"""Where only the hours bind: the steps a street for each fresh cooling, the share of the work for
all of those, and how many reheats follow."""


class Series(NamedTuple):
    fresh: Sequence[Cooling]
    """The coolings that begin at the start."""
    reheat: Cooling
    reheats: int
    length: float = 1.0
    """Of a reheat, against a fresh cooling."""


def series_for(runner: Runner) -> Series | None:
    """The coolings for the rest of the allowance, unless there is time for only one."""
    streets = runner.encoded.streets
    left = runner.expected * (1 - runner.share) / streets
    quick = min(int(QUICK_SHARE * left / QUICK_COOLING), MOST_COOLINGS)
    if quick >= RIVALS and _only_hours_bind(runner.encoded):
        length = quick * (1 / QUICK_SHARE - 1) / SLOW_COOLINGS
        return Series([coolings.IN_HOURS] * quick, coolings.REHEAT_IN_HOURS, SLOW_COOLINGS, length)
    if left <= AMPLE * streets:
        return None
    count = min(max(int(left / SHORT_COOLING), FEWEST_COOLINGS), MOST_COOLINGS)
    fresh = [(coolings.AFRESH, coolings.PUNCTUAL)[i % 2] for i in range(math.ceil(FRESH * count))]
    return Series(fresh, coolings.REHEAT, count - len(fresh))


def cool_often(runner: Runner, routes: Routes, series: Series, free_from: float) -> None:
    """Cool the start several times, and then heat and cool the best few plans again, in turn."""
    plans, lengths = [runner.best], [1.0] * len(series.fresh) + [series.length] * series.reheats
    for index, length in enumerate(lengths):
        if runner.share == 1:
            return
        until = runner.share + (1 - runner.share) / (sum(lengths[index:]) / length)
        if index < len(series.fresh):
            plans.append(
                runner.cool(runner.annealer(routes), series.fresh[index], until, free_from)
            )
        else:
            plans.sort(key=lambda plan: plan.rank)
            turn = index % math.ceil(RIVALS * (len(lengths) - index) / series.reheats)
            again = runner.cool(
                runner.annealer(plans[turn].routes), series.reheat, until, free_from
            )
            plans[turn] = min(plans[turn], again, key=lambda plan: plan.rank)


def _only_hours_bind(encoded: Encoded) -> bool:
    """Whether the vehicles have a deadline or a shift, and the streets have no windows."""
    depot, problems = len(encoded.ways), [view.problem for view in encoded.views]
    if has_windows(encoded.problem):
        return False
    return any(min(p.tasks["closes"][depot], p.rules["shift"][0]) < math.inf for p in problems)
