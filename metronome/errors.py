"""The ways in which a run stops early. Each says why in one sentence."""

from typing import Self


class AgentError(Exception):
    """An agent raised an exception. `kind` is the name of its class, on either bus."""

    def __init__(self, agent: str, kind: str, reason: str) -> None:
        super().__init__(agent, kind, reason)
        self.agent = agent
        self.kind = kind
        self.reason = reason

    @classmethod
    def of(cls, agent: str, error: BaseException) -> Self:
        return cls(agent, type(error).__name__, str(error))

    def __str__(self) -> str:
        return f"{self.agent} failed with {self.kind}: {self.reason}"


class JournalError(Exception):
    """A journal cannot be written, or, as a `BadJournalError`, cannot be used."""


class BadJournalError(JournalError):
    """A journal is unreadable, damaged, in use or another run's. It has been left as it was."""


class BusError(Exception):
    """The broker cannot be reached, or stopped carrying the run."""


class BusSettingError(BusError):
    """The URL, the password or the run's name is wrong, so trying again would not help."""


class NameTakenError(BusSettingError):
    """Another process already has this id in a run of this name."""
