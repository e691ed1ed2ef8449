"""What breakdowns and closures forbid, and what they excuse.

An excuse is granted when the incidents can have caused the loss. Whether a better plan would have
avoided it is not asked, since that would take a planner.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from string import digits

from solver.model import Street
from stormroute.formats.error_text import shown
from stormroute.formats.fleet_keys import NamedType, named_types
from stormroute.referee.driving import Step
from stormroute.referee.reach import Reach
from stormroute.referee.vehicles import is_end, prefix
from stormroute.scenario import Incident, Scenario


class Incidents:
    """The incidents of a scenario. With none, nothing is forbidden and nothing excused."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._types = scenario, named_types(scenario.fleet)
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
        leading_home = self._reaches[last.kind.id].leading_home
        cut_off = bool(self._closed_for_good) and last.leg.target not in leading_home
        return cut_off or self._paths_may_be_barred

    def may_leave(self, street: Street, origin: str | None, lasts: Sequence[Step]) -> bool:
        """Whether a pass from `origin` may be missing, given the last leg of each route."""
        if not self._scenario.incidents:
            return False
        return self._paths_may_be_barred or all(
            not self._reaches[kind.id].can_serve(street, origin)
            or kind.fleet.deadline is not None
            or kind.fleet.shift is not None
            or self._type_may_fall_short(kind, street, lasts)
            for kind in self._types
        )

    def _type_may_fall_short(self, kind: NamedType, street: Street, lasts: Sequence[Step]) -> bool:
        """Whether a limited type can have run out of salt, or of vehicles that can get there."""
        fleet, reach = kind.fleet, self._reaches[kind.id]
        if fleet.vehicles is None:
            return False
        refills = fleet.refill.nodes if fleet.refill else ()
        if not any(reach.on_a_trip(node) for node in refills):
            return True
        gone = {name for name in self.breakdowns if name.rstrip(digits) == prefix(kind)}
        for last in (last for last in lasts if last.kind.id == kind.id):
            node = str(last.leg.target)
            stranded = not is_end(fleet, node) or street.origin not in reach.nodes_from(node)
            can_be_recalled = node in refills or fleet.waiting or last.leg.end >= self.first
            if stranded or not can_be_recalled:
                gone.add(last.vehicle)
        return len(gone) >= fleet.vehicles

    @property
    def _paths_may_be_barred(self) -> bool:
        """A forbidden turn, or `direct`, can bar the way round a closure from where one stands."""
        restricted = self._scenario.forbidden_turns or self._scenario.fleet.direct
        return bool(self._closed_for_good and restricted)

    @cached_property
    def _reaches(self) -> dict[str, Reach]:
        streets = [each for each in self._scenario.streets if each.id not in self._closed_for_good]
        turns = set(self._scenario.forbidden_turns)
        return {kind.id: Reach(kind, streets, turns) for kind in self._types}
