"""Watching real weather through a run: what is news, and when to look again before a call-out."""

import math
from collections.abc import Iterable
from statistics import fmean
from typing import TYPE_CHECKING

from agents.messages import NewForecast, Notice, Observation
from agents.vehicle import Itinerary
from decision_center.gritting.outlook import Outlook, Prospect
from metronome.agent import Step
from solver.gritting.situation import CERTAIN

if TYPE_CHECKING:
    from decision_center.gritting.correction import Corrector

_WORTH_A_PLAN = 0.15  # A correction is news from this many standard deviations of the members.


class Review(Notice, frozen=True, tag="Review"):
    """The centre's note to itself, just before a vehicle's departure would be frozen."""


class Watch:
    """Keeps an `Outlook` up to date. If it `corrects`, members move to fit what has been seen."""

    def __init__(self, outlook: Outlook, window: float, corrects: bool) -> None:
        self._outlook, self._window, self._corrects = outlook, window, corrects
        self._corrector = self._new_corrector()
        self._planned_for = 0.0
        """The members' mean shift at the last event."""
        self._reviewed = 0.0

    def hear(
        self,
        news: NewForecast | Observation | Review,
        unserved: Iterable[str],
        unplanned: Iterable[str] = (),
    ) -> bool:
        """Whether it is an event. An onset is none if foreseen and planned for, or served."""
        outlook, reached = self._outlook, news.onsets if isinstance(news, Observation) else ()
        surprises = {p for p, onset in reached if outlook.at(p) != Prospect(1, onset, CERTAIN)}
        if foreseen := {point for point, _ in reached} - surprises:
            surprises |= foreseen & {outlook.points[name] for name in unplanned}
        outlook.update(news)
        points = {outlook.points[name] for name in unserved}
        event = isinstance(news, NewForecast) or not surprises.isdisjoint(points)
        if isinstance(news, NewForecast):
            self._corrector = self._new_corrector()
        if self._corrector and news.time > 0:
            shifts, deviation = self._corrector.at(news.time, outlook.observed)
            outlook.shift(shifts)
            moved = abs(fmean(shifts) - self._planned_for) >= _WORTH_A_PLAN * deviation
            if event := event or (moved and bool(points)):
                self._planned_for = fmean(shifts)
        return event

    def follow_up(self, now: float, itineraries: Iterable[Itinerary]) -> Step:
        """Weather that has still not come may be later than a departure was planned for."""
        starts = (each.legs[0].start for each in itineraries if self._corrector and each.legs)
        moments = (start - self._window - 1e-9 * (1 + start) for start in starts)
        due = min((m for m in moments if m >= now and m > self._reviewed), default=math.inf)
        if due > now:
            return Step(wake_at=due if due < math.inf else None)
        self._reviewed = now
        return Step([Review(now)])

    def _new_corrector(self) -> "Corrector | None":
        if not self._corrects:
            return None
        from decision_center.gritting.correction import Corrector  # It loads numpy.

        outlook, points = self._outlook, sorted(set(self._outlook.points.values()))
        corrector = Corrector(outlook.members, points, outlook.issued, outlook.observed)
        return corrector if corrector.has_a_pattern else None
