"""The rules of the road, which gritting and periodic routes share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.model import Fleet, Street
from stormroute.formats.error_text import shown
from stormroute.formats.fleet_keys import NamedType
from stormroute.referee.claims import Leg, StreetRoute
from stormroute.referee.roads import directions
from stormroute.referee.vehicles import Vehicles
from stormroute.referee.verdict import TOLERANCE, BrokenRuleError
from stormroute.scenario import PeriodicScenario, Scenario


@dataclass(frozen=True, slots=True)
class Step:
    """A leg in its place: whose it is, and on which of the scenario's streets."""

    leg: Leg
    street: Street | None
    """None for a refill."""
    vehicle: str
    kind: NamedType
    """The vehicle's type."""
    route: int
    index: int

    @property
    def fleet(self) -> Fleet:
        """The keys of the vehicle's type, with those that it takes from the fleet."""
        return self.kind.fleet

    @property
    def where(self) -> str:
        return f"routes[{self.route}].legs[{self.index}]"

    def breaks(self, rule: str, what: str) -> BrokenRuleError:
        """The error for a rule that this leg breaks. `what` follows the vehicle's name."""
        return BrokenRuleError(rule, f"{self.where}: {self.vehicle} {what}.")

    def check_duration(self, time: float) -> None:
        if abs((taken := self.leg.end - self.leg.start) - time) >= TOLERANCE:
            verb = "serve" if self.leg.served else "drive"
            raise self.breaks(
                "duration",
                f"takes {shown(taken)} to {verb} street {shown(self.leg.street)}, "
                f"but that takes {shown(time)}",
            )

    def check_load(self, load: float, capacity: float) -> None:
        if load >= capacity + TOLERANCE:
            raise self.breaks(
                "capacity",
                f"has served a demand of {shown(load)} with street {shown(self.leg.street)}, "
                f"but holds {shown(capacity)}",
            )

    def waits_after(self, before: "Step") -> bool:
        return self.leg.start - before.leg.end >= TOLERANCE

    def forbidden_wait(self, before: "Step", why: str) -> BrokenRuleError:
        times = f"from {shown(before.leg.end)} to {shown(self.leg.start)}"
        return self.breaks("waiting", f"waits at {shown(self.leg.origin)} {times}, but {why}")

    def not_home(self, more: str = "") -> BrokenRuleError:
        home = f"the depot, {shown(self.fleet.depot)}"
        if self.fleet.ends is not None:
            home = f"any of {self.kind.key('ends')}, {shown(self.fleet.ends)}"
        return self.breaks("home", f"ends at {shown(self.leg.target)}, not at {home}{more}")

    def too_late(self, more: str = "") -> BrokenRuleError:
        limit = f"{self.kind.key('deadline')} is {shown(self.fleet.deadline)}"
        return self.breaks("deadline", f"ends at time {shown(self.leg.end)}, but {limit}{more}")


class Town:
    """A scenario's streets and fleet, on which routes are traced."""

    def __init__(self, scenario: Scenario | PeriodicScenario) -> None:
        self._streets: dict[str | int | None, Street] = {s.id: s for s in scenario.streets}
        self._forbidden = set(map(tuple, scenario.forbidden_turns))
        self._vehicles = Vehicles(scenario.fleet)

    def trace(self, routes: Sequence[tuple[int, StreetRoute]]) -> Iterator[list[Step]]:
        """The steps of each route of one night or day, given with its position in the result.

        Each has a vehicle of its own, leaves its depot, and follows the streets without a break.
        A route with no legs is left out.
        """
        taken: dict[str, int] = {}
        for number, route in routes:
            if not route.legs:
                continue
            kind = self._vehicles.type_of(route.vehicle, number)
            if (first := taken.setdefault(route.vehicle, number)) != number:
                raise BrokenRuleError(
                    "one_route", f"routes[{number}]: {route.vehicle} already has routes[{first}]."
                )
            steps = [
                Step(leg, self._streets.get(leg.street), route.vehicle, kind, number, index)
                for index, leg in enumerate(route.legs)
            ]
            for step in steps:
                _check_street(step)
            _check_departure(steps[0])
            for before, step in pairwise(steps):
                self._check_junction(before.leg, step)
            yield steps

    def _check_junction(self, before: Leg, step: Step) -> None:
        leg = step.leg
        if leg.origin != before.target:
            raise step.breaks("jump", f"jumps from {shown(before.target)} to {shown(leg.origin)}")
        if leg.start <= before.end - TOLERANCE:
            raise step.breaks(
                "too_soon",
                f"starts this leg at {shown(leg.start)}, but ends the one before at "
                f"{shown(before.end)}",
            )
        if (turn := (before.street, leg.origin, leg.street)) in self._forbidden:
            raise step.breaks("turn", f"takes the forbidden turn {shown(turn)}")


def _check_departure(first: Step) -> None:
    leg, depot, available = first.leg, first.fleet.depot, first.fleet.available
    if leg.origin != depot:
        raise first.breaks(
            "depot", f"starts at {shown(leg.origin)}, not at the depot, {shown(depot)}"
        )
    if leg.start <= available - TOLERANCE:
        why = f"but {first.kind.key('available')} is {shown(available)}"
        raise first.breaks(
            "too_soon",
            f"leaves at time {shown(leg.start)}, {why if available else 'before time 0'}",
        )


def _check_street(step: Step) -> None:
    leg, street = step.leg, step.street
    if leg.refill:
        return
    if street is None:
        raise step.breaks("street", f"drives street {shown(leg.street)}, which does not exist")
    if (leg.origin, leg.target) not in directions(street):
        raise step.breaks(
            "direction",
            f"drives {street.label} from {shown(leg.origin)} to {shown(leg.target)}, but it runs "
            f"{'both ways' if street.two_way else 'one way'} from {shown(street.origin)} to "
            f"{shown(street.target)}",
        )
    if step.kind.id in street.barred:
        raise step.breaks("barred", f"drives {street.label}, from which its type is barred")
    if leg.served and street.service is None:
        raise step.breaks("no_service", f"serves {street.label}, which needs no service")


def time_and_cost(street: Street, served: bool | None) -> tuple[float, float]:
    """Of one pass, from the file's own keys: what a service leaves out is the street's."""
    time, cost = street.time, street.time if street.cost is None else street.cost
    if served and (service := street.service) is not None:
        time = time if service.time is None else service.time
        cost = cost if service.cost is None else service.cost
    return time, cost
