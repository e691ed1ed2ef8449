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
    """The centre's note to itself. It comes a round later, when this instant's events are in."""


class DecisionCenter:
    """The agent. Its briefing only names a strategy and a planner: their code is given here."""

    def __init__(self, strategies: Strategies = STRATEGIES, planners: Planners | None = None):
        self._strategies = strategies
        self._planners = planners or {}
        self.replanner: Replanner | None = None

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        for message in inbox:
            if isinstance(message, Briefing):
                policy = message.policy
                timeline = Timeline(self._strategies[policy.strategy](), policy.window)
                self.replanner = Replanner(policy, message.open(self._planners), timeline)
                return Step(send=[Ready()])
        if self.replanner is None:
            raise ValueError("the decision centre was woken before its briefing")
        return self.replanner.step(now, inbox)


@dataclass
class Replanner:
    """The centre once it is briefed: it starts computations, and applies their plans."""

    policy: Policy
    operation: Operation
    timeline: Timeline
    started: bool = False
    pending_plan: Plan | None = None
    """The plan of the computation under way, held back until its simulated end."""
    solve_seconds: float = 0.0
    warned_of_no_steps: bool = False
    quiet: bool = False
    """Set on the metrics' copy of the centre, so that each warning is given once."""
    outbox: list[Message] = field(default_factory=list)

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        self.outbox = []
        for message in inbox:
            if isinstance(message, Closing):
                computations = self.timeline.computations
                return Step(send=[self.operation.account(computations, self.solve_seconds)])
            if isinstance(message, Plan):
                self._take_plan(message)
            elif not isinstance(message, Ready):
                self.timeline.waiting += self.operation.receive(message)
        if self.timeline.advance(now):
            assert self.pending_plan is not None
            self.outbox += self.operation.apply(self.pending_plan)
        job = self._decide(now, ready=any(isinstance(message, Ready) for message in inbox))
        for warning in () if self.quiet else self.operation.warnings():
            _log.warning("Warning: at time %s, %s", f"{now:,.0f}", warning)
        follow_up = self.operation.follow_up(now)
        times = (follow_up.wake_at, self.timeline.ends_at(), self.timeline.starts_at(now))
        wake_at = min((time for time in times if time is not None and time > now), default=None)
        return Step([*self.outbox, *follow_up.send], wake_at, job)

    def _take_plan(self, plan: Plan) -> None:
        self.solve_seconds += plan.seconds
        if not self.timeline.computing:  # The first plan, made before the clock starts.
            self.outbox += self.operation.apply(plan)
            return
        uncounted = self.policy.compute == "work" and plan.finished and not plan.steps
        if uncounted and not (self.quiet or self.warned_of_no_steps):
            self.warned_of_no_steps = True
            _log.warning(
                'The planner "%s" counts no steps, so it takes no simulated time. '
                "Set compute to measured, or to a number.",
                self.policy.planner,
            )
        self.pending_plan = plan
        duration = self.policy.duration(plan.steps, plan.seconds)
        self.timeline.set_duration(duration if plan.finished else math.inf, plan.reassigned)

    def _decide(self, now: float, ready: bool) -> Job | None:
        """The planner's job, if the first plan or a computation is to start now."""
        if not self.started:
            self.started = True
            self.timeline.skip(now)
            return self._job(now, window=None)
        start = self.timeline.starts_at(now)
        if start is None or start > now:
            return None
        if not ready:
            self.outbox.append(Ready())
            return None
        job = self._job(now, self.timeline.window)
        if job is None:
            self.timeline.skip(now)
        else:
            self.timeline.start(now)
        return job

    def _job(self, now: float, window: float | None) -> Job | None:
        task = self.operation.task(now + (window or 0.0))
        if task is None:
            return None
        return lambda cancel: task(self.policy.budget(window, cancel))
