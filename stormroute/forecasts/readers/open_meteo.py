"""Open-Meteo's JSON: forecasts, ensembles and archives, for one location or a list of them."""

import json
import math
from collections.abc import Iterator, Mapping
from datetime import UTC, timedelta, timezone, tzinfo
from typing import Any

from stormroute.errors import InputError
from stormroute.forecasts import times
from stormroute.forecasts.model import Request
from stormroute.forecasts.readers.names import meaning
from stormroute.forecasts.readers.tracks import Reading, Track, lacking, series_of, suffice
from stormroute.formats.error_text import shown

_BLOCKS = ("minutely_15", "hourly", "three_hourly", "six_hourly")  # The finest first.


def read(text: str, source: str, request: Request) -> Reading:
    try:
        document = json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}: line {error.lineno} is not valid JSON ({error.msg}). Save the file again."
        ) from None
    except RecursionError:
        raise InputError(f"{source}: this JSON is nested too deeply to be a forecast.") from None
    locations = document if isinstance(document, list) and document else [document]
    tracks: list[Track] = []
    for location in locations:
        _refuse_others(location, source)
        tracks += _tracks(location, source, request)
    if not suffice((track.meaning for track in tracks), request):
        blocks = (each.get(block) or {} for each in locations for block in _BLOCKS)
        raise lacking(source, request, (key for block in blocks for key in block if key != "time"))
    offset = _offset(locations[0], source)
    zone = local_zone(locations[0].get("timezone"), offset)
    return Reading(series_of(tracks, source, request, [f"Times are in {offset}."]), zone)


def local_zone(name: object, offset: tzinfo) -> tzinfo:
    """The zone of the clock on the wall. A file's own times keep to `offset` when that changes."""
    return (isinstance(name, str) and times.known_zone(name)) or offset


def fixed_offset(seconds: object, source: str) -> tzinfo:
    if not isinstance(seconds, float) or not abs(seconds) < times.DAY or seconds % 60:
        raise InputError(f"{source}: utc_offset_seconds is {shown(seconds)}, which is no offset.")
    return timezone(timedelta(seconds=seconds)) if seconds else UTC


def _offset(location: Mapping[str, Any], source: str) -> tzinfo:
    if "utc_offset_seconds" not in location:
        return local_zone(location.get("timezone"), UTC)
    return fixed_offset(location["utc_offset_seconds"], source)


def _refuse_others(location: object, source: str) -> None:
    if isinstance(location, dict) and location.get("error"):
        raise InputError(
            f"{source}: this is Open-Meteo's refusal, not a forecast: "
            f"{shown(location.get('reason'))}. Mend the request, and save it again."
        )
    if not isinstance(location, dict) or not {"latitude", "longitude"} <= set(location):
        raise InputError(
            f"{source}: this JSON is not from Open-Meteo, since it has no latitude and longitude. "
            "The scenario comes first, and then the forecasts."
        )
    for key in ("latitude", "longitude"):
        if not isinstance(location[key], float):
            raise InputError(f"{source}: {key} is {shown(location[key])}, but must be a number.")
    blocks = [block for block in _BLOCKS if location.get(block)]
    if not blocks:
        raise InputError(f'{source}: it has no "hourly" or "minutely_15" values. Ask for those.')
    for block in blocks:
        if not isinstance(location[block], dict) or type(location[block].get("time")) is not list:
            raise InputError(f"{source}: {block}.time is missing, but must be a list of times.")


def _tracks(location: Mapping[str, Any], source: str, request: Request) -> Iterator[Track]:
    position, zone = (location["longitude"], location["latitude"]), _offset(location, source)
    found: list[Track] = []
    for block in filter(location.get, _BLOCKS):
        clock = [
            _seconds(each, zone, f"{source}: {block}.time") for each in location[block]["time"]
        ]
        units = location.get(f"{block}_units")
        for key, values in location[block].items():
            if (meant := meaning(key, request, models=True)) is None:
                continue
            if isinstance(units, dict) and isinstance(unit := units.get(key), str):
                meant = meant._replace(unit=unit)
            numbers = _numbers(values, len(clock), f"{source}: {block}.{key}")
            found.append(Track(meant, position, clock, numbers))
    return finest(found)


def finest(tracks: list[Track]) -> Iterator[Track]:
    """Where two blocks have one variable, the later is kept only for the hours beyond the first."""
    covered: dict[object, tuple[float, float]] = {}
    for track in tracks:
        key = track.meaning, track.position
        first, last = covered.get(key, (math.inf, -math.inf))
        steps = list(zip(track.times, track.values, strict=True))
        if known := [time for time, value in steps if not math.isnan(value)]:
            covered[key] = min(first, *known), max(last, *known)
        for part in (
            [s for s in steps if s[0] < first],
            [s for s in steps if first <= last < s[0]],
        ):
            if part:
                yield track._replace(times=[t for t, _ in part], values=[v for _, v in part])


def _seconds(value: object, zone: tzinfo, where: str) -> float:
    when = times.moment(f"{value:.0f}" if isinstance(value, float) else str(value))
    if when is None:
        raise InputError(f"{where} has {shown(value)}, which is no date and time.")
    return times.placed(when, zone).timestamp()


def _numbers(values: object, count: int, where: str) -> list[float]:
    if not isinstance(values, list) or len(values) != count:
        raise InputError(f"{where} must be a list with a value for each of the {count:,} times.")
    for value in values:
        if not isinstance(value, float | None):
            raise InputError(f"{where} has {shown(value)}, but must hold numbers or null.")
    return [math.nan if value is None else value for value in values]
