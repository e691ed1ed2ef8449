"""The weather station, the only agent that knows what the weather will do."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from agents.messages import Bulletin, StandDown, StationBriefing, publish
from metronome.agent import Message, Step


@dataclass
class WeatherStation:
    """Publishes each report when its time comes."""

    upcoming: deque[Bulletin] = field(default_factory=deque)

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        for message in inbox:
            if isinstance(message, StationBriefing):
                self.upcoming.extend(message.reports)
            elif isinstance(message, StandDown):
                self.upcoming.clear()
        return publish(self.upcoming, now)
