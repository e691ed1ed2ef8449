"""A gritting result, with each leg priced again and called early, on time or late."""

import math
from dataclasses import replace
from typing import Annotated, NamedTuple

from msgspec import Meta, Struct

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, Route
from decision_center.gritting.punctuality import TOLERANCE, Punctuality, punctuality
from decision_center.gritting.weather import Weather
from decision_center.timeline import Computation
from solver.model import REFILL, Service, Street
from stormroute.formats.error_text import warn
from stormroute.kinds.gritting.briefings import front, town
from stormroute.outputs.replay.stored import StoredRun


class StoredResult(Struct, frozen=True):
    """What a replay needs of `result.json`."""

    cost: Annotated[float, Meta(ge=-TOLERANCE)]
    costs: Costs
    routes: tuple[Route, ...]
    computations: tuple[Computation, ...] | None = None


class PricedLeg(NamedTuple):
    leg: Leg
    road: int
    """An index into the streets. A refill has -1."""
    street: Street
    service: Service | None
    """None unless this leg serves the street."""
    timing: Punctuality

    @property
    def base_cost(self) -> float:
        return self.street.service_cost if self.service else self.street.travel_cost

    @property
    def label(self) -> str:
        return self.timing.timeliness.replace("_", " ")


Routes = dict[str, list[PricedLeg]]
"""Each vehicle's legs."""


def stored_result(run: StoredRun) -> StoredResult:
    """The run's result. A stored refill is read as a leg with no street."""

    def as_leg(stored: object) -> object:
        match stored:
            case {"refill": True, **rest}:
                return {**rest, "street": REFILL, "served": False}
        return stored

    def as_route(stored: object) -> object:
        match stored:
            case {"legs": list(legs), **rest}:
                return {**rest, "legs": list(map(as_leg, legs))}
        return stored

    if isinstance(routes := run.document.get("routes"), list):
        run = replace(run, document=run.document | {"routes": list(map(as_route, routes))})
    return run.result(StoredResult)


def price(run: StoredRun, result: StoredResult) -> tuple[bool, Routes]:
    """Whether the result was priced with the storm's reports, and its legs, priced likewise.

    A result of `solve` does not say whether it had hindsight, but its cost does.
    """
    trials = []
    for reported in (True,) if result.computations is not None else (False, True):
        routes = _priced(run, result, front(run.scenario, reported=reported))
        timing = math.fsum(each.timing.cost for legs in routes.values() for each in legs)
        if math.isclose(timing, result.costs.timing, rel_tol=TOLERANCE, abs_tol=TOLERANCE):
            return reported, routes
        trials.append((reported, routes))
    warn(run.source, "its timing cost does not follow from the scenario beside it.")
    return trials[0]


def _priced(run: StoredRun, result: StoredResult, weather: Weather) -> Routes:
    """Each leg with its cost. A leg that cannot be of this scenario is refused."""
    streets = {street.id: (road, street) for road, street in enumerate(run.scenario.streets)}
    routes: Routes = {}
    for number, route in enumerate(result.routes):
        for index, leg in enumerate(route.legs):
            key = f"routes[{number}].legs[{index}]"
            if leg.refill:
                if not (refill := run.scenario.fleet.refill) or leg.origin not in refill.nodes:
                    raise run.mismatch(f"{key}.from", leg.origin, "no vehicle can refill there")
                road, street = -1, Street(REFILL, leg.origin, leg.origin, 0.0, name="a refill")
            elif leg.street in streets:
                road, street = streets[leg.street]
            else:
                raise run.mismatch(f"{key}.street", leg.street, "the scenario has no such street")
            if {leg.origin, leg.target} != {street.origin, street.target}:
                raise run.mismatch(key, [leg.origin, leg.target], f"{street.label} has other ends")
            if not -TOLERANCE <= leg.start <= leg.end:
                raise run.mismatch(key, [leg.start, leg.end], "times must rise from 0")
            priced = PricedLeg(leg, road, street, None, Punctuality())
            if leg.served and street.service:
                timing = punctuality(street, leg.start, weather, town(run.scenario))
                priced = PricedLeg(leg, road, street, street.service, timing)
            routes.setdefault(route.vehicle, []).append(priced)
    return routes
