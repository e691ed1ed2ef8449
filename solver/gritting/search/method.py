"""The way in to `search`, and which of its two engines suits a problem."""

import math
from statistics import fmean

from solver.budget import Stopwatch
from solver.gritting.encode.encoding import Answer, Encoded
from solver.gritting.town import Town
from solver.model import ROUNDING, Fleet
from solver.roads.driving import driving_of

FEWEST_STREETS = 120
"""With fewer, `strings` has time to be thorough."""
LONG_ROUTE, LONG_TIMED_ROUTE = 75, 25
"""From so many streets a load, without windows and with them, `segments` finds cheaper plans."""
LONG_ONE_WAY_ROUTE, MOSTLY_ONE_WAY = 30, 2 / 3
"""It does so from this many with no windows, if this share of the streets is one-way: `strings`
rearranges a long route by turning stretches round, which one-way streets forbid."""
MOST_FOR_TABLES = 6_000
"""With more streets, the tables of links that `strings` needs could pass a gigabyte."""


def is_large(town: Town, storm: bool) -> bool:
    """Whether a problem is one for `segments`: its routes are long, or its streets are many."""
    services = [s.service for s in town.streets if s.service for _ in town.passes(s)]
    capacity = fmean(fleet.capacity for fleet in town.fleet.by_type().values())
    if town.fleet.direct or len(services) < FEWEST_STREETS:
        return False
    loads = max(math.fsum(each.demand for each in services) / max(capacity, ROUNDING), 1)
    timed = storm or any(each.window or each.curve for each in services)
    untimed_route = LONG_ONE_WAY_ROUTE if _is_mostly_one_way(town) else LONG_ROUTE
    long_route = LONG_TIMED_ROUTE if timed else untimed_route
    tables = len(set(driving_of(town.fleet, town.streets).values()))
    return len(services) >= min(long_route * loads, MOST_FOR_TABLES / math.sqrt(tables))


def keeps_territories(fleet: Fleet) -> bool:
    """Whether shared junctions have a price. Only `segments` counts it, so it takes any size."""
    return fleet.territory_cost > 0 and not fleet.direct


def _is_mostly_one_way(town: Town) -> bool:
    """Loops do not count, since either way round ends in the same place."""
    one_way = [not s.two_way for s in town.streets if s.service and s.origin != s.target]
    return bool(one_way) and fmean(one_way) >= MOSTLY_ONE_WAY


def search(encoded: Encoded, watch: Stopwatch) -> Answer:
    """Each engine is imported on demand, so that a run loads only the kernels that it uses."""
    for view in encoded.views:
        view.problem.rules["centred"] = True
    if encoded.large:
        from solver.gritting.search.segments.method import exchange_segments

        return exchange_segments(encoded, watch)
    from solver.gritting.search.strings.method import ruin_and_recreate

    return ruin_and_recreate(encoded, watch)
