"""What a planner is built from, and the passes and promises that follow from it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver.model import Fleet, Pass, Priority, Service, Street, Timing, Turn, TurnCost


class Promise(NamedTuple):
    """How a street's passes are timed: by its priority, or else by the town's `Timing`.

    A window runs from `before` ahead of the street's onset to `after` past it. Round `k`, from 0,
    has it `k * every` later.
    """

    before: float
    after: float
    early: float
    late: float
    rounds: int = 1
    every: float = 0.0


class Due(NamedTuple):
    """One pass that a street needs. With no `origin`, it may be made from either end."""

    origin: str | None = None
    round: int = 0


_ONCE = Due()


class Town(NamedTuple):
    streets: Sequence[Street]
    fleet: Fleet
    timing: Timing
    turns: Sequence[Turn] = ()
    """The forbidden ones."""
    turn_costs: Sequence[TurnCost] = ()
    priorities: Sequence[Priority] = ()

    def promise(self, service: Service) -> Promise:
        half, early, late = self.timing.half_window, self.timing.early, self.timing.late
        if service.priority is None:
            return Promise(half, half, early, late)
        own = next(each for each in self.priorities if each.id == service.priority)
        pairs = zip(
            (own.before, own.after, own.early, own.late), (half, half, early, late), strict=True
        )
        before, after, early, late = (usual if given is None else given for given, usual in pairs)
        return Promise(before, after, early, late, own.rounds, own.every)

    def passes(self, street: Street) -> list[Due]:
        """All that a street needs, round by round."""
        if street.service is None:
            return []
        if street.service.passes == 1 and street.service.priority is None:
            return [_ONCE]
        rounds, sides = range(self.promise(street.service).rounds), _sides(street)
        return [Due(side, k) for k in rounds for side, count in sides.items() for _ in range(count)]

    def passes_made(self, street: Street, origins: Iterable[str]) -> list[Due]:
        """Which passes these are, given the end from which each began, in order of time."""
        sides, made, dues = _sides(street), Counter[str | None](), []
        for origin in origins:
            side = None if None in sides else origin
            dues.append(Due(side, made[side] // max(sides.get(side, 1), 1)))
            made[side] += 1
        return dues

    def passes_left(self, street: Street, origins: Iterable[str]) -> list[Due]:
        """What a street still needs after passes from these ends."""
        left = Counter(self.passes(street)) - Counter(self.passes_made(street, origins))
        return list(left.elements())


class Planned(Pass):
    """A pass of the current plan. It equals the plain `Pass`, and its `start` tells its round."""

    start: float

    def __new__(cls, street: str, origin: str, start: float = 0.0) -> "Planned":
        planned = super().__new__(cls, street, origin)
        planned.start = start
        return planned


def _sides(street: Street) -> dict[str | None, int]:
    """The passes of one round, by the end at which they begin. A loop's ends are one."""
    assert street.service is not None
    passes = street.service.passes
    if isinstance(passes, int):
        return {None: passes}
    if street.origin == street.target:
        return {None: sum(passes)}
    return {street.origin: passes[0], street.target: passes[1]}
