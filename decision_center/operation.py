"""What the decision centre needs from a kind of operation, such as gritting.

A kind subclasses `Briefing` and `Plan`, implements `Operation`, and ends with a message of its own.
"""

import logging
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from agents.messages import ToCenter
from decision_center.policy import Policy
from decision_center.timeline import Computation
from metronome.agent import Message, Step
from solver.budget import Budget

Planners = Mapping[str, Callable[..., Any]]
"""Planners beyond the built-in ones, by name. Each kind says how it calls them."""


def announce_compiling() -> None:
    logging.getLogger(__name__).warning(
        "Compiling the solver. It takes up to a minute, once for each method."
    )


class Plan(ToCenter, frozen=True):
    """A planner's answer. The centre sends it to itself, so that a replay need not plan again."""

    steps: int
    seconds: float
    finished: bool
    reassigned: int = 0
    """How many jobs it takes from one vehicle and gives to another."""


Task = Callable[[Budget], Plan]
"""A call of the planner on a snapshot. It changes nothing that the operation reads later."""


class Operation(Protocol):
    """The state of a run of one kind, kept up to date by the messages that the centre gets."""

    def receive(self, message: Message) -> bool:
        """Take note of a message. True if it is an event: a reason to re-plan."""

    def warm_up(self) -> None:
        """Build the planner now, which may compile it, rather than in the first task."""

    def task(self, frozen_until: float) -> Task | None:
        """The task of planning all that begins after `frozen_until`, or None if nothing does."""

    def apply(self, plan: Plan) -> Sequence[Message]:
        """Adopt the plan that a task made, and return the orders for it."""

    def follow_up(self, now: float) -> Step:
        """The messages other than orders that are due now, and when to wake the operation next."""

    def warnings(self) -> Sequence[str]:
        """The warnings that the user has not been given yet. Each follows "at time T,"."""

    def account(self, computations: Sequence[Computation], solve_seconds: float) -> Message:
        """The run's output."""


class Briefing(ToCenter, frozen=True):
    """All that the centre knows at time 0."""

    policy: Policy

    def open(self, planners: Planners) -> Operation:
        raise ValueError(f"a bare {type(self).__name__} names no kind of operation")
