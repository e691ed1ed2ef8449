"""A route for a zone: the plan that `solve` makes for its streets and one truck."""

import math
import warnings
from contextlib import suppress
from dataclasses import replace as changed

from msgspec.structs import replace

from solver.model import ROUNDING, Fleet, Pass, Street
from stormroute import api
from stormroute.errors import InputError, InputWarning
from stormroute.kinds.gritting.briefings import town as town_of
from stormroute.scenario import Scenario
from stormroute.scoring.links import Links
from stormroute.scoring.model import Itinerary, Step


def planned(
    zone: Itinerary,
    scenario: Scenario,
    links: Links,
    *,
    hindsight: bool,
    effort: float | None,
    seed: int,
) -> Itinerary:
    """If one truck cannot keep to its load or its hours, it is planned without them.

    Streets that the truck cannot get to and back from are left, and so are missed. Those that
    the weather does not call for are left too.
    """
    fleet, roads, own = links.fleet, links.roads, {way.street for way in zone.ways()}
    ends = links.reach if fleet.ends == "anywhere" else fleet.ends or (fleet.depot,)
    open_ways = roads.approaches(links.start).keys() & roads.returns(*ends).keys()
    streets = tuple(
        replace(
            street,
            service=street.service if street.id in own and _open(street, open_ways) else None,
            barred=(),
            shape=(),
        )
        for street in scenario.streets
        if roads.ways(street.id)
    )
    if not any(street.service for street in streets):
        return changed(zone, steps=[], zone=False)
    kept = {street.id for street in streets}
    town = replace(
        scenario,
        streets=streets,
        forbidden_turns=tuple(t for t in scenario.forbidden_turns if kept >= {t[0], t[2]}),
        turn_costs=tuple(t for t in scenario.turn_costs if kept >= {t[0], t[2]}),
        incidents=(),
        prices=None,
    )
    truck = _roomy(replace(fleet, vehicles=1), town)

    def plan(truck: Fleet) -> Itinerary:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            one = replace(town, fleet=truck)
            result = api.solve(one, method="search", hindsight=hindsight, effort=effort, seed=seed)
        legs = result.routes[0].legs if result.routes else ()
        steps = [Step(((Pass(leg.street, leg.origin),),), leg.served) for leg in legs]
        return changed(zone, steps=steps, zone=False, whole=True)

    if truck.due_home(0.0) is not None:
        with suppress(InputError):
            return plan(truck)
    return plan(replace(truck, deadline=None, shift=None))


def _open(street: Street, ways: set[Pass]) -> bool:
    """Whether each pass that a street needs can be made."""
    sides = [Pass(street.id, end) in ways for end in (street.origin, street.target)]
    if street.service is None or isinstance(street.service.passes, int):
        return any(sides)
    return all(can or not count for can, count in zip(sides, street.service.passes, strict=True))


def _roomy(truck: Fleet, town: Scenario) -> Fleet:
    """The truck, with room for the zone's salt if it has too little and cannot refill."""
    passes = town_of(town).passes
    loads = [s.service.demand for s in town.streets if s.service for _ in passes(s)]
    most = max(loads) if truck.refill else math.fsum(loads)
    return truck if most <= truck.capacity else replace(truck, capacity=most + ROUNDING)
