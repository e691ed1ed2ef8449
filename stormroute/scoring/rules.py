"""Every rule that priced routes break. The referee, in contrast, stops at the first."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from agents.addresses import type_of
from agents.messages import Leg
from decision_center.gritting.pricing import Legs, Tariff
from decision_center.gritting.punctuality import TOLERANCE
from decision_center.gritting.weather import Weather
from solver.model import ROUNDING, Fleet, Pass, Street
from solver.roads.graph import passes
from stormroute.formats.error_text import shown
from stormroute.kinds.gritting.faults import Fault
from stormroute.outputs.replay.quantities import amount, duration
from stormroute.scenario import Scenario
from stormroute.scoring.needs import Needs

_Broken = Iterator[tuple[str, str, str | None]]
"""Each is a rule, what the route does, and the street on which it does it."""


def broken_rules(
    scenario: Scenario, tariff: Tariff, routes: Legs, names: Mapping[str, str], weather: Weather
) -> Iterator[Fault]:
    """`names` has the name of each vehicle's route."""
    needs, out, forbidden = Needs(tariff.town), Counter[str](), set(scenario.forbidden_turns)
    for vehicle, legs in routes.items():
        kind, fleet = type_of(vehicle), tariff.fleet_of(vehicle)
        out[kind] += 1
        found = [
            *_on_the_road(legs, kind, tariff, forbidden, needs),
            *_salt(legs, fleet, tariff),
            *_hours(legs, fleet, scenario.seconds_per_unit),
        ]
        if out[kind] > (fleet.vehicles or math.inf):
            of = f" of type {shown(kind)}" if kind else ""
            found.append(("vehicle", f"needs truck {out[kind]}{of}, of {fleet.vehicles}", None))
        for rule, what, street in found:
            yield Fault(rule, f"{names[vehicle]} {what}.", names[vehicle], street)
    yield from _missed(routes, tariff, weather)


def _on_the_road(
    legs: Sequence[Leg],
    kind: str,
    tariff: Tariff,
    forbidden: set[tuple[str, str, str]],
    needs: Needs,
) -> _Broken:
    came_by = ""
    for leg in legs:
        if not leg.refill:
            street, way = tariff.streets[leg.street], Pass(leg.street, leg.origin)
            if way not in passes(street):
                yield "direction", f"drives {street.label} from {shown(leg.origin)}", street.id
            if kind in street.barred:
                yield "barred", f"drives {street.label} with type {shown(kind)}", street.id
            if (came_by, leg.origin, street.id) in forbidden:
                turn = f"from {tariff.streets[came_by].label} into {street.label}"
                what = f"round on {street.label}" if came_by == street.id else turn
                yield "turn", f"turns {what} at {shown(leg.origin)}", street.id
            if leg.served and not needs.take(way):
                what = f"treats {street.label} from {shown(leg.origin)}, a pass too many"
                yield "served_twice", what, street.id
        came_by = leg.street


def _salt(legs: Sequence[Leg], fleet: Fleet, tariff: Tariff) -> _Broken:
    loads, dry = [0.0], dict[int, Street]()
    for leg in legs:
        if leg.refill:
            loads.append(0.0)
        elif leg.served and (service := tariff.streets[leg.street].service):
            loads[-1] += service.demand
            if loads[-1] > fleet.capacity + ROUNDING:
                dry.setdefault(len(loads) - 1, tariff.streets[leg.street])
    for trip, street in dry.items():
        what = f"spreads {amount(loads[trip])} from a load of {amount(fleet.capacity)}"
        yield "capacity", f"{what}, and runs out on {street.label}", street.id


def _hours(legs: Sequence[Leg], fleet: Fleet, unit: float) -> _Broken:
    left, home = legs[0].start, legs[-1].end
    if fleet.deadline is not None and home > fleet.deadline + TOLERANCE:
        yield "deadline", f"is home {duration((home - fleet.deadline) * unit)} late", None
    if fleet.shift is not None and home - left > fleet.shift + TOLERANCE:
        out, shift = duration((home - left) * unit), duration(fleet.shift * unit)
        yield "shift", f"is out for {out}, but a shift is {shift}", None


def _missed(routes: Legs, tariff: Tariff, weather: Weather) -> Iterator[Fault]:
    origins = defaultdict(list)
    for leg in (leg for legs in routes.values() for leg in legs if leg.served):
        origins[leg.street].append(leg.origin)
    for street in tariff.town.streets:
        if not (street.service and weather.calls_for(street.id)):
            continue
        if left := len(tariff.town.passes_left(street, origins[street.id])):
            what = f"No route treats {street.label}."
            if origins[street.id]:
                needed = len(tariff.town.passes(street))
                what = f"The {street.label} lacks {left:,} of the {needed:,} passes that it needs."
            yield Fault("not_served", what, street=street.id)
