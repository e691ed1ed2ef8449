"""The front that a result was priced under."""

import math
from collections.abc import Sequence

from decision_center.gritting.front import CALM, Front
from solver.gritting.situation import Window
from stormroute.kinds.gritting import briefings
from stormroute.outputs.replay.charts import Chart, Series
from stormroute.outputs.replay.model import Sweep
from stormroute.scenario import Report, Scenario


class Weather:
    """A scenario's storm as it turned out or, without `reported`, as it was first forecast."""

    def __init__(self, scenario: Scenario, *, reported: bool) -> None:
        self.reported = reported
        self.front = Front(briefings.first_forecast(scenario) or CALM)
        self._half_window = scenario.timing.half_window
        storm = scenario.storm
        reports: Sequence[Report] = storm.reports if storm and reported else ()
        pieces = [(0.0, *self.front.at(0.0))]
        for report in reports:
            self.front.report(report.time, report.speed)
            pieces.append((report.time, *self.front.at(report.time)))
        self.sweep = Sweep(storm.heading, tuple(pieces)) if storm else None

    def window(self, street: str) -> Window | None:
        arrival = self.front.arrival(street)
        if arrival is None:
            return None
        return arrival - self._half_window, arrival + self._half_window


def forecast_chart(truth: Sweep, end: float, *, metres: bool) -> Chart:
    _, origin, forecast = truth.pieces[0]
    pieces = [piece for piece in truth.pieces if piece[0] <= end]
    since, position, speed = pieces[-1]
    pieces.append((end, position + speed * (end - since), speed))
    scale = 1000 if metres else 1
    times = [time for time, _, _ in pieces]
    covered = [(position - origin) / scale for _, position, _ in pieces]
    notes = [
        "at the forecast speed"
        if math.isclose(speed, forecast)
        else f"at {speed / forecast:.0%} of the forecast speed"
        for _, _, speed in pieces
    ]
    series = (
        Series("first forecast", "dashed", "orange", times, [forecast * t / scale for t in times]),
        Series("truth", "line", "blue", times, covered, notes),
    )
    caption = "How far the front has come. Each bend is a weather report."
    return Chart("Forecast against truth", caption, series, "km" if metres else "distance")
