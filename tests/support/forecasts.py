"""Small towns and files of weather, for the tests of `stormroute weather`."""

import json
from pathlib import Path

import pytest

from solver.model import Fleet, Service, Street
from stormroute.errors import InputError
from stormroute.forecasts.choices import Choices
from stormroute.forecasts.conversion import with_weather
from stormroute.scenario import Node, Scenario

HOUR = 3600


def lane(lat=60.0, lon=10.0, streets=1, **keys):
    """A road that runs north from a place, in streets of 1 km."""
    return Scenario(
        nodes=tuple(
            Node(f"n{n}", 0.0, 1000.0 * n, lon, lat + n / 111.195) for n in range(streets + 1)
        ),
        streets=tuple(
            Street(f"s{n}", f"n{n}", f"n{n + 1}", 60.0, two_way=True, service=Service(1.0))
            for n in range(streets)
        ),
        **{"fleet": Fleet("n0", 100.0), **keys},
    )


def converted(files, event="frost", town=None, actual=(), **flags):
    """The scenario and the summary. `files` and `actual` are each a path or a list of them."""
    files, actual = ([each] if isinstance(each, Path) else each for each in (files, actual))
    return with_weather(town or lane(), Path("town.json"), Choices(files, event, actual, **flags))


def hours(onsets):
    return [None if onset is None else round(onset / HOUR, 3) for onset in onsets]


def issued(*arguments, **flags):
    """Each issue's time, and its members' onsets at the first point. All are in hours."""
    scenario, _ = converted(*arguments, **flags)
    forecasts = scenario.weather.forecasts
    return {each.time / HOUR: hours(member[0] for member in each.members) for each in forecasts}


def onset(*arguments, **flags):
    """What came at the first point, in hours."""
    return hours(converted(*arguments, **flags)[0].weather.actual)[0]


def refused(*arguments, **flags):
    with pytest.raises(InputError) as caught:
        converted(*arguments, **flags)
    return str(caught.value)


def stamp(hour):
    """So many hours into 15 January 2027, with no offset."""
    return f"2027-01-{15 + hour // 24}T{hour % 24:02}:00"


def hourly(first=0, step=1, issue=None, at=(60.0, 10.0), **columns):
    """CSV of one station, with a value in each column for every `step` hours from `first`."""
    lines = [f"{'issued,' * (issue is not None)}valid,lat,lon,{','.join(columns)}"]
    for number, values in enumerate(zip(*columns.values(), strict=True)):
        times = [each for each in (issue, first + number * step) if each is not None]
        cells = [*(f"{stamp(each)}Z" for each in times), *at, *values]
        lines.append(",".join("" if cell is None else str(cell) for cell in cells))
    return "\n".join(lines) + "\n"


def location(units=None, lat=60.0, **columns):
    """One location of Open-Meteo's JSON, by the hour from midnight."""
    count = len(next(iter(columns.values())))
    return {
        "latitude": lat,
        "longitude": 10.0,
        "utc_offset_seconds": 0,
        "timezone": "GMT",
        "hourly_units": {"time": "iso8601", **(units or {})},
        "hourly": {"time": [stamp(hour) for hour in range(count)], **columns},
    }


def saver(folder):
    """A function that saves text, or a value as JSON, and returns the path."""

    def save(content, name=None):
        path = folder / (name or f"file{len(list(folder.iterdir()))}")
        path.parent.mkdir(exist_ok=True)
        path.write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
        return path

    return save
