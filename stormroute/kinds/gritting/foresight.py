"""How a night's treatment compares with its real weather: what came first, and what was in vain.

Where the weather is still uncertain, each figure is the one to expect over its members.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from decision_center.gritting.outlook import Outlook
from decision_center.gritting.pricing import Charge, Legs
from decision_center.gritting.punctuality import TOLERANCE
from solver.gritting.town import Town

_Samples = list[tuple[float, float]]
"""Values, each with its chance."""


class Leads(NamedTuple):
    """How long before their onsets some streets were treated. It is negative if after."""

    streets: float = 0.0
    """Those that were both treated and reached. With none, the others are None."""
    least: float | None = None
    median: float | None = None
    most: float | None = None


class Foresight(NamedTuple):
    treated: dict[str, float]
    """When each street was treated: the start of the last pass of its first round."""
    reached: float
    """The streets that the weather reaches."""
    reached_untreated: float
    """Those of them that it reaches before they are treated, or that never are."""
    wasted_passes: float
    """The passes on streets that it never reaches."""
    wasted_salt: float
    lead: Leads
    leads: dict[str | None, Leads]
    """For each of the town's priorities, and then None if some street to serve has none."""


def foresight(
    town: Town,
    routes: Legs,
    charges: Mapping[str, Sequence[Charge]],
    outlook: Outlook,
) -> Foresight:
    """Of the legs that were driven."""
    starts: defaultdict[str, list[tuple[int, float]]] = defaultdict(list)
    for vehicle, legs in routes.items():
        for leg, charge in zip(legs, charges[vehicle], strict=True):
            if leg.served:
                starts[leg.street].append((charge.round, leg.start))
    treated: dict[str, float] = {}
    leads: dict[str | None, _Samples] = {each.id: [] for each in town.priorities}
    reached, untreated, passes, salt = [], [], [], []
    for street in town.streets:
        if not (service := street.service):
            continue
        own, made = leads.setdefault(service.priority, []), starts[street.id]
        needed = sum(not due.round for due in town.passes(street))
        first = sorted(start for number, start in made if not number)[:needed]
        if first and len(first) == needed:
            treated[street.id] = first[-1]
        mean, done = outlook.onset(street.id) or 0.0, treated.get(street.id, math.inf)
        onsets = [(mean + shift, chance) for shift, chance in outlook.spread(street.id)]
        reached += [chance for _, chance in onsets]
        untreated += [chance for onset, chance in onsets if onset < done - TOLERANCE]
        if street.id in treated:
            own += [(_rounded(onset - done), chance) for onset, chance in onsets]
        passes.append(len(made) * (1 - outlook.chance_of(street.id)))
        salt.append(passes[-1] * service.demand)
    return Foresight(
        treated,
        _total(reached),
        _total(untreated),
        _total(passes),
        _total(salt),
        _leads([sample for own in leads.values() for sample in own]),
        {priority: _leads(own) for priority, own in leads.items()},
    )


def first_onsets(outlook: Outlook) -> list[float]:
    """When each member first reaches a street, leaving out the members that never do."""
    points = set(outlook.points.values())
    onsets = ((member[point] for point in points) for member in outlook.members)
    firsts = (min((each for each in own if each is not None), default=None) for own in onsets)
    return [first for first in firsts if first is not None]


def _leads(samples: _Samples) -> Leads:
    if not samples:
        return Leads()
    values, chances = zip(*sorted(samples), strict=True)
    sums = list(accumulate(chances))
    # Where the halves meet between two values, the median lies midway.
    low = bisect_left(sums, sums[-1] / 2 - TOLERANCE)
    high = bisect_right(sums, sums[-1] / 2 + TOLERANCE)
    return Leads(_total(chances), values[0], (values[low] + values[high]) / 2, values[-1])


def _rounded(lead: float) -> float:
    return lead if abs(lead) > TOLERANCE else 0.0


def _total(parts: Sequence[float]) -> float:
    """Without the specks that adding up chances leaves."""
    return round(math.fsum(parts), 9)
