"""A scenario and files of weather as a scenario with `weather`. This is the way in."""

from collections.abc import Sequence
from datetime import UTC, tzinfo
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from stormroute.errors import InputError
from stormroute.forecasts import night as nights
from stormroute.forecasts import times, units
from stormroute.forecasts.choices import Choices, Event, event_of
from stormroute.forecasts.doubts import doubts
from stormroute.forecasts.earth import in_space, nearest, on_ground
from stormroute.forecasts.ground import Ground, Points
from stormroute.forecasts.issues import Issue, issues_of, narrowed
from stormroute.forecasts.model import Floats, Request
from stormroute.forecasts.promises import following_weather
from stormroute.forecasts.readers.reading import listed, read_files
from stormroute.forecasts.readers.tracks import Reading
from stormroute.forecasts.summary import Summary, passed_over, summarised
from stormroute.forecasts.times import instant
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.kinds.reading import validate
from stormroute.scenario import AnyScenario, Forecast, Scenario, Weather


def with_weather(town: AnyScenario, source: Path, choices: Choices) -> tuple[Scenario, Summary]:
    """The town under the weather in the files, and what was taken from them."""
    event = event_of(choices)
    if not isinstance(town, Scenario):
        raise InputError(f"{source}: this is a {town.kind} scenario, but weather is for gritting.")
    if choices.chance is not None and not 0 < choices.chance <= 1:
        raise InputError(f"--chance is {shown(choices.chance)}, but must be above 0 and up to 1.")
    ground = Ground(town, source)
    lattice = ground.lattice()
    request = Request(on_ground(lattice.anchors), event.quantities)
    every, observed, zone, unused = _read(choices, request)
    night = nights.night_of(every, choices, zone)
    issues, observed = _converted(nights.current(every, night), observed, event, choices)
    points = _points([*issues, *observed], ground, lattice)
    issued = nights.forecasts(issues, event, points, night)
    seen = nights.observations(observed[0], event, points, night, issued) if observed else None
    members = nights.carried(issued)
    actual = seen.onsets[0] if seen else nights.stand_in(issued)
    limits.ONSETS.enforce(sum(each.size for each in members), issues[-1].name)

    def from_start(instants: Floats) -> tuple[float | None, ...]:
        elapsed = ((instants - night.start).clip(0) / town.seconds_per_unit).round(6)
        return tuple(None if time == np.inf else time for time in elapsed.tolist())

    moments = from_start(np.array([issue.time for issue in issues]))
    weather = Weather(
        points=tuple(map(tuple, points.xy.tolist())),
        forecasts=tuple(
            Forecast(time or 0.0, tuple(map(from_start, each)))
            for time, each in zip(moments, members, strict=True)
        ),
        actual=from_start(actual),
        event=event.name,
        observed=seen is not None,
    )
    if chance := choices.chance or (town.weather and town.weather.chance):
        weather = replace(weather, chance=chance)
    town, notes = following_weather(town)
    start = instant(night.start, night.zone).isoformat()
    town = replace(town, nodes=ground.nodes, storm=None, weather=weather, start=start)
    taken, _ = nearest(ground.middles, points.xy)
    notes += doubts(town, night, actual[taken])
    if left := len(every) - len(issues):
        notes.insert(0, f"Left out {left:,} of the issues, as older or later than the night.")
    summary = summarised(event, night, points, taken, weather.chance, issued, members, seen, actual)
    summary.notes.extend([*passed_over(unused), *notes])
    return validate(town, source), summary


def _read(
    choices: Choices, request: Request
) -> tuple[list[Issue], list[Issue], tzinfo | None, list[Path]]:
    """The issues, the observations as one issue or none, the night's zone, and the empty files."""
    unused: list[Path] = []
    chosen = times.chosen_zone(choices.time_zone)

    def read(paths: Sequence[Path], variable: str | None, *, insist: bool) -> list[Reading]:
        files = listed(paths)
        readings = read_files(files, request._replace(variable=variable), chosen, insist=insist)
        unused.extend(file for file, each in zip(files, readings, strict=True) if not each.series)
        return readings

    readings = read(choices.files, choices.variable, insist=True)
    variable = choices.actual_variable or choices.variable
    seen = read(choices.actual, variable, insist=choices.actual_variable is not None)
    zones = (each.zone for each in (*readings, *seen) if each.zone not in (None, UTC))
    zone = chosen or next(zones, None)
    flags = [times.typed("--issued", text, zone or UTC) for text in choices.issued]
    series = [each for reading in seen for each in reading.series]
    stated = [each.issued.timestamp() for each in series if each.issued]
    observed = Issue(min(stated, default=0.0), series, "file" if stated else "first value")
    return issues_of(readings, flags, chosen), [observed] if series else [], zone, unused


def _converted(
    issues: Sequence[Issue], observed: Sequence[Issue], event: Event, choices: Choices
) -> tuple[list[Issue], list[Issue]]:
    """With only the series that the event needs, in °C, mm and mm/h."""
    groups = [[narrowed(issue, event) for issue in each] for each in (issues, observed)]
    forecast, seen = ([series for issue in each for series in issue.series] for each in groups)
    named = units.named_units("--unit", choices.unit)
    actual = units.named_units("--actual-unit", choices.actual_unit)
    settled = iter(units.settled(forecast, seen, named, actual))
    first, second = (
        [
            issue._replace(series=[units.converted(each, next(settled)) for each in issue.series])
            for issue in group
        ]
        for group in groups
    )
    return first, second


def _points(issues: Sequence[Issue], ground: Ground, lattice: Points) -> Points:
    stations = [series.stations for issue in issues for series in issue.series]
    if any(each is None for each in stations):
        return lattice
    return ground.at_stations(np.concatenate([in_space(each) for each in stations if each]))
