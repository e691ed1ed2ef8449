"""What gritting routes cost, part by part."""

import math
from collections.abc import Sequence
from itertools import chain, groupby, pairwise

from stormroute.referee.driving import Step, time_and_cost
from stormroute.referee.passes import Passes
from stormroute.referee.timing import TimingCosts
from stormroute.referee.weather import Outcomes
from stormroute.scenario import Scenario


def costs_of(
    scenario: Scenario, routes: Sequence[Sequence[Step]], passes: Passes, outcomes: Outcomes | None
) -> dict[str, float]:
    """`turns` and `switches` are parts only if the scenario has such costs."""
    timing, rounds = TimingCosts(scenario, outcomes), passes.rounds()
    costs = dict.fromkeys(("travel", "service", "timing"), 0.0)
    for step in chain.from_iterable(routes):
        if (street := step.street) is None:
            continue
        _, cost = time_and_cost(street, step.leg.served)
        costs["service" if step.leg.served else "travel"] += cost * step.fleet.cost_factor
        if step.leg.served and street.service:
            own_round = rounds[step.route, step.index]
            costs["timing"] += timing.of(street, street.service, step.leg.start, own_round)
    costs["fixed"] = math.fsum(route[0].fleet.fixed_cost for route in routes)
    if scenario.turn_costs:
        costs["turns"] = _turns(scenario, routes)
    if any(fleet.switch_cost for fleet in scenario.fleet.by_type().values()):
        costs["switches"] = math.fsum(_stretches(r) * r[0].fleet.switch_cost for r in routes)
    return costs


def _turns(scenario: Scenario, routes: Sequence[Sequence[Step]]) -> float:
    """A refill has no street, so no turn is paid across one."""
    prices: dict[object, float] = {turn[:3]: turn[3] for turn in scenario.turn_costs}
    return math.fsum(
        prices.get((before.leg.street, step.leg.origin, step.leg.street), 0.0)
        for route in routes
        for before, step in pairwise(route)
    )


def _stretches(route: Sequence[Step]) -> int:
    """How often the spreader goes on. A refill ends a stretch of service, and a wait does not."""
    return sum(on for on, _ in groupby(bool(step.leg.served) for step in route))
