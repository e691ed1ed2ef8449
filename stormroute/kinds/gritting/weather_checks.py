"""Whether a scenario's `weather` makes sense."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from agents.messages import Onsets
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.scenario import Forecast, Scenario, Weather


def weather_faults(scenario: Scenario) -> Iterator[str]:
    if (weather := scenario.weather) is None:
        return
    if scenario.storm is not None:
        yield "there is both a storm and weather, but weather stands in place of a storm. Keep one."
    if not 0 <= weather.chance <= 1:
        percent = f" For {shown(weather.chance)}%, write {shown(weather.chance / 100)}."
        yield (
            f"weather.chance is {shown(weather.chance)}, but must be from 0 to 1."
            + percent * (1 < weather.chance <= 100)
        )
    yield from _sizes(weather)
    yield from _times(weather.forecasts)
    for key, onsets in _outcomes(weather):
        if len(onsets) != len(weather.points):
            yield (
                f"{key} has a length of {len(onsets):,}, but weather.points has "
                f'{len(weather.points):,}. Give each point an onset, or "never".'
            )
    yield from _places(scenario)


def _sizes(weather: Weather) -> Iterator[str]:
    if not weather.points:
        yield "weather.points is empty. List at least one, as [x, y]."
    if not weather.forecasts:
        yield "weather.forecasts is empty. List at least one, at time 0."
    yield from limits.WEATHER_POINTS.faults(len(weather.points))
    yield from limits.FORECASTS.faults(len(weather.forecasts))
    for index, forecast in enumerate(weather.forecasts):
        key = f"weather.forecasts[{index}]"
        if not forecast.members:
            yield f"{key}.members is empty. List at least one, with an onset for each point."
        yield from (f"{key} has {fault}" for fault in limits.MEMBERS.faults(len(forecast.members)))
    yield from limits.ONSETS.faults(sum(len(onsets) for _, onsets in _outcomes(weather)))


def _times(forecasts: Sequence[Forecast]) -> Iterator[str]:
    for index, (before, after) in enumerate(pairwise(forecasts), 1):
        if after.time < before.time:
            yield (
                f"weather.forecasts[{index}] has time {shown(after.time)}, after a forecast at "
                f"{shown(before.time)}. List the forecasts in order of time."
            )
    if forecasts[0].time != 0:
        yield (
            f"weather.forecasts[0].time is {shown(forecasts[0].time)}, but must be 0. "
            "Begin with the forecast that is in force when the night starts."
        )


def _outcomes(weather: Weather) -> Iterator[tuple[str, Onsets]]:
    """Each list of onsets, with its key."""
    for index, forecast in enumerate(weather.forecasts):
        for number, member in enumerate(forecast.members):
            yield f"weather.forecasts[{index}].members[{number}]", member
    if weather.actual is not None:
        yield "weather.actual", weather.actual


def _places(scenario: Scenario) -> Iterator[str]:
    """A street with its own window needs a point too, which says whether it is to be served."""
    placed = {node.id for node in scenario.nodes if node.x is not None}
    for street in scenario.streets:
        for end in (street.origin, street.target):
            if street.service and end not in placed:
                yield (
                    f"the weather needs coordinates to reach {street.label}, but node "
                    f"{shown(end)} has no x and y. Give them in nodes, or remove the weather."
                )
