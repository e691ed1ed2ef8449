"""What breakdowns and closures forbid, and what they excuse.

An excuse is granted when the incidents can have caused the loss. Whether a better plan would have
avoided it is not asked, since that would take a planner.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from solver.model import Street
from stormroute.formats.error_text import shown
from stormroute.referee.driving import Step
from stormroute.referee.roads import Roads
from stormroute.scenario import Incident, Scenario


class Incidents:
    """The incidents of a scenario. With none, nothing is forbidden and nothing excused."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._fleet = scenario, scenario.fleet
        self.first = min((each.time for each in scenario.incidents), default=math.inf)
        """When the first one happens."""
        self.breakdowns: dict[str, float] = {}
        """When each vehicle that breaks down does so."""
        self._closures: defaultdict[object, list[Incident]] = defaultdict(list)
        self._closed_for_good: set[str] = set()
        for each in sorted(scenario.incidents, key=lambda each: each.time):
            if each.vehicle is not None:
                self.breakdowns.setdefault(each.vehicle, each.time)
            elif each.street is not None:
                self._closures[each.street].append(each)
                if each.until is None:
                    self._closed_for_good.add(each.street)

    def check(self, step: Step) -> None:
        """A leg that starts at the very instant of an incident has begun, and is allowed."""
        start = step.leg.start
        if start > (broken := self.breakdowns.get(step.vehicle, math.inf)):
            raise step.breaks(
                "breakdown", f"starts a leg at {shown(start)}, but broke down at {shown(broken)}"
            )
        for closure in self._closures.get(step.leg.street, ()):
            if closure.time < start and (closure.until is None or start < closure.until):
                until = "for good" if closure.until is None else f"until {shown(closure.until)}"
                raise step.breaks(
                    "closure",
                    f"enters street {shown(closure.street)} at {shown(start)}, but it is closed "
                    f"from {shown(closure.time)} {until}",
                )

    def may_strand(self, last: Step) -> bool:
        """Whether closures can have left a vehicle with no way home after this leg."""
        cut_off = bool(self._closed_for_good) and last.leg.target not in self._leading_home
        return cut_off or self._paths_may_be_barred

    def may_leave(self, street: Street, lasts: Sequence[Step]) -> bool:
        """Whether a street may go unserved, given the last leg of each route."""
        if not self._scenario.incidents:
            return False
        return (
            street.id in self._closed_for_good
            or not self._on_a_round_trip(street.origin, street.target)
            or self._paths_may_be_barred
            or self._fleet.deadline is not None
            or self._fleet_may_fall_short(lasts)
        )

    def _fleet_may_fall_short(self, lasts: Sequence[Step]) -> bool:
        """Whether a limited fleet can have run out of salt, or of vehicles."""
        fleet = self._fleet
        if fleet.vehicles is None:
            return False
        refills = fleet.refill.nodes if fleet.refill else ()
        if not any(self._on_a_round_trip(node, node) for node in refills):
            return True
        gone = set(self.breakdowns)
        for last in lasts:
            stranded = last.leg.target != fleet.depot
            can_be_recalled = fleet.depot in refills or fleet.waiting or last.leg.end >= self.first
            if stranded or not can_be_recalled:
                gone.add(last.vehicle)
        return len(gone) >= fleet.vehicles

    def _on_a_round_trip(self, origin: str, target: str) -> bool:
        return origin in self._within_reach and target in self._leading_home

    @property
    def _paths_may_be_barred(self) -> bool:
        """A forbidden turn, or `direct`, can bar a path that `Roads` finds round a closure."""
        restricted = self._scenario.forbidden_turns or self._fleet.direct
        return bool(self._closed_for_good and restricted)

    @cached_property
    def _open_streets(self) -> list[Street]:
        return [each for each in self._scenario.streets if each.id not in self._closed_for_good]

    @cached_property
    def _within_reach(self) -> set[str]:
        return set(Roads(self._open_streets).times_from(self._fleet.depot))

    @cached_property
    def _leading_home(self) -> set[str]:
        return set(Roads(self._open_streets, backwards=True).times_from(self._fleet.depot))
