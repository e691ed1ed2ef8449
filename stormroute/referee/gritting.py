"""The rules of gritting. A CARP or Solomon file is a gritting scenario without a storm."""

import math
from collections.abc import Sequence
from itertools import chain, pairwise

from stormroute.formats.error_text import shown
from stormroute.referee.claims import Claim, StreetRoute
from stormroute.referee.driving import Step, Town, time_and_cost
from stormroute.referee.incidents import Incidents
from stormroute.referee.timing import TimingCosts
from stormroute.referee.totals import Totals
from stormroute.referee.verdict import TOLERANCE, BrokenRuleError
from stormroute.scenario import Scenario

Route = Sequence[Step]


def check_gritting(scenario: Scenario, claim: Claim[StreetRoute]) -> Totals:
    """Raises for the first rule that the routes break, or else counts what they come to."""
    routes = list(Town(scenario).trace(list(enumerate(claim.routes))))
    incidents = Incidents(scenario)
    for route in routes:
        _check_legs(scenario, incidents, route)
        for before, step in pairwise(route):
            if step.waits_after(before) and not _may_wait(scenario, incidents, before, step):
                raise step.forbidden_wait(before, "waiting is off (see --waiting)")
        if scenario.fleet.direct:
            _check_direct(scenario, incidents, route)
        _check_home(scenario, incidents, route[-1], claim)
        _check_deadline(scenario, incidents, route[-1], claim)
    _check_coverage(scenario, incidents, routes, claim)
    _check_listed_vehicles(scenario, routes, claim)
    return Totals(_costs(scenario, routes), len(routes))


def _check_legs(scenario: Scenario, incidents: Incidents, route: Route) -> None:
    load = 0.0
    for step in route:
        incidents.check(step)
        if step.street is None:
            _check_refill(scenario, step)
            load = 0.0
            continue
        time, _ = time_and_cost(step.street, step.leg.served)
        step.check_duration(time)
        if step.leg.served and step.street.service:
            load += step.street.service.demand
            step.check_load(load, scenario.fleet.capacity)


def _check_refill(scenario: Scenario, step: Step) -> None:
    leg, refill = step.leg, scenario.fleet.refill
    if leg.origin != leg.target:
        raise step.breaks(
            "refill", f"moves from {shown(leg.origin)} to {shown(leg.target)} as it refills"
        )
    if refill is None or leg.origin not in refill.nodes:
        raise step.breaks(
            "refill", f"refills at {shown(leg.origin)}, which is not in fleet.refill.nodes"
        )
    if (taken := leg.end - leg.start) <= refill.time - TOLERANCE:
        raise step.breaks(
            "refill", f"refills in {shown(taken)}, but fleet.refill.time is {shown(refill.time)}"
        )


def _may_wait(scenario: Scenario, incidents: Incidents, before: Step, step: Step) -> bool:
    """A vehicle may always wait where it refills. Once there is an incident it may be held up."""
    refills = before.leg.refill or step.leg.refill
    return scenario.fleet.waiting or refills or before.leg.end >= incidents.first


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


def _check_home(
    scenario: Scenario, incidents: Incidents, last: Step, claim: Claim[StreetRoute]
) -> None:
    depot = scenario.fleet.depot
    if last.leg.target == depot or last.vehicle in incidents.breakdowns:
        return
    if not incidents.may_strand(last):
        raise last.not_home(depot)
    if last.vehicle not in claim.stranded:
        raise last.not_home(depot, ", and is not listed in stranded")


def _check_deadline(
    scenario: Scenario, incidents: Incidents, last: Step, claim: Claim[StreetRoute]
) -> None:
    deadline = scenario.fleet.deadline
    if deadline is None or last.leg.end <= deadline + TOLERANCE:
        return
    if last.leg.end <= incidents.first:
        raise last.too_late(deadline)
    if last.vehicle not in claim.late_vehicles:
        raise last.too_late(deadline, ", and it is not listed in late_vehicles")


def _check_coverage(
    scenario: Scenario, incidents: Incidents, routes: Sequence[Route], claim: Claim[StreetRoute]
) -> None:
    """Each street is served once, or else is listed as unserved and has an excuse."""
    services: dict[object, Step] = {}
    for step in chain.from_iterable(routes):
        if step.leg.served and (first := services.setdefault(step.leg.street, step)) is not step:
            raise step.breaks(
                "served_twice", f"serves street {shown(step.leg.street)}, as does {first.where}"
            )
    left = {each.id: each for each in scenario.streets if each.service and each.id not in services}
    listed = dict.fromkeys(map(str, claim.unserved))
    for name in listed:
        if name not in left:
            why = f"{services[name].where} serves it" if name in services else "it needs no service"
            raise BrokenRuleError("unserved", f"unserved lists {shown(name)}, but {why}.")
    lasts = [route[-1] for route in routes]
    for name, street in left.items():
        if name not in listed:
            raise BrokenRuleError("not_served", f"no route serves {street.label}.")
        if not incidents.may_leave(street, lasts):
            raise BrokenRuleError(
                "unserved", f"unserved lists {street.label}, but no incident keeps it from service."
            )


def _check_listed_vehicles(
    scenario: Scenario, routes: Sequence[Route], claim: Claim[StreetRoute]
) -> None:
    """No vehicle is called stranded or late that is not."""
    lasts = {route[-1].vehicle: route[-1].leg for route in routes}
    for name in claim.stranded:
        if name not in lasts or lasts[name].target == scenario.fleet.depot:
            raise BrokenRuleError("stranded", f"stranded lists {shown(name)}, which is at home.")
    deadline = scenario.fleet.deadline or math.inf
    for name in claim.late_vehicles:
        if name not in lasts or lasts[name].end < deadline - TOLERANCE:
            raise BrokenRuleError(
                "late_vehicles", f"late_vehicles lists {shown(name)}, which misses no deadline."
            )


def _costs(scenario: Scenario, routes: Sequence[Route]) -> dict[str, float]:
    timing = TimingCosts(scenario)
    costs = dict.fromkeys(("travel", "service", "timing"), 0.0)
    for step in chain.from_iterable(routes):
        if (street := step.street) is None:
            continue
        _, cost = time_and_cost(street, step.leg.served)
        if step.leg.served and street.service:
            costs["service"] += cost
            costs["timing"] += timing.of(street, street.service, step.leg.start)
        else:
            costs["travel"] += cost
    return costs | {"fixed": len(routes) * scenario.fleet.fixed_cost}
