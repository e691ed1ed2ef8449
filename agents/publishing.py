"""What the agents that hold a future have in common."""

from collections import deque
from typing import TypeVar

from agents.messages import Notice
from metronome.agent import Step

N = TypeVar("N", bound=Notice)


def publish(upcoming: deque[N], now: float) -> Step:
    """Send what is due, and sleep until the next."""
    due = []
    while upcoming and upcoming[0].time <= now:
        due.append(upcoming.popleft())
    return Step(send=due, wake_at=upcoming[0].time if upcoming else None)
