"""A plan for whatever can still be done, once something has gone wrong."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Literal, NamedTuple

from solver.budget import Budget, Stopwatch
from solver.gritting.recovery.barriers import Driver
from solver.gritting.recovery.closure_transform import ClosureTransform
from solver.gritting.recovery.jobs import Job, Jobs, Needs, Side, dues_by_street
from solver.gritting.recovery.limits import Hours
from solver.gritting.recovery.manual import ManualRoute, setting_off
from solver.gritting.recovery.muster import Candidate, at_the_depots, on_the_road, scarce, within
from solver.gritting.recovery.rationing import ration
from solver.gritting.recovery.reach import Reach, reaches
from solver.gritting.recovery.relaxations import Planners, Relaxations
from solver.gritting.situation import CERTAIN, Situation, Solution
from solver.gritting.timing_cost import timing_cost
from solver.gritting.town import Due, Town
from solver.model import Drive

Cause = Literal["closed", "cut_off", "no_vehicle", "no_type", "no_salt"]


class GivenUp(NamedTuple):
    """The passes of a street that will not be made, and why."""

    cause: Cause
    passes: Sequence[Due]


class Closed(NamedTuple):
    street: str
    since: float
    until: float


@dataclass(frozen=True)
class Trouble:
    """The incidents so far, of which a planner is not told."""

    closures: Sequence[Closed] = ()
    """Those that have begun."""
    hours: Mapping[str, Hours] = field(default_factory=dict)
    """Those of each type that has a route."""
    reserves: Collection[int] = ()
    """The vehicles under way, by position, that are sent out only if no other can be."""


class Recovery:
    """Plans after incidents. It depends on its arguments alone, so a replay may skip plans."""

    def __init__(
        self, town: Town, build: Callable[[Town], Callable[[Situation, Budget], Solution]]
    ) -> None:
        self._town = town
        self._needs = Needs(town)
        self._planners = Planners(build)
        self._kept: tuple[Mapping[str, float], Mapping[str, Reach]] | None = None

    def plan(
        self, situation: Situation, trouble: Trouble, budget: Budget
    ) -> tuple[Solution, dict[str, GivenUp]]:
        """The routes, and what they leave out of each street."""
        watch = Stopwatch(budget)
        in_force = sorted(trouble.closures, key=lambda closed: closed.until)
        closures = {each.street: each for each in in_force if each.until > situation.earliest}
        opening = {name: closed.until for name, closed in closures.items()}
        reach_of = self._reaches(opening)
        jobs = Jobs(self._needs.jobs(situation))
        fresh = list(at_the_depots(reach_of, situation, most=len(list(jobs))))
        manuals = [ManualRoute(reach_of[v.type], v, situation.earliest) for v in situation.underway]
        _serve_beyond(manuals, fresh, jobs)
        able = _called_on(manuals, trouble.reserves, fresh, list(jobs))
        candidates = [*(on_the_road(manuals[slot]) for slot in able), *fresh]

        sides = within(candidates)
        asked = self._needs.only(situation, [job for job in jobs if job.side in sides])
        asked = replace(asked, underway=[manuals[slot].vehicle for slot in able])
        waits = {n: (c.until - c.since) / 2 for n, c in closures.items() if c.until < math.inf}
        transform = ClosureTransform(self._town, self._needs, reach_of, opening, waits, asked)
        answer = Relaxations(self._planners, transform, candidates, trouble.hours, budget).plan()
        if not (answer.finished or answer.routes):
            return replace(answer, seconds=watch.seconds), {}

        types = answer.types or [next(iter(reach_of))] * len(answer.routes)
        rounds = _strike_off(jobs, answer.routes)
        planned = answer.routes
        if waits:
            planned = list(self._past_barriers(reach_of, asked, planned, types, rounds))
        routes = [manual.drives for manual in manuals] + list(map(list, planned[len(able) :]))
        for slot, route in zip(able, planned, strict=False):
            routes[slot] += route
        types = [*(vehicle.type for vehicle in situation.underway), *types[len(able) :]]
        causes = {job.street: _cause(job, opening, reach_of, candidates, sides) for job in jobs}
        left = {name: GivenUp(causes[name], dues) for name, dues in dues_by_street(jobs).items()}
        return Solution(routes, answer.steps, watch.seconds, answer.finished, types=types), left

    def _reaches(self, opening: Mapping[str, float]) -> Mapping[str, Reach]:
        """They are kept while the closures stay the same, as they do for most events."""
        if (kept := self._kept) is None or kept[0] != opening:
            self._kept = kept = (opening, reaches(self._town, opening))
        return kept[1]

    def _past_barriers(
        self,
        reach_of: Mapping[str, Reach],
        asked: Situation,
        routes: Sequence[Sequence[Drive]],
        types: Sequence[str],
        rounds: Mapping[Drive, int],
    ) -> Iterator[list[Drive]]:
        def price(planned: Drive, start: float) -> float:
            service = self._needs.services[planned.street]
            promise = self._town.promise(service)
            start -= rounds.get(planned, 0) * promise.every
            spread = asked.spreads.get(planned.street, CERTAIN)
            return timing_cost(service, asked.streets[planned.street], promise, start, spread)

        for slot, (route, type_id) in enumerate(zip(routes, types, strict=True)):
            reach = reach_of[type_id]
            if slot < len(asked.underway):
                vehicle = asked.underway[slot]
            else:
                vehicle = setting_off(type_id, reach.fleet, asked.earliest)
                vehicle = vehicle._replace(left=route[0].start) if route else vehicle
            yield Driver(reach.roads, reach.fleet, price).follow(route, vehicle)


def _serve_beyond(manuals: Sequence[ManualRoute], fresh: Sequence[Candidate], jobs: Jobs) -> None:
    """Vehicles that are behind a closure serve what no plan could, their own first."""
    for manual in manuals:
        manual.turn_round()
    sides = within([*(on_the_road(each) for each in manuals if not each.stranded), *fresh])
    for own in (True, False):
        for manual in manuals:
            beyond = Jobs(job for job in jobs if job.side not in sides)
            chosen = filter(None, map(beyond.take, manual.vehicle.services)) if own else beyond
            for way in manual.serve(chosen):
                jobs.take(way)


def _called_on(
    manuals: Sequence[ManualRoute],
    reserves: Collection[int],
    fresh: Sequence[Candidate],
    jobs: Sequence[Job],
) -> list[int]:
    """The vehicles under way that a plan may use. A reserve is one only if the rest fall short."""
    able = {slot: on_the_road(each) for slot, each in enumerate(manuals) if not each.stranded}
    if not reserves:
        return list(able)
    regular = [*(each for slot, each in able.items() if slot not in reserves), *fresh]
    sides, possible = within(regular), within([*able.values(), *fresh])
    short = [job for job in scarce(jobs, regular) if job.side in possible]
    rooms, demands = [each.salt for each in regular], {job: job.demand for job in short}
    shares = ration(demands, rooms, (), lambda slot, job: job.side in regular[slot].sides)
    if sum(map(len, shares)) == len(short):
        short = []

    def is_needed(reserve: Candidate) -> bool:
        own = (job for job in short if job.side in reserve.sides)
        return any(reserve.endless or job.side not in sides for job in own)

    return [slot for slot, each in able.items() if slot not in reserves or is_needed(each)]


def _strike_off(jobs: Jobs, routes: Sequence[Sequence[Drive]]) -> dict[Drive, int]:
    """Take the passes that some routes make from the jobs, and return the round of each."""
    served = sorted((x for route in routes for x in route if x.served), key=attrgetter("start"))
    return {drive: job.due.round for drive in served if (job := jobs.take(drive))}


def _cause(
    job: Job,
    opening: Mapping[str, float],
    reach_of: Mapping[str, Reach],
    candidates: Sequence[Candidate],
    sides: Collection[Side],
) -> Cause:
    if opening.get(job.street) == math.inf:
        return "closed"
    if not any(job.side in reach.from_depot.sides for reach in reach_of.values()):
        return "cut_off"
    # A vehicle that has salt without end, and need not come back, has ended in a dead end.
    roaming = (each for each in candidates if each.endless and reach_of[each.type].fleet.ends)
    if job.side in sides and not any(job.side in each.sides for each in roaming):
        return "no_salt"
    return "no_type" if candidates else "no_vehicle"
