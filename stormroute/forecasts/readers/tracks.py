"""From the values of one member at one station to `Series`."""

from collections.abc import Iterable, Sequence
from datetime import datetime, tzinfo
from typing import NamedTuple

import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts.earth import REACH, in_space, nearest, on_ground, over_ground
from stormroute.forecasts.model import Floats, Places, Request, Sampling, Series
from stormroute.forecasts.readers.names import Meaning
from stormroute.forecasts.units import unit_of
from stormroute.formats import limits
from stormroute.formats.error_text import offered, shown
from stormroute.maps.columns.headers import squashed

Position = tuple[float, float]
"""A longitude and a latitude."""
_NO_DATA = (-99.0, -99.9, -99.99, 999.0, 999.9)  # And any number of four digits or more.
_RIVALS = {
    "air temperature": "road temperature",
    "road temperature": "air temperature",
    "precipitation": "snowfall",
}
_RUNNING_TOTALS = ("tp", "sf", "apcp", "totalprecipitation", "accumulatedprecipitation")


class Track(NamedTuple):
    meaning: Meaning
    position: Position | None
    """None if the file does not say, and it then holds for the whole town."""
    times: Sequence[float]
    values: Sequence[float]
    issued: datetime | None = None


class Reading(NamedTuple):
    """What one file holds."""

    series: list[Series]
    zone: tzinfo | None = None
    """The local time that it says it is in."""


def lacking(source: str, request: Request, names: Iterable[str]) -> InputError:
    """The error for a file that has only these variables, of which none will do."""
    wanted = shown(request.variable) if request.variable else " or ".join(request.quantities)
    return InputError(
        f"{source}: found no {wanted} among {offered(set(names))}. Name the variable with "
        "--variable, or for observations with --actual-variable."
    )


def suffice(meanings: Iterable[Meaning], request: Request) -> bool:
    """Whether a file has something to read: the variable that was named, if one was."""
    return any(each.rank < 0 or not request.variable for each in meanings)


def series_of(
    tracks: Sequence[Track], source: str, request: Request, notes: Sequence[str]
) -> list[Series]:
    """A series for each issue, quantity and set of times, at the stations near the town."""
    if any(track.position is None for track in tracks):
        lon, lat = on_ground(in_space(request.town).mean(axis=0, keepdims=True))
        tracks = [t._replace(position=t.position or (lon[0], lat[0])) for t in tracks]
        notes = (*notes, "No position is given, so the values were taken for the whole town.")
    near = _near({track.position for track in tracks if track.position}, source, request)
    tracks = _best([_cleaned(track) for track in tracks if track.position in near])
    members: dict[datetime | None, dict[str, int]] = {}
    groups: dict[object, list[Track]] = {}
    for track in tracks:
        labels = members.setdefault(track.issued, {})
        labels.setdefault(track.meaning.member, len(labels))
        key = track.issued, track.meaning.quantity, track.meaning.unit, tuple(track.times)
        groups.setdefault(key, []).append(track)
    return [_series(each, members[each[0].issued], source, notes) for each in groups.values()]


def _near(positions: set[Position], source: str, request: Request) -> set[Position]:
    listed = sorted(positions)
    for lon, lat in listed:
        if not (abs(lon) <= 360 and abs(lat) <= 90):
            raise InputError(
                f"{source}: latitude {shown(lat)} and longitude {shown(lon)} are not on Earth. "
                "Give both in degrees."
            )
    town = in_space(request.town)
    _, distances = nearest(in_space(Places(*np.array(listed).T)), town)
    if distances.min() > REACH:
        lon, lat = listed[distances.argmin()]
        middle = on_ground(town.mean(axis=0, keepdims=True))
        raise InputError(
            f"{source}: it misses the town, which is at {middle.lat[0]:.3f}, {middle.lon[0]:.3f}. "
            f"Its nearest place, {lat:.3f}, {lon:.3f}, is "
            f"{over_ground(distances.min()) / 1000:,.0f} km away. "
            f"Give a file with one within {REACH / 1000:.0f} km."
        )
    return {each for each, distance in zip(listed, distances, strict=True) if distance <= REACH}


def _cleaned(track: Track) -> Track:
    """In order of time, and with NaN for the numbers that stand for no data."""
    times, first = np.unique(track.times, return_index=True)
    values = np.array(track.values, float)[first]
    values[np.isin(values, _NO_DATA) | (abs(values) >= 1000) | (values == -999)] = np.nan
    return track._replace(times=times.tolist(), values=values.tolist())


def _best(tracks: Sequence[Track]) -> list[Track]:
    """Those of the best variable that has values, for each quantity. Showers are added to rain."""
    tracks = [track for track in tracks if not np.isnan(track.values).all()]
    if named := {track.meaning.quantity for track in tracks if track.meaning.rank < 0}:
        # A variable that was named is not overruled by another.
        beaten = {_RIVALS.get(quantity) for quantity in named}
        tracks = [track for track in tracks if track.meaning.quantity not in beaten]
    ranks: dict[str, int] = {}
    for track in tracks:
        _, quantity, rank, _, _ = track.meaning
        ranks[quantity] = min(rank, ranks.get(quantity, rank))
    showers = {_place_of(t): t for t in tracks if t.meaning.variable == "showers"}
    best = []
    for track in tracks:
        if track.meaning.rank != ranks[track.meaning.quantity]:
            continue
        more = showers.get(_place_of(track))
        if more and track.meaning.variable == "rain" and track.meaning.rank >= 0:
            total = np.array(track.values) + np.nan_to_num(more.values)
            both = track.meaning._replace(variable="rain + showers")
            track = track._replace(meaning=both, values=total.tolist())
        best.append(track)
    return best


def _place_of(track: Track) -> object:
    return track.issued, track.position, track.meaning.member, track.meaning.unit, *track.times


def _series(
    tracks: Sequence[Track], members: dict[str, int], source: str, notes: Sequence[str]
) -> Series:
    meaning, _, times, _, issued = tracks[0]
    stations = {at: n for n, at in enumerate(dict.fromkeys(track.position for track in tracks))}
    shape = len(members), len(times), len(stations)
    limits.VALUES.enforce(int(np.prod(shape)), source)
    values = np.full(shape, np.nan)
    for track in tracks:
        values[members[track.meaning.member], :, stations[track.position]] = track.values
    return Series(
        source,
        meaning.variable,
        meaning.quantity,
        meaning.unit,
        _sampling(meaning, values),
        np.array(times),
        values,
        stations=Places(*np.array(list(stations)).T),
        issued=issued,
        notes=tuple(notes),
    )


def _sampling(meaning: Meaning, values: Floats) -> Sampling:
    name, unit = squashed(meaning.variable), unit_of(meaning.unit)
    if meaning.quantity.endswith("temperature"):
        return "instant"
    if unit.is_rate if unit else name.endswith(("rate", "intensity")):
        return "rate"
    falls = (np.diff(values, axis=1) < -1e-3 * np.nanmax(values)).any()
    return "accumulated" if name in _RUNNING_TOTALS and not falls else "amount"
