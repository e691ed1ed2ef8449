"""The vehicles that a plan may use, and what each has the salt and the roads to serve."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from solver.gritting.recovery.jobs import Job, Side
from solver.gritting.recovery.manual import ManualRoute
from solver.gritting.recovery.reach import Reach
from solver.gritting.situation import Situation


class Candidate(NamedTuple):
    type: str
    salt: float
    """What it has, or can leave the depot with."""
    sides: frozenset[Side]
    """The passes that it may make."""
    endless: bool
    """Whether salt sets it no limit: it can refill, or any number like it can be called out."""


def on_the_road(manual: ManualRoute) -> Candidate:
    vehicle, reach = manual.vehicle, manual.reach
    return Candidate(vehicle.type, reach.fleet.capacity - vehicle.load, *reach.scope(manual.place))


def at_the_depots(
    reaches: Mapping[str, Reach], situation: Situation, most: int
) -> Iterator[Candidate]:
    """The parked vehicles, and then up to `most` spare ones of each type."""
    limits = spares(situation)
    called = [t for t, n in limits.items() for _ in range(most if n is None else min(most, n))]
    for type_id in (*situation.types_parked, *called):
        reach = reaches[type_id]
        sides, refills = reach.from_depot
        yield Candidate(type_id, reach.fleet.capacity, sides, refills or limits[type_id] is None)


def spares(situation: Situation) -> Mapping[str, int | None]:
    return situation.spares or {"": situation.spare}


def within(candidates: Iterable[Candidate]) -> frozenset[Side]:
    """The passes that one of them may make."""
    # Thousands share a few sets, which are large: comparing them by value would take seconds.
    shared = {id(candidate.sides): candidate.sides for candidate in candidates}
    return frozenset[Side]().union(*shared.values())


def scarce(jobs: Iterable[Job], candidates: Iterable[Candidate]) -> list[Job]:
    """The passes for which the salt may run out."""
    assured = within(candidate for candidate in candidates if candidate.endless)
    return [job for job in jobs if job.side not in assured]
