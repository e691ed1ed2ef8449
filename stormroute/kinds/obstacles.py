"""What plainly rules out every plan: a street that no vehicle can serve, or too little salt."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from solver.gritting.town import Town
from solver.model import Pass, Street
from solver.roads.graph import passes
from stormroute.formats.error_text import shown
from stormroute.formats.fleet_keys import NamedType, named_types
from stormroute.kinds.reach import Reach, reaches
from stormroute.scenario import Scenario

# Sums of decimal demands and times may pass an exact limit by a rounding error.
_ALLOWANCE = 1 + 1e-9
_MOST_REASONS = 4


def obstacles(
    scenario: Scenario, workloads: Mapping[str, Sequence[Street]] | None = None
) -> Iterator[str]:
    """A sentence for each. Having none does not prove that a plan exists.

    The fleet needs salt for all the streets, or else for each of `workloads`, whose keys end the
    phrase "the streets that".
    """
    town, types = _town(scenario), named_types(scenario.fleet)
    served = [street for street in scenario.streets if street.service]
    for street in served:
        if all(_unfit(each, street) for each in types):
            yield _unserved(street, types, [_unfit(each, street) for each in types])
    for clause, streets in (workloads or {"": served}).items():
        yield from _salt(town, streets, types, clause)
    each_type = reaches(scenario)
    for street in served:
        for origin in dict.fromkeys(due.origin for due in town.passes(street)):
            if not any(_can_make(reach, street, origin) for reach in each_type):
                reasons = [_why_not(scenario, reach, street, origin) for reach in each_type]
                yield _unserved(street, types, reasons)


def lacks_salt(scenario: Scenario) -> bool:
    """Whether the fleet is plainly too small for a night that calls for every street."""
    served = [street for street in scenario.streets if street.service]
    return any(_salt(_town(scenario), served, named_types(scenario.fleet)))


def _town(scenario: Scenario) -> Town:
    return Town(scenario.streets, scenario.fleet, scenario.timing, priorities=scenario.priorities)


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


def _salt(
    town: Town, served: Sequence[Street], types: Sequence[NamedType], clause: str = ""
) -> Iterator[str]:
    """The whole fleet against every street, then each type against those that it alone can take."""
    yield from _shortfalls(
        town, served, types, f"the streets that {clause}" if clause else "the streets"
    )
    if len(types) > 1:
        alone: dict[str, list[Street]] = {each.id: [] for each in types}
        for street in served:
            if len(able := [each.id for each in types if not _unfit(each, street)]) == 1:
                alone[able[0]].append(street)
        for each in types:
            which = f"the streets that only {shown(each.id)} can serve"
            which += f" and that {clause}" if clause else ""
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


def _can_make(reach: Reach, street: Street, origin: str | None) -> bool:
    """Whether a type may be able to make a pass from `origin`, or from either end if it is None."""
    if _unfit(reach.kind, street):
        return False
    trip = least_trip(reach, street, origin)
    return trip is not None and not _overrun(reach.kind, trip)


def _ways(street: Street, origin: str | None) -> list[Pass]:
    return [way for way in passes(street) if origin in (None, way.origin)]


def least_trip(reach: Reach, street: Street, origin: str | None) -> float | None:
    """The least time out, along a street and home. None if it is barred or out of reach."""
    out, home = reach.outward, reach.homeward
    drives = [out[way] + home[way] for way in _ways(street, origin) if way in out and way in home]
    return reach.kind.fleet.slowness * (street.service_time + min(drives)) if drives else None


def _overrun(kind: NamedType, trip: float) -> str | None:
    """The limit that a trip of this length must break."""
    fleet, key = kind.fleet, kind.key
    if fleet.shift is not None and trip > fleet.shift * _ALLOWANCE:
        return f"{key('shift')} is {shown(fleet.shift)}. Set a longer shift."
    if fleet.deadline is not None and fleet.available + trip > fleet.deadline * _ALLOWANCE:
        start = f" and {key('available')} is {shown(fleet.available)}" * bool(fleet.available)
        return f"{key('deadline')} is {shown(fleet.deadline)}{start}. Set a later deadline."
    return None


def _why_not(scenario: Scenario, reach: Reach, street: Street, origin: str | None) -> str:
    kind, fleet = reach.kind, reach.kind.fleet
    if unfit := _unfit(kind, street):
        return unfit
    subject, depot = _subject(kind, street, origin), f"the depot, {shown(fleet.depot)}"
    if (trip := least_trip(reach, street, origin)) is not None:
        back = " and coming home" * (fleet.ends != "anywhere")
        return f"serving {subject}{back} takes at least {shown(trip)}, but {_overrun(kind, trip)}"
    causes = "one-way or barred streets" if reach.meets_barred_streets else "one-way streets"
    causes += " and forbidden turns" * bool(scenario.forbidden_turns)
    advice = f"Check the {causes} around it, or remove its service."
    if not any(way in reach.outward for way in _ways(street, origin)):
        return f"{subject} cannot be reached from {depot}. {advice}"
    home = f"any of {kind.key('ends')}" if fleet.ends else depot
    return f"{subject} cannot be left: no way leads to {home}. {advice}"
