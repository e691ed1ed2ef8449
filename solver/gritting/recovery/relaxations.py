"""What is given up, and in which order, when no plan keeps to every rule.

First the deadlines and shifts, then as few passes as the salt demands.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from solver.budget import Budget, Stopwatch
from solver.gritting.recovery.closure_transform import ClosureTransform
from solver.gritting.recovery.jobs import Job, Jobs, earliest_rounds
from solver.gritting.recovery.limits import Hours, limits
from solver.gritting.recovery.manual import ManualRoute, setting_off
from solver.gritting.recovery.muster import Candidate, scarce
from solver.gritting.recovery.rationing import ration
from solver.gritting.situation import Situation, Solution
from solver.gritting.town import Town
from solver.model import ROUNDING, InfeasibleError, Pass

Plan = Callable[[Situation, Budget], Solution]
Shares = Sequence[Sequence[Job]]
"""The passes of each candidate."""


class Planners:
    """Keeps the last planner that was built, since it holds a town's cheapest paths."""

    def __init__(self, build: Callable[[Town], Plan]) -> None:
        self._build = build
        self._kept: tuple[Town, Plan] | None = None

    def of(self, town: Town) -> Plan:
        if self._kept is None or self._kept[0] != town:
            self._kept = None  # Its matrices are freed before the next are made.
            self._kept = (town, self._build(town))
        return self._kept[1]


class Relaxations:
    """Asks a planner for a plan, and relaxes the rules until it gets one."""

    def __init__(
        self,
        planners: Planners,
        transform: ClosureTransform,
        candidates: Sequence[Candidate],
        hours: Mapping[str, Hours],
        budget: Budget,
    ) -> None:
        """The `candidates` are the vehicles under way, then the parked ones, then the spares."""
        self._planners, self._transform, self._budget = planners, transform, budget
        self._town, self._reaches = transform.town(), transform.reaches
        self._asked, self._candidates = transform.asked, candidates
        self._jobs = transform.needs.jobs(transform.asked)
        self._watch = Stopwatch(budget)
        self._fleets = limits(self._town.fleet, hours)
        self._uneven = bool(self._town.fleet.types or self._town.fleet.ends)
        """Whether a plan can fail for more than salt, so that the shares may leave out too much."""

    def plan(self) -> Solution:
        """Its routes may leave passes out, and take no account of barriers."""
        jobs, short = self._jobs, scarce(self._jobs, self._candidates)
        if jobs and self._may_suffice(short) and (found := self._ask(self._asked, *self._others())):
            return found
        if 0 < len(short) < len(jobs):
            assured = sorted(set(jobs) - set(short))
            if found := self._ask(self._dealt(self._ration(short), assured)):
                return found
        shares = self._ration(jobs)
        if not (any(shares) and (found := self._ask(self._dealt(shares)))):
            return self._by_hand(shares)
        if not self._uneven:
            return found
        return max(found, replace(self._by_hand(shares), steps=found.steps), key=self._served)

    def _served(self, solution: Solution) -> tuple[float, int]:
        services, drives = self._transform.needs.services, chain.from_iterable(solution.routes)
        demands = [services[drive.street].demand for drive in drives if drive.served]
        return round(math.fsum(demands), 6), len(demands)

    def _may_suffice(self, short: Sequence[Job]) -> bool:
        sides = {job.side for job in short}
        salt = sum(each.salt for each in self._candidates if not sides.isdisjoint(each.sides))
        return sum(job.demand for job in short) <= salt + ROUNDING

    def _others(self) -> Iterator[Situation]:
        """With refills a plan exists, even where the current one cannot be mended."""
        if any(reach.refills for reach in self._reaches.values()):
            underway = [vehicle._replace(services=()) for vehicle in self._asked.underway]
            yield replace(self._asked, underway=underway, parked=[()] * len(self._asked.parked))

    def _ration(self, jobs: Sequence[Job]) -> Shares:
        left, candidates = Jobs(jobs), self._candidates
        current = [list(filter(None, map(left.take, ways))) for ways in _current(self._asked)]
        return ration(
            {job: job.demand for job in jobs},
            [candidate.salt for candidate in candidates],
            current,
            lambda slot, job: job.side in candidates[slot].sides,
        )

    def _dealt(self, shares: Shares, assured: Sequence[Job] = ()) -> Situation:
        """A situation whose current plan serves the shares, and so keeps to the capacity.

        The planner is left to place the `assured` passes.
        """
        asked, typed = self._asked, bool(self._town.fleet.types)
        known = {way.street: way for ways in _current(asked) for way in ways}
        routes = [
            [self._way(job, candidate, known.get(job.street)) for job in share]
            for candidate, share in zip(self._candidates, shares, strict=True)
        ]
        out, held = len(asked.underway), len(asked.underway) + len(asked.parked)
        called = [slot for slot in range(held, len(routes)) if routes[slot]]
        types = [self._candidates[slot].type for slot in called]
        used, dealt = Counter(types), [job for share in shares for job in share]
        return replace(
            self._transform.needs.only(asked, earliest_rounds([*dealt, *assured], self._jobs)),
            underway=[v._replace(services=r) for v, r in zip(asked.underway, routes, strict=False)],
            parked=routes[out:held] + [routes[slot] for slot in called],
            spare=None if asked.spare is None else asked.spare - len(called),
            parked_types=[*asked.parked_types, *types] if typed else (),
            spares={t: None if n is None else n - used[t] for t, n in asked.spares.items()},
        )

    def _way(self, job: Job, candidate: Candidate, known: Pass | None) -> Pass:
        """The direction in which a vehicle makes a pass: that of the current plan, if it may."""
        ways = self._reaches[candidate.type].roads.ways(job.street)
        if known and job.fits(known):
            return Pass(*known)
        return next(filter(job.fits, ways))

    def _ask(self, situation: Situation, *others: Situation) -> Solution | None:
        tries = [(situation, fleet) for fleet in self._fleets]
        for each, fleet in (*tries, *((other, self._fleets[-1]) for other in others)):
            plan = self._planners.of(self._town._replace(fleet=fleet))
            budget = self._budget_left()
            with suppress(InfeasibleError):
                if not _in_vain(answer := plan(self._transform.situation(each), budget), budget):
                    return answer
        return None

    def _budget_left(self) -> Budget:
        """With a time limit, a try that fails has used it all, so the next gets some anyway."""
        if (seconds := self._budget.seconds) is None:
            return self._budget
        return replace(self._budget, seconds=max(self._watch.seconds_left, seconds / 4))

    def _by_hand(self, shares: Shares) -> Solution:
        """When there is nothing left to serve, or one-way streets and turns defeat the planner."""
        asked, left, routes = self._asked, Jobs(self._jobs), []
        fresh = self._candidates[len(asked.underway) :]
        at_home = (setting_off(c.type, self._reaches[c.type].fleet, asked.earliest) for c in fresh)
        vehicles = [*asked.underway, *at_home]
        manuals = [ManualRoute(self._reaches[v.type], v, asked.earliest) for v in vehicles]
        for manual, share in zip(manuals, shares, strict=True):
            for way in manual.serve(share):
                left.take(way)
        # One that need not come back can end in a dead end, so it does all else before that.
        for last in (False, True) if self._uneven else ():
            for manual in manuals:
                manual.serve_all(left, last=last)
        for slot, manual in enumerate(manuals):
            if slot < len(asked.underway) or manual.drives:
                manual.go_home()
            routes.append(manual.drives)
        types = [candidate.type for candidate in self._candidates]
        return Solution(routes, steps=1, seconds=0.0, finished=True, types=types)


def _in_vain(answer: Solution, budget: Budget) -> bool:
    """Whether a time limit, which no wider window will follow, ran out before there was a plan."""
    cancelled = budget.cancel is not None and budget.cancel.is_set()
    return budget.effort == math.inf and not (answer.finished or answer.routes or cancelled)


def _current(situation: Situation) -> list[Sequence[Pass]]:
    return [*(vehicle.services for vehicle in situation.underway), *situation.parked]
