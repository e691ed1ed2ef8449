"""The rules of a flood rescue."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from agents.rescue import Delay, Request
from solver.rescue.model import Unit
from stormroute.formats.error_text import shown
from stormroute.referee.claims import Claim, RescueRoute, Stop
from stormroute.referee.roads import Roads
from stormroute.referee.totals import Totals
from stormroute.referee.verdict import TOLERANCE, BrokenRuleError
from stormroute.scenario import RescueScenario


class _Call(NamedTuple):
    """A stop in its place: whose it is, and for which request. None is the depot."""

    stop: Stop
    request: Request | None
    unit: Unit
    where: str

    def breaks(self, rule: str, what: str) -> BrokenRuleError:
        return BrokenRuleError(rule, f"{self.where}: unit {shown(self.unit.id)} {what}.")


def check_rescue(scenario: RescueScenario, claim: Claim[RescueRoute]) -> Totals:
    """Raises for the first rule that the routes break, or else counts what they come to."""
    routes, clock = list(_routes(scenario, claim)), _Clock(scenario)
    visits: defaultdict[str, list[Stop]] = defaultdict(list)
    for route in routes:
        _check_loads(route)
        clock.check(route)
        for call in route:
            if call.request:
                visits[call.request.id].append(call.stop)
    for request in scenario.requests:
        if (rescued := sum(stop.people for stop in visits[request.id])) != request.people:
            raise BrokenRuleError(
                "rescued",
                f"request {shown(request.id)} has {request.people} people, but the routes "
                f"collect {shown(rescued)}.",
            )
    _check_missed_deadlines(scenario, visits, claim)
    flow_time = sum(
        request.priority * stop.people * (stop.arrive - request.release)
        for request in scenario.requests
        for stop in visits[request.id]
    )
    return Totals({"flow_time": float(flow_time)}, len(routes))


def _routes(scenario: RescueScenario, claim: Claim[RescueRoute]) -> Iterator[list[_Call]]:
    """Those with any stops, each of a unit of its own and to requests that exist."""
    units = {unit.id: unit for unit in scenario.fleet.units}
    requests = {request.id: request for request in scenario.requests}
    taken: dict[str, int] = {}
    for number, route in enumerate(claim.routes):
        if (name := str(route.vehicle)) not in units:
            raise BrokenRuleError("vehicle", f"routes[{number}]: there is no unit {shown(name)}.")
        if (first := taken.setdefault(name, number)) != number:
            raise BrokenRuleError(
                "one_route", f"routes[{number}]: unit {shown(name)} already has routes[{first}]."
            )
        calls = []
        for index, stop in enumerate(route.stops):
            request = None if stop.request is None else requests.get(str(stop.request))
            calls.append(_Call(stop, request, units[name], f"routes[{number}].stops[{index}]"))
            if request is None and stop.request is not None:
                raise calls[-1].breaks(
                    "request", f"visits request {shown(stop.request)}, which does not exist"
                )
        if calls:
            yield calls


def _check_loads(route: Sequence[_Call]) -> None:
    aboard = 0.0
    for call in route:
        stop, request, unit, _ = call
        if request is None:
            aboard = 0.0
            continue
        if request.category != unit.category:
            raise call.breaks(
                "category",
                f"is of category {shown(unit.category)}, but request {shown(request.id)} needs "
                f"{shown(request.category)}",
            )
        if stop.people < 1 or stop.people % 1:
            raise call.breaks(
                "people", f"takes {shown(stop.people)} people, but must take a whole number from 1"
            )
        aboard += stop.people
        if aboard > unit.capacity:
            raise call.breaks("capacity", f"has {shown(aboard)} aboard, but holds {unit.capacity}")
    if aboard:
        raise route[-1].breaks("home", f"ends with {shown(aboard)} aboard, away from the depot")


class _Clock:
    """How long drives and stays take, with the delays that they meet."""

    def __init__(self, scenario: RescueScenario) -> None:
        self._depot = scenario.fleet.depot
        self._times_from = cache(Roads(scenario.streets).times_from)
        self._delays: defaultdict[str, list[Delay]] = defaultdict(list)
        for delay in scenario.delays:
            self._delays[delay.node].append(delay)

    def check(self, route: Sequence[_Call]) -> None:
        here, free = self._depot, 0.0
        for call in route:
            stop, request, unit, _ = call
            earliest = max(free, request.release) if request else free
            if stop.set_off <= earliest - TOLERANCE:
                why = "it is free" if earliest == free else "the request is released"
                raise call.breaks(
                    "too_soon",
                    f"sets off at {shown(stop.set_off)}, before {why}, at {shown(earliest)}",
                )
            there = request.node if request else self._depot
            drive, stay = self._times_from(here)[there] * unit.slowness, 0.0
            if request:
                due = stop.set_off + drive
                met = [each for each in self._delays[there] if each.since <= due < each.until]
                drive += sum(each.travel for each in met)
                stay = request.service_time + stop.people * sum(each.per_person for each in met)
            for what, taken, time in (
                ("to drive to", stop.arrive - stop.set_off, drive),
                ("for its stay at", stop.leave - stop.arrive, stay),
            ):
                if abs(taken - time) >= TOLERANCE:
                    raise call.breaks(
                        "duration",
                        f"takes {shown(taken)} {what} {shown(there)}, but that takes {shown(time)}",
                    )
            here, free = there, stop.leave


def _check_missed_deadlines(
    scenario: RescueScenario, visits: dict[str, list[Stop]], claim: Claim[RescueRoute]
) -> None:
    listed, missed = set(map(str, claim.missed_deadlines)), set()
    for request in scenario.requests:
        last = max(stop.arrive for stop in visits[request.id])
        if last > request.deadline + TOLERANCE:
            missed.add(request.id)
            if request.id not in listed:
                raise BrokenRuleError(
                    "missed_deadlines",
                    f"request {shown(request.id)} is visited at {shown(last)}, after its deadline "
                    f"of {shown(request.deadline)}, but is not listed in missed_deadlines.",
                )
    if listed != missed:
        raise BrokenRuleError(
            "missed_deadlines",
            f"missed_deadlines lists {shown(min(listed - missed))}, which misses no deadline.",
        )
