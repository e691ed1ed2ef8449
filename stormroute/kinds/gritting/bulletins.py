"""A scenario's `weather` as the agents meet it: each street's point, and the bulletins."""

import math
from collections.abc import Iterator

from agents.messages import NewForecast, Observation, Onsets
from decision_center.gritting.outlook import FirstForecast, Outlook
from stormroute.scenario import Scenario, Weather

_MOST_DISTANCES = 1_000_000  # So many are in memory at once.


def points_of(scenario: Scenario, weather: Weather) -> dict[str, int]:
    """For each street to serve, the point nearest the middle of its ends: the first, in a tie."""
    import numpy as np  # Not before it is needed, which keeps `--help` quick.

    places = {node.id: (node.x or 0.0, node.y or 0.0) for node in scenario.nodes}
    streets = [street for street in scenario.streets if street.service]
    ends = np.array([(places[each.origin], places[each.target]) for each in streets])
    middles, points = ends.reshape(-1, 2, 2).sum(axis=1) / 2, np.array(weather.points, float)
    nearest: list[int] = []
    for part in np.array_split(middles, 1 + len(middles) * len(points) // _MOST_DISTANCES):
        squares = (part[:, :1] - points[:, 0]) ** 2 + (part[:, 1:] - points[:, 1]) ** 2
        # Squares round differently from distances, so those settle what is close to a tie.
        close = squares <= squares.min(axis=1, keepdims=True) * (1 + 1e-9)
        for middle, row in zip(part.tolist(), close, strict=True):
            rivals = np.flatnonzero(row).tolist()
            nearest.append(min((math.dist(weather.points[i], middle), i) for i in rivals)[1])
    return {street.id: point for street, point in zip(streets, nearest, strict=True)}


def first_forecast(scenario: Scenario, weather: Weather) -> FirstForecast:
    hedged = scenario.decision.members != "mean"
    members = weather.forecasts[0].members
    return FirstForecast(points_of(scenario, weather), members, weather.chance, hedged)


def outlook(scenario: Scenario, weather: Weather, *, reported: bool) -> Outlook:
    """The weather as it came or, without `reported`, as it was first forecast."""
    came = reported and weather.actual is not None
    members = [weather.actual or ()] if came else weather.forecasts[0].members
    return Outlook(points_of(scenario, weather), members, weather.chance)


def outlook_at_the_start(scenario: Scenario, weather: Weather) -> Outlook:
    """What a run's first plan is made from: the first forecast, and the bulletins of time 0."""
    known = outlook(scenario, weather, reported=False)
    for bulletin in bulletins(weather, gap=0.0):
        if bulletin.time == 0:
            known.update(bulletin)
    return known


def bulletins(weather: Weather, gap: float) -> tuple[NewForecast | Observation, ...]:
    """All that follows the first forecast, in order of time.

    An onset is reported when it happens, but no sooner than `gap` after the last such report.
    """
    issues = (NewForecast(each.time, each.members) for each in weather.forecasts[1:])
    every: list[NewForecast | Observation] = [*issues, *_observations(weather.actual or (), gap)]
    return tuple(sorted(every, key=lambda bulletin: bulletin.time))


def last_news(weather: Weather) -> float:
    """The time of the last forecast or the last onset."""
    onsets = (onset for onset in weather.actual or () if onset is not None)
    return max([weather.forecasts[-1].time, *onsets])


def _observations(actual: Onsets, gap: float) -> Iterator[Observation]:
    came = sorted((onset, point) for point, onset in enumerate(actual) if onset is not None)
    time, batch = -math.inf, list[tuple[int, float]]()
    for onset, point in came:
        if onset > time:
            if batch:
                yield Observation(time, tuple(batch))
            time, batch = max(onset, time + gap, 0.0), []
        batch.append((point, onset))
    if batch:
        yield Observation(time, tuple(batch))
