"""GPX 1.1: a waypoint for each marker, and for each trip a route to follow and a track."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from stormroute.errors import InputError
from stormroute.outputs.export.earth import line_of, on_earth
from stormroute.outputs.export.satnav import RoutePoint, parts, route_points
from stormroute.outputs.export.trips import Export, Trip
from stormroute.outputs.markup import xml_text
from stormroute.outputs.replay.model import Point


def gpx(export: Export) -> bytes:
    earth = on_earth(export.replay, export.steps(), export.source)
    if earth is None:
        raise InputError(
            f"{export.source}: GPX needs longitudes and latitudes, but the scenario has neither a "
            "crs nor lon and lat on its nodes. Import a real map, or use --format geojson or csv."
        )
    root = Element(
        "gpx", version="1.1", creator="stormroute", xmlns="http://www.topografix.com/GPX/1/1"
    )
    root.set("xmlns:trp", "http://www.garmin.com/xmlschemas/TripExtensions/v1")
    _fill(SubElement(root, "metadata"), name=export.replay.name, desc=export.replay.town.credit)
    markers = ((m.name, m.point) for scene in export.replay.scenes for m in scene.markers)
    for name, point in dict.fromkeys(markers):
        if point in earth:
            _fill(_point(root, "wpt", earth[point]), name=name)
    for trip in export.trips:
        routes = parts(list(route_points(export, trip, earth)))
        for number, points in enumerate(routes, 1):
            part = f" part {number:0{len(str(len(routes)))}} of {len(routes)}" * (len(routes) > 1)
            route = SubElement(root, "rte")
            _fill(route, name=trip.name + part, number=str(number), type=trip.truck.type)
            _guide(route, points)
    for trip in export.trips:
        track = SubElement(root, "trk")
        _fill(track, name=trip.name, type=trip.truck.type)
        _trace(SubElement(track, "trkseg"), export, trip, earth)
    indent(root, " ")
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document + b"\n"


def _guide(route: Element, points: Sequence[RoutePoint]) -> None:
    for index, point in enumerate(points):
        element = _point(route, "rtept", point.lon_lat)
        _fill(element, name=point.name, desc=point.description)
        # Garmin's devices announce a via point, and pass a shaping point in silence.
        via = point.announced or index in (0, len(points) - 1)
        SubElement(SubElement(element, "extensions"), "trp:ViaPoint" if via else "trp:ShapingPoint")


def _trace(segment: Element, export: Export, trip: Trip, earth: dict[Point, Point]) -> None:
    steps = trip.truck.steps
    for step, following in zip(steps, (*steps[1:], None), strict=False):
        line = line_of(export.replay.town, step, earth)
        line *= 2 if len(line) == 1 else 1
        along = [0.0, *accumulate(math.dist(a, b) for a, b in pairwise(line))]
        shares = [distance / (along[-1] or 1.0) for distance in along[:-1]]
        # The next step begins with this one's last point, unless the vehicle waits there.
        if following is None or not math.isclose(following.start, step.end):
            shares.append(1.0)
        road = export.replay.town.roads[step.road]
        for index, (point, share) in enumerate(zip(line, shares, strict=False)):
            seconds = export.seconds(trip, step.start + share * (step.end - step.start))
            time = export.clock.instant(seconds).isoformat(timespec="milliseconds")
            element = _point(segment, "trkpt", earth[point])
            _fill(element, time=time.replace("+00:00", "Z"))
            if index == 0:
                _fill(element, name=road.name or road.id, desc=step.note, type=step.action)


def _point(parent: Element, tag: str, lon_lat: Point) -> Element:
    return SubElement(parent, tag, lat=f"{lon_lat[1]:.7f}", lon=f"{lon_lat[0]:.7f}")


def _fill(parent: Element, **texts: str | None) -> None:
    for tag, text in texts.items():
        if text:
            SubElement(parent, tag).text = xml_text(text)
