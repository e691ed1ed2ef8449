"""The front, as a report draws it: on the map, and as a chart against its forecast."""

import math

from decision_center.gritting.front import Front
from stormroute.outputs.replay.charts import Chart, Series
from stormroute.outputs.replay.model import FrontTrack


def track(front: Front, heading: float) -> FrontTrack:
    return FrontTrack(heading, tuple(zip(front.times, front.positions, front.speeds, strict=True)))


def forecast_chart(truth: Front, end: float, *, metres: bool) -> Chart:
    """How far the front had come at each report until `end`, beside the first forecast."""
    origin, forecast = truth.positions[0], truth.speeds[0]
    pieces = zip(truth.times, truth.positions, truth.speeds, strict=True)
    shown = [*(piece for piece in pieces if piece[0] <= end), (end, *truth.at(end))]
    scale = 1000 if metres else 1
    times = [time for time, _, _ in shown]
    covered = [(position - origin) / scale for _, position, _ in shown]
    notes = [
        "at the forecast speed"
        if math.isclose(speed, forecast)
        else f"at {speed / forecast:.0%} of the forecast speed"
        for _, _, speed in shown
    ]
    series = (
        Series("first forecast", "dashed", "orange", times, [forecast * t / scale for t in times]),
        Series("truth", "line", "blue", times, covered, notes),
    )
    caption = "How far the front has come. Each bend is a weather report."
    return Chart("Forecast against truth", caption, series, "km" if metres else "distance")
