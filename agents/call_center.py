"""The call centre, the only agent that knows the future calls and incidents."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from agents.addresses import CALL_CENTER
from agents.incidents import Breakdown, Closure, Reopening
from agents.messages import publish
from agents.rescue import Call
from metronome.agent import Message, Step

Publishable: TypeAlias = Call | Breakdown | Closure | Reopening
"""Any `Notice` can join this union. It is spelt out so that a briefing can be validated."""


class CallCenterBriefing(Message, frozen=True, tag="CallCenterBriefing"):
    """The calls and incidents to come, in any order."""

    notices: tuple[Publishable, ...]

    @property
    def to(self) -> str:
        return CALL_CENTER


class HangUp(Message, frozen=True, tag="HangUp"):
    """The run is over, so later notices are not wanted."""

    @property
    def to(self) -> str:
        return CALL_CENTER


@dataclass
class CallCenter:
    """Publishes each notice when its time comes."""

    upcoming: deque[Publishable] = field(default_factory=deque)

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        for message in inbox:
            if isinstance(message, CallCenterBriefing):
                self.upcoming = deque(sorted(message.notices, key=lambda notice: notice.time))
            elif isinstance(message, HangUp):
                self.upcoming.clear()
        return publish(self.upcoming, now)
