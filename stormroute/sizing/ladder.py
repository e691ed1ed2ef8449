"""Which sizes of fleet to try, when the user names none.

No choice here depends on the number of workers, so the answer does not either.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from stormroute.kinds.gritting import briefings
from stormroute.kinds.gritting.workload import called_for, night_obstacles
from stormroute.outputs.replay.quantities import amount, duration
from stormroute.scenario import Scenario
from stormroute.sizing.mix import Mix, with_counts
from stormroute.sizing.rows import Row
from stormroute.sizing.trials import reason

_RUNGS = 10
"""The most sizes in the first look. A longer range is sampled, and filled in where it matters."""
_PROBES = 3
"""How many sizes are tried at once in a gap."""


def plain_obstacle(scenario: Scenario) -> str | None:
    """Why its fleet cannot do the work, if that is clear without planning."""
    return next(map(reason, _too_few_hours(scenario)), None) or next(
        map(reason, night_obstacles(scenario)), None
    )


def _too_few_hours(scenario: Scenario) -> Iterator[str]:
    town, have = briefings.town(scenario), 0.0
    for fleet in scenario.fleet.by_type().values():
        until = math.inf if fleet.deadline is None else fleet.deadline - fleet.available
        if (span := min(until, fleet.shift or math.inf)) > 0:
            have += (fleet.vehicles or math.inf) * span / fleet.slowness
    streets = called_for(scenario, reported=False)
    need = math.fsum(street.service_time * len(town.passes(street)) for street in streets)
    if need > have * (1 + 1e-6):
        unit = scenario.seconds_per_unit
        texts = [duration(t * unit) if need * unit > 3600 else amount(t) for t in (need, have)]
        yield "treating alone takes {}, but the trucks' hours allow {}.".format(*texts)


def fewest_possible(scenario: Scenario, mix: Mix, most: int) -> int:
    """The smallest size with no plain obstacle, or `most`."""

    def is_possible(size: int) -> bool:
        return plain_obstacle(with_counts(scenario, mix.counts(size))) is None

    if is_possible(mix.smallest):
        return mix.smallest
    return bisect_left(range(most), True, mix.smallest + 1, key=is_possible)


def rungs(low: int, high: int, own: int | None) -> set[int]:
    """The first sizes to try: those from `low` to `high`, and the scenario's `own`."""
    if own is None:
        return _spread(low, high, _RUNGS)
    return {own, *_spread(low, own if high < own < low + _RUNGS else high, _RUNGS)}


def _spread(low: int, high: int, count: int) -> set[int]:
    """At most `count` sizes, evenly from `low` to `high`."""
    return {low + round((high - low) * step / (count - 1)) for step in range(count)}


def gaps(rows: Sequence[Row], recommended: Row | None) -> set[int]:
    """Sizes not yet tried: just below the first that can do the work, and around the best."""
    sizes: set[int] = set()
    for before, row in pairwise(rows):
        if row is recommended or (row.night and not before.night):
            sizes |= _spread(before.size, row.size, _PROBES + 2)
        if before is recommended:
            sizes.add(before.size + 1)
    return sizes - {row.size for row in rows}
