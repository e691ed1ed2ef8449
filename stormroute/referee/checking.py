"""`check`: from an input and a result to a verdict."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from msgspec.structs import replace

from stormroute.formats.instances.solomon import Variant
from stormroute.kinds.reading import load
from stormroute.referee.claims import (
    AnyResult,
    Claim,
    DayRoute,
    RescueRoute,
    StreetRoute,
    read_claim,
)
from stormroute.referee.gritting import check_gritting
from stormroute.referee.periodic import check_periodic
from stormroute.referee.rescue import check_rescue
from stormroute.referee.totals import Totals, check_totals
from stormroute.referee.verdict import BrokenRuleError, Verdict
from stormroute.scenario import AnyScenario, PeriodicScenario, RescueScenario, Scenario


class _Rules(NamedTuple):
    """All that differs between kinds of scenario."""

    route: type[object]
    """What a route of its results looks like."""
    check: Callable[[Any, Claim[Any]], Totals]
    as_forecast: Callable[[Any], AnyScenario]
    """The scenario without what `solve` is not told."""


def _first_forecast(scenario: Scenario) -> Scenario:
    storm = scenario.storm and replace(scenario.storm, reports=())
    weather = scenario.weather and replace(scenario.weather, actual=None)
    return replace(scenario, storm=storm, weather=weather, incidents=())


_RULES: dict[type, _Rules] = {
    Scenario: _Rules(StreetRoute, check_gritting, _first_forecast),
    RescueScenario: _Rules(RescueRoute, check_rescue, lambda flood: replace(flood, delays=())),
    PeriodicScenario: _Rules(DayRoute, check_periodic, lambda week: week),
}


def check(
    scenario: AnyScenario | str | os.PathLike[str],
    result: AnyResult,
    *,
    forecast: bool = False,
    waiting: bool | None = None,
    vehicles: int | None = None,
    customers: int | None = None,
    slope: float | None = None,
    fixed_cost: float | None = None,
) -> Verdict:
    """Verify anyone's result against its scenario, or the one in a file, and recompute its cost.

    `result` is a `Result`, a dict as in `result.json`, such a file, or a run's folder.

    With `forecast` it is held to the first forecast alone, with no later report, incident,
    delay or `actual` weather. That is what `solve` plans for, unless it is gritting with
    `hindsight`. `waiting` and `vehicles` override those of `fleet`, and the last three arguments
    are as for `read`.

    A broken rule gives a false `Verdict`. `InputError` is raised for a bad scenario, and for a
    result that is malformed, such as one with a key missing or a time that is not a number.
    """
    scenario, _ = load(scenario, waiting, vehicles, Variant(customers, slope, fixed_cost))
    rules = next(rules for kind, rules in _RULES.items() if isinstance(scenario, kind))
    claim, foreseen = read_claim(result, rules.route), rules.as_forecast(scenario)
    verdict = _verdict(rules, foreseen if forecast else scenario, claim)
    if not (verdict or forecast or foreseen == scenario) and _verdict(rules, foreseen, claim):
        hint = "It is valid under the first forecast, which solve plans for: see --forecast."
        return Verdict(False, rule=verdict.rule, message=f"{verdict.message} {hint}")
    return verdict


def _verdict(rules: _Rules, scenario: AnyScenario, claim: Claim[Any]) -> Verdict:
    try:
        totals = rules.check(scenario, claim)
        check_totals(claim, totals)
    except BrokenRuleError as broken:
        return Verdict(False, rule=broken.rule, message=str(broken))
    return Verdict(True, totals.cost, totals.costs)
