"""The only agent that knows what the storm will do."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from agents.messages import StandDown, StationBriefing, WeatherReport
from metronome.agent import Message, Step


@dataclass
class WeatherStation:
    """Publishes each report when its time comes."""

    upcoming: deque[WeatherReport] = field(default_factory=deque)

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        for message in inbox:
            if isinstance(message, StationBriefing):
                self.upcoming.extend(message.reports)
            elif isinstance(message, StandDown):
                self.upcoming.clear()
        due = []
        while self.upcoming and self.upcoming[0].time <= now:
            due.append(self.upcoming.popleft())
        return Step(send=due, wake_at=self.upcoming[0].time if self.upcoming else None)
