"""The rules of gritting. A CARP or Solomon file is a gritting scenario without a storm."""

import math
from collections.abc import Sequence
from itertools import chain, pairwise

from stormroute.formats.error_text import shown
from stormroute.referee.claims import Claim, StreetRoute
from stormroute.referee.costs import costs_of
from stormroute.referee.driving import Step, Town, time_and_cost
from stormroute.referee.incidents import Incidents
from stormroute.referee.passes import Passes
from stormroute.referee.totals import Totals
from stormroute.referee.vehicles import is_end
from stormroute.referee.verdict import TOLERANCE, BrokenRuleError
from stormroute.referee.weather import Outcomes
from stormroute.scenario import Scenario

Route = Sequence[Step]


def check_gritting(scenario: Scenario, claim: Claim[StreetRoute]) -> Totals:
    """Raises for the first rule that the routes break, or else counts what they come to."""
    routes = list(Town(scenario).trace(list(enumerate(claim.routes))))
    incidents = Incidents(scenario)
    for route in routes:
        _check_legs(incidents, route)
        for before, step in pairwise(route):
            if step.waits_after(before) and not _may_wait(incidents, before, step):
                raise step.forbidden_wait(before, "waiting is off (see --waiting)")
        if scenario.fleet.direct:
            _check_direct(scenario, incidents, route)
        _check_home(incidents, route[-1], claim)
        _check_hours(incidents, route, claim)
    passes = Passes(scenario, chain.from_iterable(routes))
    outcomes = Outcomes(scenario, scenario.weather) if scenario.weather else None
    _check_coverage(scenario, incidents, routes, passes, claim, outcomes)
    _check_listed_vehicles(routes, claim)
    return Totals(costs_of(scenario, routes, passes, outcomes), len(routes))


def _check_legs(incidents: Incidents, route: Route) -> None:
    load = 0.0
    for step in route:
        incidents.check(step)
        if step.street is None:
            _check_refill(step)
            load = 0.0
            continue
        time, _ = time_and_cost(step.street, step.leg.served)
        step.check_duration(time * step.fleet.slowness)
        if step.leg.served and step.street.service:
            load += step.street.service.demand
            step.check_load(load, step.fleet.capacity)


def _check_refill(step: Step) -> None:
    leg, refill, key = step.leg, step.fleet.refill, step.kind.key("refill")
    if leg.origin != leg.target:
        raise step.breaks(
            "refill", f"moves from {shown(leg.origin)} to {shown(leg.target)} as it refills"
        )
    if refill is None or leg.origin not in refill.nodes:
        raise step.breaks("refill", f"refills at {shown(leg.origin)}, which is not in {key}.nodes")
    if (taken := leg.end - leg.start) <= refill.time - TOLERANCE:
        raise step.breaks(
            "refill", f"refills in {shown(taken)}, but {key}.time is {shown(refill.time)}"
        )


def _may_wait(incidents: Incidents, before: Step, step: Step) -> bool:
    """A vehicle may always wait where it refills. Once there is an incident it may be held up."""
    refills = before.leg.refill or step.leg.refill
    return step.fleet.waiting or refills or before.leg.end >= incidents.first


def _check_direct(scenario: Scenario, incidents: Incidents, route: Route) -> None:
    """One street from each stop to the next, until there is news that may redirect a vehicle."""
    reports = scenario.storm.reports if scenario.storm else ()
    news = min([incidents.first, *(report.time for report in reports if report.time > 0)])
    for before, step in pairwise(route):
        stops = any(leg.served or leg.refill for leg in (before.leg, step.leg))
        if not stops and step.leg.start < news:
            raise step.breaks(
                "direct",
                f"drives through {shown(step.leg.origin)} without a stop, but must go straight "
                "from each stop to the next",
            )


def _check_home(incidents: Incidents, last: Step, claim: Claim[StreetRoute]) -> None:
    if is_end(last.fleet, last.leg.target) or last.vehicle in incidents.breakdowns:
        return
    if not incidents.may_strand(last):
        raise last.not_home()
    if last.vehicle not in claim.stranded:
        raise last.not_home(", and is not listed in stranded")


def _limits(route: Route) -> tuple[float, float]:
    """When a route must end, by its deadline and by its shift."""
    fleet = route[0].fleet
    return fleet.deadline or math.inf, route[0].leg.start + (fleet.shift or math.inf)


def _check_hours(incidents: Incidents, route: Route, claim: Claim[StreetRoute]) -> None:
    last, (deadline, shift_ends) = route[-1], _limits(route)
    if last.leg.end <= min(deadline, shift_ends) + TOLERANCE:
        return
    excusable = last.leg.end > incidents.first
    if excusable and last.vehicle in claim.late_vehicles:
        return
    more = ", and it is not listed in late_vehicles" * excusable
    if deadline <= shift_ends:
        raise last.too_late(more)
    out = f"from {shown(route[0].leg.start)} to {shown(last.leg.end)}"
    limit = f"{last.kind.key('shift')} is {shown(last.fleet.shift)}"
    raise last.breaks("shift", f"is out {out}, but {limit}{more}")


def _check_coverage(
    scenario: Scenario,
    incidents: Incidents,
    routes: Sequence[Route],
    passes: Passes,
    claim: Claim[StreetRoute],
    outcomes: Outcomes | None,
) -> None:
    """Each street has all its passes, or is optional, or is listed as unserved with an excuse."""
    listed = dict.fromkeys(map(str, claim.unserved))
    for name in listed:
        if not passes.short(name):
            made = [step for side in passes.sides.get(name, ()) for step in side.made]
            why = f"{made[-1].where} serves it" if made else "it needs no service"
            why = f"it has all {len(made)} of its passes" if len(made) > 1 else why
            raise BrokenRuleError("unserved", f"unserved lists {shown(name)}, but {why}.")
    lasts = [route[-1] for route in routes]
    for street in scenario.streets:
        for side in passes.short(street.id):
            if street.id not in listed:
                if outcomes and outcomes.is_optional(street):
                    continue
                what = f"{street.label} needs {side.words}, but has {len(side.made)}."
                if not any(each.made for each in passes.sides[street.id]):
                    what = f"no route serves {street.label}."
                why = f" {outcomes.why_needed(street)}" if outcomes else ""
                raise BrokenRuleError("not_served", what + why)
            if not incidents.may_leave(street, side.origin, lasts):
                raise BrokenRuleError(
                    "unserved",
                    f"unserved lists {street.label}, but no incident keeps it from service.",
                )


def _check_listed_vehicles(routes: Sequence[Route], claim: Claim[StreetRoute]) -> None:
    """No vehicle is called stranded or late that is not."""
    driven = {route[0].vehicle: route for route in routes}
    for name in claim.stranded:
        if not (route := driven.get(name)) or is_end(route[-1].fleet, route[-1].leg.target):
            raise BrokenRuleError("stranded", f"stranded lists {shown(name)}, which is at home.")
    for name in claim.late_vehicles:
        if not (route := driven.get(name)) or route[-1].leg.end < min(_limits(route)) - TOLERANCE:
            raise BrokenRuleError(
                "late_vehicles", f"late_vehicles lists {shown(name)}, which misses no deadline."
            )
