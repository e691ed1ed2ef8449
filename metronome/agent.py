"""What an agent is: a deterministic state machine that trades messages."""

from collections.abc import Callable, Sequence
from threading import Event
from typing import NamedTuple, Protocol

import msgspec

METRONOME = "metronome"
"""The address of whoever started the run. What is sent there is the run's output."""


class Message(msgspec.Struct, frozen=True, tag=True, forbid_unknown_fields=True):
    """The base of everything that agents say.

    Journals hold a message's `tag` and its fields' names, so neither may ever change, and a new
    field needs a default. Spell the tag out, or it is the class's name and follows a rename.
    """

    @property
    def to(self) -> str:
        """The id of the agent that reads this message."""
        return METRONOME


class Closing(Message, frozen=True, tag="Closing"):
    """Sent when no agent has work left: the last chance to send output to `METRONOME`."""

    agent: str

    @property
    def to(self) -> str:
        return self.agent


Job = Callable[[Event], Message]
"""Slow work that ends in one message. It gives up soon after the event is set."""


class Step(NamedTuple):
    """An agent's answer to a wake-up.

    `wake_at` replaces any earlier request; None means "only when there is mail". The host runs
    `job` while simulated time holds, and sends its message after `send`. A replay skips the job,
    because the message is in the journal, so a job must not change what `step` does later.
    """

    send: Sequence[Message] = ()
    wake_at: float | None = None
    job: Job | None = None


class Agent(Protocol):
    """A state machine with no socket, thread or clock. It knows only what its inbox has held."""

    def step(self, now: float, inbox: Sequence[Message]) -> Step: ...
