"""The traffic that both bus benchmarks carry: trucks that report each leg to a centre.

No two legs end at one instant, so each round wakes one agent: the metronome's worst case.
"""

import math
from collections.abc import Callable, Sequence
from statistics import median

from metronome import Agent, Closing, Message, Step

CENTER = "decision_center"
TRUCKS = 10
TARGET = 0.5


class Route(Message, frozen=True):
    vehicle: str
    legs: int
    leg_time: float

    @property
    def to(self) -> str:
        return self.vehicle


class Leg(Message, frozen=True):
    vehicle: str
    number: int
    end: float

    @property
    def to(self) -> str:
        return CENTER


class Tally(Message, frozen=True):
    legs: int
    wake_ups: int


class Truck:
    def __init__(self) -> None:
        self.driven = 0

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        if inbox:
            assert isinstance(inbox[0], Route)
            self.route = inbox[0]
            return Step((), now + self.route.leg_time)
        self.driven += 1
        route = self.route
        wake_at = now + route.leg_time if self.driven < route.legs else None
        return Step([Leg(route.vehicle, self.driven, now)], wake_at)


class Center:
    def __init__(self) -> None:
        self.legs = self.wake_ups = 0

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        if isinstance(inbox[0], Closing):
            return Step([Tally(self.legs, self.legs + self.wake_ups)])
        self.legs += len(inbox)
        self.wake_ups += 1
        return Step()


def routes(legs: int) -> list[Route]:
    return [Route(f"v{n}", legs, math.log(100 + n)) for n in range(1, TRUCKS + 1)]


def create(agent_id: str) -> Agent:
    return Center() if agent_id == CENTER else Truck()


def role_of(agent_id: str) -> str:
    return CENTER if agent_id == CENTER else "vehicle"


def load_messages() -> list[type[Message]]:
    return [Route, Leg, Tally]


def compare(ours: Callable[[], float], peer: Callable[[], float], name: str, turns: int) -> int:
    """Take turns, so that a busy machine slows both alike. Returns the exit status."""
    pairs = [(ours(), peer()) for _ in range(turns)]
    ratios = [mine / theirs for mine, theirs in pairs]
    print(f"{'metronome':<16}{median(mine for mine, _ in pairs):>12,.0f} a second")
    print(f"{name:<16}{median(theirs for _, theirs in pairs):>12,.0f} a second")
    print(
        f"{'ratio':<16}{median(ratios):>12.2f} "
        f"({min(ratios):.2f} to {max(ratios):.2f} in {turns} turns; target {TARGET})"
    )
    return 0 if median(ratios) >= TARGET else 1
