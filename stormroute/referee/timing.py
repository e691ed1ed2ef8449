"""What it costs to serve a street at a given time: by its curve, window, priority or weather."""

import math
from bisect import bisect_left
from collections.abc import Sequence

from solver.model import Priority, Service, Street
from stormroute.referee.weather import Outcomes
from stormroute.scenario import Scenario, Storm

_NO_PRIORITY = Priority("")


class TimingCosts:
    """The timing cost of each street of a scenario, under its storm or its real weather."""

    def __init__(self, scenario: Scenario, outcomes: Outcomes | None) -> None:
        self._timing, self._outcomes = scenario.timing, outcomes
        self._priorities: dict[str | None, Priority] = {p.id: p for p in scenario.priorities}
        self._front = _Front(scenario.storm) if scenario.storm else None
        self._places = {node.id: (node.x or 0.0, node.y or 0.0) for node in scenario.nodes}

    def of(self, street: Street, service: Service, start: float, own_round: int) -> float:
        """The cost of a pass that starts then, as a mean over outcomes. Rounds count from 0."""
        priority = self._priorities.get(service.priority, _NO_PRIORITY)
        start -= own_round * priority.every
        if service.curve is not None:
            return _on_curve(service.curve, start)
        early = _first(service.early, priority.early, self._timing.early)
        late = _first(service.late, priority.late, self._timing.late)
        windows = [service.window] if service.window else self._promised_windows(street, priority)
        return math.fsum(
            early * max(opens - start, 0.0) + late * max(start - closes, 0.0)
            for opens, closes in filter(None, windows)
        ) / len(windows)

    def _promised_windows(
        self, street: Street, priority: Priority
    ) -> Sequence[tuple[float, float] | None]:
        """One for each outcome, or None where it has no window."""
        half = self._timing.half_window
        before, after = _first(priority.before, half), _first(priority.after, half)
        onsets = self._onsets(street, priority)
        return [None if onset is None else (onset - before, onset + after) for onset in onsets]

    def _onsets(self, street: Street, priority: Priority) -> Sequence[float | None]:
        if self._outcomes is not None:
            return self._outcomes.onsets(street)
        if self._front is not None:
            (x0, y0), (x1, y1) = self._places[street.origin], self._places[street.target]
            return [self._front.reaches((x0 + x1) / 2, (y0 + y1) / 2)]
        return [None if priority is _NO_PRIORITY else 0.0]


class _Front:
    """A straight front, as the time and speed that it has at each of a rising list of distances."""

    def __init__(self, storm: Storm) -> None:
        self._heading = math.radians(storm.heading)
        self._distances = [storm.position]
        self._motions = [(0.0, storm.speed)]
        for report in storm.reports:
            since, speed = self._motions[-1]
            self._distances.append(self._distances[-1] + (report.time - since) * speed)
            self._motions.append((report.time, report.speed))

    def reaches(self, x: float, y: float) -> float:
        """When it is at a point. For one behind it at time 0, the first forecast is run back."""
        distance = x * math.sin(self._heading) + y * math.cos(self._heading)
        last = bisect_left(self._distances, distance, lo=1) - 1
        since, speed = self._motions[last]
        return since + (distance - self._distances[last]) / speed


def _on_curve(points: Sequence[tuple[float, float]], time: float) -> float:
    """The first and last pieces go on for ever."""
    right = bisect_left(points, time, 1, len(points) - 1, key=lambda point: point[0])
    (since, before), (until, after) = points[right - 1], points[right]
    return before + (time - since) / (until - since) * (after - before)


def _first(*values: float | None) -> float:
    return next(value for value in values if value is not None)
