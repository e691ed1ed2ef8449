"""A rescue unit."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from agents.rescue import Delay, Delayed, Dispatch, OrderedStop, StopMade, UnitBriefing
from metronome.agent import Message, Step


@dataclass
class RescueUnit:
    """Makes its stops in turn. It reports each delay when it shows, and each stop on leaving."""

    id: str
    delays: dict[str, list[Delay]] = field(default_factory=lambda: defaultdict(list))
    stops: list[OrderedStop] = field(default_factory=list)
    made: int = 0
    free: float = 0.0
    reports: deque[tuple[float, Message]] = field(default_factory=deque)
    """The messages still to send about the next stop, each with its time."""

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        for message in inbox:
            if isinstance(message, UnitBriefing):
                for delay in message.delays:
                    self.delays[delay.node].append(delay)
            elif isinstance(message, Dispatch):
                self._follow(message, now)
        due: list[Message] = []
        while self.made < len(self.stops):
            self.reports = self.reports or self._reports_for(self.stops[self.made])
            if self.reports[0][0] > now:
                return Step(send=due, wake_at=self.reports[0][0])
            time, report = self.reports.popleft()
            due.append(report)
            if not self.reports:
                self.made, self.free = self.made + 1, time
        return Step(send=due)

    def _reports_for(self, ordered: OrderedStop) -> deque[tuple[float, Message]]:
        expected = ordered.timed(self.free).arrive
        delays = self.delays[ordered.node] if ordered.request is not None else ()
        met = [delay for delay in delays if delay.since <= expected < delay.until]
        on_road = sum((delay.travel for delay in met), 0.0)
        at_scene = sum((delay.per_person for delay in met), 0.0) * ordered.people
        reports: deque[tuple[float, Message]] = deque()
        if on_road:
            reports.append((expected, Delayed(self.id, on_road, 0.0)))
        if at_scene:
            should_leave = ordered.timed(self.free, on_road).leave
            reports.append((should_leave, Delayed(self.id, on_road, at_scene)))
        stop = ordered.timed(self.free, on_road, at_scene)
        reports.append((stop.leave, StopMade(self.id, stop)))
        return reports

    def _follow(self, order: Dispatch, now: float) -> None:
        under_way = any(e.timed(self.free).set_off < now for e in self.stops[self.made :][:1])
        if not self.made + under_way <= order.keep <= len(self.stops):
            raise ValueError(
                f"{self.id} was told at {now:g} to keep {order.keep} of {len(self.stops)} "
                f"stops, having begun {self.made + under_way}"
            )
        if order.keep == self.made:
            self.reports.clear()
        self.stops[order.keep :] = order.stops
