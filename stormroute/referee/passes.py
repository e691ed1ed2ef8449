"""The passes that each street needs, against those that the routes make."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solver.model import Street
from stormroute.formats.error_text import shown
from stormroute.referee.driving import Step
from stormroute.scenario import Scenario


class Side(NamedTuple):
    """The passes of a street that begin at `origin`, or at either end if that is None."""

    origin: str | None
    per_round: int
    needed: int
    made: list[Step]

    @property
    def words(self) -> str:
        """Such as `2 passes from "mill"`."""
        passes = f"{self.needed} {'pass' if self.needed == 1 else 'passes'}"
        return passes if self.origin is None else f"{passes} from {shown(self.origin)}"


class Passes:
    """Each serving step on its side of its street. Raises for the first that is one too many."""

    def __init__(self, scenario: Scenario, steps: Iterable[Step]) -> None:
        rounds = defaultdict(lambda: 1, {each.id: each.rounds for each in scenario.priorities})
        self.sides = {
            street.id: _sides(street, rounds[street.service.priority or ""])
            for street in scenario.streets
            if street.service
        }
        for step in steps:
            if step.leg.served and step.street:
                self._add(step, step.street)

    def _add(self, step: Step, street: Street) -> None:
        side = next(s for s in self.sides[street.id] if s.origin in (None, step.leg.origin))
        if len(side.made) == side.needed:
            why = f"which needs {side.words} and no more"
            if side.needed == 1 and side.origin is None:
                why = f"as does {side.made[0].where}"
            rule = "served_twice" if side.needed else "side"
            raise step.breaks(rule, f"serves street {shown(street.id)}, {why}")
        side.made.append(step)

    def short(self, street: str) -> list[Side]:
        """The sides of a street that lack a pass."""
        return [side for side in self.sides.get(street, ()) if len(side.made) < side.needed]

    def rounds(self) -> dict[tuple[int, int], int]:
        """The round of each serving step, by its route and index: on a side, by order of time."""
        return {
            (step.route, step.index): rank // side.per_round
            for sides in self.sides.values()
            for side in sides
            for rank, step in enumerate(sorted(side.made, key=lambda step: step.leg.start))
        }


def _sides(street: Street, rounds: int) -> list[Side]:
    assert street.service is not None
    passes = street.service.passes
    counts: dict[str | None, int]
    if isinstance(passes, int):
        counts = {None: passes}
    elif street.origin == street.target:  # A result cannot say which way round a loop went.
        counts = {None: sum(passes)}
    else:
        counts = {street.origin: passes[0], street.target: passes[1]}
    return [Side(origin, count, count * rounds, []) for origin, count in counts.items()]
