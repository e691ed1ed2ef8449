"""A roadcast of Environment Canada's METRo: the road's temperature at one station."""

import math
from datetime import UTC, datetime
from xml.etree.ElementTree import Element

from stormroute.errors import InputError
from stormroute.forecasts import times
from stormroute.forecasts.model import Request
from stormroute.forecasts.readers.names import meaning
from stormroute.forecasts.readers.tracks import Reading, Track, lacking, series_of, suffice
from stormroute.forecasts.times import instant
from stormroute.formats.error_text import shown

# sn and ra are what lies on the road, and not what falls.
_UNITS = {"st": "°C", "at": "°C", "sst": "°C", "td": "°C", "qp-sn": "cm/h", "qp-ra": "mm/h"}


def read(text: str, source: str, request: Request) -> Reading:
    root = _parsed(text, source)
    steps = root.findall("prediction-list/prediction")
    if root.tag != "roadcast" or not steps:
        raise InputError(
            f"{source}: this XML is a {shown(root.tag)} with no road forecast in it. "
            "Give a roadcast that METRo wrote."
        )
    lon, lat = (_number(root, f"header/{key}", source) for key in ("longitude", "latitude"))
    if math.isnan(lon + lat):
        raise InputError(f"{source}: the header has no latitude and longitude. Add the station's.")
    clock = [_time(step, "roadcast-time", source).timestamp() for step in steps]
    # production-date is when the model was run, which for a past case may be years later.
    issued = instant(min(clock), UTC)
    if root.find("header/first-roadcast") is not None:
        issued = _time(root, "header/first-roadcast", source)
    tags = dict.fromkeys(each.tag for each in steps[0])
    tracks = [
        Track(
            meant._replace(unit=_UNITS.get(tag)),
            (lon, lat),
            clock,
            [_number(step, tag, source) for step in steps],
            issued,
        )
        for tag in tags
        if (tag in _UNITS or tag == request.variable) and (meant := meaning(tag, request))
    ]
    if not suffice((track.meaning for track in tracks), request):
        raise lacking(source, request, tags)
    notes = [
        "Times are in UTC.",
        "The first roadcast counts as the issue, and not production-date.",
    ]
    return Reading(series_of(tracks, source, request, notes))


def _parsed(text: str, source: str) -> Element:
    try:
        from defusedxml import DefusedXmlException, ElementTree
    except ModuleNotFoundError:
        raise InputError(
            f'{source}: reading XML needs more packages: pip install "stormroute[weather]".'
        ) from None
    try:
        root: Element = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, DefusedXmlException) as error:
        raise InputError(f"{source}: this is not XML that can be read ({error}).") from None
    return root


def _number(element: Element, path: str, source: str) -> float:
    text = (element.findtext(path) or "").strip()
    try:
        return float(text or "nan")
    except ValueError:
        raise InputError(f"{source}: {path} is {shown(text)}, but must be a number.") from None


def _time(element: Element, path: str, source: str) -> datetime:
    if (when := times.moment(text := element.findtext(path) or "")) is None:
        raise InputError(f"{source}: {path} is {shown(text)}, but must be a date and time.")
    return times.placed(when, UTC)
