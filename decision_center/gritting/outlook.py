"""Real weather as far as it is known: the latest forecast, and what has been observed."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import msgspec

from agents.messages import NewForecast, Notice, Observation, Onsets
from solver.gritting.situation import CERTAIN, Spread


class FirstForecast(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The weather as it is known at time 0."""

    points: dict[str, int]
    """The point of each street to serve."""
    members: tuple[Onsets, ...]
    chance: float
    hedged: bool = True
    """Whether plans are for all the members, or only for their mean."""


class Prospect(NamedTuple):
    """What is expected at one point."""

    chance: float
    """The share of the members that reach it."""
    onset: float | None = None
    """The mean of their onsets."""
    spread: Spread = ()


class Outlook:
    """A `Weather` made of equally likely members. An observation outranks them all."""

    def __init__(
        self,
        points: Mapping[str, int],
        members: Sequence[Onsets],
        chance: float,
        hedged: bool = True,
    ) -> None:
        """Unless it is `hedged`, an onset is overdue only once the members' mean has passed."""
        self.points, self.members, self.chance, self.hedged = points, members, chance, hedged
        self._shifts: Sequence[float] = [0.0] * len(members)
        self.observed: dict[int, float] = {}
        """The onset at each point that the weather has reached."""
        self.issued = 0.0
        """The time of the latest forecast."""
        self._overdue_before = -math.inf
        self._prospects: dict[int, Prospect] = {}

    def update(self, bulletin: Notice) -> None:
        """Take in the next bulletin, in order of time. Any other notice only tells the time."""
        if isinstance(bulletin, NewForecast):
            self.members, self.issued = bulletin.members, bulletin.time
            self._shifts = [0.0] * len(self.members)
        elif isinstance(bulletin, Observation):
            self.observed.update(bulletin.onsets)
        if bulletin.time > 0:
            self._overdue_before = bulletin.time
        self._prospects = {}

    def shift(self, shifts: Sequence[float]) -> None:
        """Expect each member so much later than it was issued."""
        self._shifts, self._prospects = shifts, {}

    def at(self, point: int) -> Prospect:
        if point not in self._prospects:
            self._prospects[point] = self._prospect(point)
        return self._prospects[point]

    def onset(self, street: str) -> float | None:
        return self.at(self.points[street]).onset

    def spread(self, street: str) -> Spread:
        return self.at(self.points[street]).spread

    def chance_of(self, street: str) -> float:
        return self.at(self.points[street]).chance

    def calls_for(self, street: str) -> bool:
        return self.chance_of(street) >= self.chance

    def as_it_came(self) -> "Outlook":
        """The weather of a night that is over: what has not been observed never came."""
        came = tuple(map(self.observed.get, range(len(self.members[0]))))
        return Outlook(self.points, [came], self.chance)

    def _prospect(self, point: int) -> Prospect:
        if point in self.observed:
            return Prospect(1.0, self.observed[point], CERTAIN)
        forecast = zip((member[point] for member in self.members), self._shifts, strict=True)
        onsets = [onset + shift for onset, shift in forecast if onset is not None]
        if not onsets:
            return Prospect(0.0)
        # An onset that has passed with nothing observed is overdue: it may come at any moment.
        if self.hedged:
            onsets = [max(onset, self._overdue_before) for onset in onsets]
        counts, members = sorted(Counter(onsets).items()), len(self.members)
        mean = math.fsum(onsets) / len(onsets) if counts[1:] else onsets[0]
        spread = tuple((onset - mean, count / members) for onset, count in counts)
        return Prospect(len(onsets) / members, max(mean, self._overdue_before), spread)
