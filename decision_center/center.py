"""The agent that turns events into computations, and plans into orders."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from agents.messages import ToCenter
from decision_center.operation import Briefing, Operation, Plan, Planners
from decision_center.policy import Policy
from decision_center.strategies import STRATEGIES, Strategies
from decision_center.timeline import Timeline
from metronome.agent import Closing, Job, Message, Step

_log = logging.getLogger(__name__)


class Ready(ToCenter, frozen=True, tag="Ready"):
    """A note to itself. A round later, all the events of this instant are in: one batch."""


class DecisionCenter:
    """Messages only name a strategy and a planner; the code for them is given here."""

    def __init__(self, strategies: Strategies = STRATEGIES, planners: Planners | None = None):
        self._strategies = strategies
        self._planners = planners or {}
        self.desk: Desk | None = None

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        for message in inbox:
            if isinstance(message, Briefing):
                policy = message.policy
                timeline = Timeline(self._strategies[policy.strategy](), policy.window)
                self.desk = Desk(policy, message.open(self._planners), timeline)
                return Step(send=[Ready()])
        if self.desk is None:
            raise ValueError("the decision centre was woken before its briefing")
        return self.desk.step(now, inbox)


@dataclass
class Desk:
    """The centre, once briefed."""

    policy: Policy
    operation: Operation
    timeline: Timeline
    opened: bool = False
    withheld: Plan | None = None
    solve_seconds: float = 0.0
    warned: bool = False
    quiet: bool = False
    """Set on a copy of the centre, so that the operation's warnings are given once."""
    outbox: list[Message] = field(default_factory=list)

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        self.outbox = []
        for message in inbox:
            if isinstance(message, Closing):
                computations = self.timeline.computations
                return Step(send=[self.operation.account(computations, self.solve_seconds)])
            if isinstance(message, Plan):
                self._receive(message)
            elif not isinstance(message, Ready):
                self.timeline.waiting += self.operation.hear(message)
        if self.timeline.advance(now):
            assert self.withheld is not None
            self.outbox += self.operation.apply(self.withheld)
        job = self._decide(now, ready=any(isinstance(message, Ready) for message in inbox))
        for sentence in () if self.quiet else self.operation.warnings():
            _log.warning("Warning: at time %s, %s", f"{now:,.0f}", sentence)
        business = self.operation.attend(now)
        times = (business.wake_at, self.timeline.ends_at(), self.timeline.starts_at(now))
        wake_at = min((time for time in times if time is not None and time > now), default=None)
        return Step([*self.outbox, *business.send], wake_at, job)

    def _receive(self, plan: Plan) -> None:
        self.solve_seconds += plan.seconds
        if not self.timeline.computing:  # The first plan, made before the clock starts.
            self.outbox += self.operation.apply(plan)
            return
        if self.policy.compute == "work" and plan.finished and not plan.steps and not self.warned:
            self.warned = True
            _log.warning(
                'The planner "%s" counts no steps, so it takes no simulated time. '
                "Set compute to measured, or to a number.",
                self.policy.planner,
            )
        self.withheld = plan
        duration = self.policy.duration(plan.steps, plan.seconds)
        self.timeline.takes(duration if plan.finished else math.inf, plan.reassigned)

    def _decide(self, now: float, ready: bool) -> Job | None:
        if not self.opened:
            self.opened = True
            self.timeline.dismiss(now)
            return self._job(now, window=None)
        start = self.timeline.starts_at(now)
        if start is None or start > now:
            return None
        if not ready:
            self.outbox.append(Ready())
            return None
        job = self._job(now, self.timeline.window)
        if job is None:
            self.timeline.dismiss(now)
        else:
            self.timeline.start(now)
        return job

    def _job(self, now: float, window: float | None) -> Job | None:
        task = self.operation.task(now + (window or 0.0))
        if task is None:
            return None
        return lambda cancel: task(self.policy.budget(window, cancel))
