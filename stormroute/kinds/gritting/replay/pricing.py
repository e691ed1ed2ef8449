"""A gritting result, with each leg priced again and called early, on time or late."""

import math
from dataclasses import replace
from typing import Annotated, NamedTuple

from msgspec import Meta, Struct

from agents.addresses import type_of
from agents.messages import Leg
from decision_center.gritting.ledger import Costs, Route
from decision_center.gritting.pricing import Charge, Tariff
from decision_center.gritting.punctuality import TOLERANCE
from decision_center.timeline import Computation
from solver.model import REFILL, Service, Street
from stormroute.formats.error_text import warn
from stormroute.kinds.gritting.briefings import town, weather
from stormroute.outputs.replay.stored import StoredRun
from stormroute.outputs.replay.weather import Basis


class _StoredWeather(Struct, frozen=True):
    basis: Basis


class StoredResult(Struct, frozen=True):
    """What a replay needs of `result.json`."""

    cost: Annotated[float, Meta(ge=-TOLERANCE)]
    costs: Costs
    routes: tuple[Route, ...]
    computations: tuple[Computation, ...] | None = None
    weather: _StoredWeather | None = None


class PricedLeg(NamedTuple):
    vehicle: str
    leg: Leg
    road: int
    """An index into the streets. A refill has -1."""
    street: Street
    charge: Charge

    @property
    def service(self) -> Service | None:
        """None unless this leg serves the street."""
        return self.street.service if self.leg.served else None

    @property
    def label(self) -> str:
        if self.charge.needless:
            return "not needed"
        return self.charge.timing.timeliness.replace("_", " ")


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

    A result of `solve` does not say whether it had hindsight, but its cost does, or its
    `weather`.
    """
    tariff = Tariff(town(run.scenario))
    placed, trials = _placed(run, result, tariff), []
    legs = {vehicle: [each.leg for each in own] for vehicle, own in placed.items()}
    choices = (True,) if result.computations is not None else (False, True)
    for reported in (result.weather.basis != "forecast",) if result.weather else choices:
        charges = tariff.charges(legs, weather(run.scenario, reported=reported))
        routes = {
            vehicle: [each._replace(charge=c) for each, c in zip(placed[vehicle], own, strict=True)]
            for vehicle, own in charges.items()
        }
        timing = math.fsum(charge.timing.cost for own in charges.values() for charge in own)
        if math.isclose(timing, result.costs.timing, rel_tol=TOLERANCE, abs_tol=TOLERANCE):
            return reported, routes
        trials.append((reported, routes))
    warn(run.source, "its timing cost does not follow from the scenario beside it.")
    return trials[0]


def _placed(run: StoredRun, result: StoredResult, tariff: Tariff) -> Routes:
    """Each leg with its street, but no charge. One that cannot be of this scenario is refused."""
    streets = {street.id: (road, street) for road, street in enumerate(run.scenario.streets)}
    routes: Routes = {}
    for number, route in enumerate(result.routes):
        if (fleet := tariff.fleets.get(type_of(route.vehicle))) is None:
            why = "the scenario has no such type of vehicle"
            raise run.mismatch(f"routes[{number}].vehicle", route.vehicle, why)
        for index, leg in enumerate(route.legs):
            key = f"routes[{number}].legs[{index}]"
            if leg.refill:
                if not fleet.refill or leg.origin not in fleet.refill.nodes:
                    who = "no vehicle of its type" if run.scenario.fleet.types else "no vehicle"
                    raise run.mismatch(f"{key}.from", leg.origin, f"{who} can refill there")
                road, street = -1, Street(REFILL, leg.origin, leg.origin, 0.0, name="a refill")
            elif leg.street in streets:
                road, street = streets[leg.street]
            else:
                raise run.mismatch(f"{key}.street", leg.street, "the scenario has no such street")
            if {leg.origin, leg.target} != {street.origin, street.target}:
                raise run.mismatch(key, [leg.origin, leg.target], f"{street.label} has other ends")
            if not -TOLERANCE <= leg.start <= leg.end:
                raise run.mismatch(key, [leg.start, leg.end], "times must rise from 0")
            placed = PricedLeg(route.vehicle, leg, road, street, Charge())
            routes.setdefault(route.vehicle, []).append(placed)
    return routes
