"""A gritting result, with each leg priced again and called early, on time or late."""

import math
from dataclasses import replace
from typing import Annotated, NamedTuple

from msgspec import Meta, Struct

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, Route
from decision_center.timeline import Computation
from solver.gritting.situation import Window
from solver.gritting.timing_cost import timing_cost
from solver.model import REFILL, Service, Street
from stormroute.formats.error_text import warn
from stormroute.kinds.gritting.replay.storm import Weather
from stormroute.outputs.replay.stored import StoredRun

# Planners aim at a window's very edge, and miss it by rounding.
_ROUNDING = 1e-6


class Outcome(Struct, frozen=True):
    """What a replay needs of `result.json`."""

    cost: Annotated[float, Meta(ge=-_ROUNDING)]
    costs: Costs
    routes: tuple[Route, ...]
    computations: tuple[Computation, ...] | None = None


class Priced(NamedTuple):
    leg: Leg
    road: int
    """An index into the streets. A refill has -1."""
    street: Street
    service: Service | None
    """None unless this leg serves the street."""
    window: Window | None
    timing_cost: float
    lateness: float
    """Negative when early, and 0 when on time."""

    @property
    def base_cost(self) -> float:
        return self.street.service_cost if self.service else self.street.travel_cost

    @property
    def verdict(self) -> str:
        return "on time" if not self.lateness else "late" if self.lateness > 0 else "early"


def outcome_of(run: StoredRun) -> Outcome:
    """A stored refill is read as a leg with no street."""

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
    return run.result(Outcome)


def price(run: StoredRun, outcome: Outcome) -> tuple[Weather, dict[str, list[Priced]]]:
    """The storm under which the legs cost what the result says, and each vehicle's legs.

    A result of `solve` does not say whether it had hindsight, but its cost does.
    """
    trials = []
    for reported in (True,) if outcome.computations is not None else (False, True):
        weather = Weather(run.scenario, reported=reported)
        routes = _priced(run, outcome, weather)
        timing = math.fsum(each.timing_cost for legs in routes.values() for each in legs)
        if math.isclose(timing, outcome.costs.timing, rel_tol=_ROUNDING, abs_tol=_ROUNDING):
            return weather, routes
        trials.append((weather, routes))
    warn(run.source, "its timing cost does not follow from the scenario beside it.")
    return trials[0]


def _priced(run: StoredRun, outcome: Outcome, weather: Weather) -> dict[str, list[Priced]]:
    streets: dict[str, tuple[int, Street]] = {
        street.id: (road, street) for road, street in enumerate(run.scenario.streets)
    }
    routes: dict[str, list[Priced]] = {}
    for number, route in enumerate(outcome.routes):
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
            if not -_ROUNDING <= leg.start <= leg.end:
                raise run.mismatch(key, [leg.start, leg.end], "times must rise from 0")
            priced = Priced(leg, road, street, None, None, 0.0, 0.0)
            if leg.served and (service := street.service):
                storm = weather.window(street.id)
                extra = timing_cost(service, storm, run.scenario.timing, leg.start)
                window, lateness = _judged(service, storm, leg.start, extra)
                priced = Priced(leg, road, street, service, window, extra, lateness)
            routes.setdefault(route.vehicle, []).append(priced)
    return routes


def _judged(
    service: Service, storm: Window | None, start: float, extra: float
) -> tuple[Window | None, float]:
    if service.curve:
        best, lowest = min(service.curve, key=lambda point: (point[1], abs(point[0] - start)))
        return None, start - best if extra > lowest + _ROUNDING else 0.0
    window = service.window or storm
    lateness = start - min(max(start, window[0]), window[1]) if window else 0.0
    return window, lateness if abs(lateness) > _ROUNDING else 0.0
