"""What plainly rules out every plan: a street that no vehicle can serve, or too little salt."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec.structs import replace

from solver.gritting.town import Town
from solver.model import Pass, Street
from solver.roads.graph import Place, RoadGraph, passes
from stormroute.formats.error_text import shown
from stormroute.formats.fleet_keys import NamedType, named_types
from stormroute.scenario import Scenario

# Sums of decimal demands and times may pass an exact limit by a rounding error.
_ALLOWANCE = 1 + 1e-9
_HOME = ""  # A node to which each of a type's ends leads. No real one has an empty id.
_MOST_REASONS = 4


def obstacles(scenario: Scenario) -> Iterator[str]:
    """A sentence for each. Having none does not prove that a plan exists."""
    fleet, priorities = scenario.fleet, scenario.priorities
    town = Town(scenario.streets, fleet, scenario.timing, priorities=priorities)
    types = named_types(fleet)
    served = [street for street in scenario.streets if street.service]
    for street in served:
        if all(_unfit(each, street) for each in types):
            yield _unserved(street, types, [_unfit(each, street) for each in types])
    yield from _salt(town, served, types)
    reaches = [Reach(scenario, each) for each in types]
    for street in served:
        for origin in dict.fromkeys(due.origin for due in town.passes(street)):
            if all(reach.obstacle(street, origin) for reach in reaches):
                yield _unserved(street, types, [each.obstacle(street, origin) for each in reaches])


def _unserved(street: Street, types: Sequence[NamedType], reasons: Sequence[str | None]) -> str:
    if not types[0].id:
        return str(reasons[0])
    listed = [f"For {shown(each.id)}, {why}" for each, why in zip(types, reasons, strict=True)]
    if (others := len(listed) - _MOST_REASONS) > 1:
        listed[_MOST_REASONS:] = [f"Nor can the other {others}."]
    return f"no type of vehicle can serve {street.label}. {' '.join(listed)}"


def _unfit(kind: NamedType, street: Street) -> str | None:
    """Why a type could not serve a street even if it stood there."""
    assert street.service is not None
    if kind.id in street.barred:
        return "it is barred."
    if street.service.demand > kind.fleet.capacity:
        return (
            f"{_subject(kind, street)} needs {shown(street.service.demand)}, but a vehicle holds "
            f"{shown(kind.fleet.capacity)}. Raise {kind.key('capacity')} or split the street."
        )
    return None


def _subject(kind: NamedType, street: Street, origin: str | None = None) -> str:
    if origin is None:
        return "it" if kind.id else street.label
    return f"{'its pass' if kind.id else f'the pass along {street.label}'} from {shown(origin)}"


def _salt(town: Town, served: Sequence[Street], types: Sequence[NamedType]) -> Iterator[str]:
    """The whole fleet against every street, then each type against those that it alone can take."""
    yield from _shortfalls(town, served, types, "the streets")
    if len(types) > 1:
        alone: dict[str, list[Street]] = {each.id: [] for each in types}
        for street in served:
            if len(able := [each.id for each in types if not _unfit(each, street)]) == 1:
                alone[able[0]].append(street)
        for each in types:
            which = f"the streets that only {shown(each.id)} can serve"
            yield from _shortfalls(town, alone[each.id], [each], which)


def _shortfalls(
    town: Town, streets: Sequence[Street], types: Sequence[NamedType], which: str
) -> Iterator[str]:
    if any(each.fleet.vehicles is None or each.fleet.refill for each in types):
        return
    sizes = [(each.fleet.vehicles or 0, each.fleet.capacity) for each in types]
    demands = [s.service.demand for s in streets if s.service for _ in town.passes(s)]
    first = types[0]
    advice = "Raise a type's vehicles or capacity, or add a refill."
    if len(types) == 1:
        keys = first.key("vehicles"), first.key("capacity"), first.key("refill")
        advice = "Raise {} or {}, or add {}.".format(*keys)
    total, room = math.fsum(demands), math.fsum(count * size for count, size in sizes)
    if total > room * _ALLOWANCE:
        holds = " + ".join(f"{count} x {shown(size)}" for count, size in sizes)
        yield (
            f"the fleet is too small: {which} need {shown(total)} in all, but it holds "
            f"{shown(room)} ({holds}). {advice}"
        )
    noun, heavier = "streets" if len(demands) == len(streets) else "passes", 0
    for demand, alike in sorted(Counter(filter(None, demands)).items(), reverse=True):
        heavier += alike
        fit = sum(count * (size * _ALLOWANCE // demand) for count, size in sizes)
        if heavier > fit:
            holds = f"and the vehicles hold {shown(fit)} of them"
            if len(types) == 1:
                (count, size), key = sizes[0], first.key("vehicles")
                holds = f"a vehicle of {shown(size)} holds {shown(fit / count)} of them, "
                holds += f"and {key} is {count}"
            yield (
                f"the fleet is too small: {max(int(fit), heavier - alike) + 1} {noun} need "
                f"{shown(demand)} or more, {holds}. {advice}"
            )


class Reach:
    """Where one type of vehicle can go, and the least time that it could take.

    It errs on the hopeful side: a refill frees a vehicle to turn, so no turn is forbidden where
    it can refill, and a street that is quicker to serve than to drive takes the shorter time.
    """

    def __init__(self, scenario: Scenario, kind: NamedType) -> None:
        self.scenario, self.kind, self.fleet = scenario, kind, kind.fleet

    def obstacle(self, street: Street, origin: str | None) -> str | None:
        """Why it cannot make a pass from `origin`, or from either end if that is None."""
        if unfit := _unfit(self.kind, street):
            return unfit
        fleet, ways = self.fleet, [way for way in passes(street) if origin in (None, way.origin)]
        reached = [way for way in ways if way in self._outward]
        trips = [self._outward[w] + self._homeward[w] for w in reached if w in self._homeward]
        if trips:
            return self._too_far(
                street, origin, fleet.slowness * (street.service_time + min(trips))
            )
        subject, depot = _subject(self.kind, street, origin), f"the depot, {shown(fleet.depot)}"
        if not reached:
            return f"{subject} cannot be reached from {depot}. {self._advice}"
        home = f"any of {self.kind.key('ends')}" if fleet.ends else depot
        return f"{subject} cannot be left: no way leads to {home}. {self._advice}"

    def passes_through(self, node: str) -> bool:
        """Whether it can drive from its depot to a node, and on from there to finish."""
        there = node == self.fleet.depot or node in self._arrivals
        exits = self._roads.exits(Place(node))
        return there and (self.fleet.may_end_at(node) or any(w in self._homeward for w in exits))

    def _too_far(self, street: Street, origin: str | None, trip: float) -> str | None:
        fleet, key = self.fleet, self.kind.key
        if fleet.shift is not None and trip > fleet.shift * _ALLOWANCE:
            limit = f"{key('shift')} is {shown(fleet.shift)}. Set a longer shift."
        elif fleet.deadline is not None and fleet.available + trip > fleet.deadline * _ALLOWANCE:
            start = f" and {key('available')} is {shown(fleet.available)}" * bool(fleet.available)
            limit = f"{key('deadline')} is {shown(fleet.deadline)}{start}. Set a later deadline."
        else:
            return None
        home = " and coming home" * (fleet.ends != "anywhere")
        subject = _subject(self.kind, street, origin)
        return f"serving {subject}{home} takes at least {shown(trip)}, but {limit}"

    @cached_property
    def _advice(self) -> str:
        causes = ["one-way streets"]
        causes += ["barred streets"] * any(self.kind.id in s.barred for s in self.scenario.streets)
        causes += ["forbidden turns"] * bool(self.scenario.forbidden_turns)
        listed = " and ".join(filter(None, (", ".join(causes[:-1]), causes[-1])))
        return f"Check the {listed} around it, or remove its service."

    @cached_property
    def _roads(self) -> RoadGraph:
        fleet = self.fleet
        streets = [
            replace(street, time=street.service_time)
            if street.service_time < street.time
            else street
            for street in self.scenario.streets
            if self.kind.id not in street.barred
        ]
        if fleet.ends != "anywhere":
            streets += [Street(f"\0{end}", end, _HOME, 0) for end in fleet.ends or (fleet.depot,)]
        stores = set(fleet.refill.nodes if fleet.refill else ())
        return RoadGraph(streets, (t for t in self.scenario.forbidden_turns if t[1] not in stores))

    @cached_property
    def _outward(self) -> dict[Pass, float]:
        return self._roads.approaches(Place(self.fleet.depot))

    @cached_property
    def _homeward(self) -> dict[Pass, float]:
        if self.fleet.ends == "anywhere":
            return dict.fromkeys(self._outward, 0.0)
        return self._roads.returns(_HOME)

    @cached_property
    def _arrivals(self) -> set[str]:
        return set(map(self._roads.target, self._outward))
