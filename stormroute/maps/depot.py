"""Where the trucks start, and refill."""

import math
import re
from collections.abc import Collection, Mapping, Sequence

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion, warn
from stormroute.maps.lines import Point, Road
from stormroute.maps.plane import Plane

_WARN_METRES = 500  # From a given place to the nearest junction.
FAR_METRES = 50_000  # A place further than this from every street is not on the map.
_LAT_LON = re.compile(r"\s*([-+]?\d+(?:\.\d*)?)\s*[, ]\s*([-+]?\d+(?:\.\d*)?)\s*")


def central(roads: Sequence[Road], places: Mapping[str, Point]) -> str:
    """The place nearest the middle of the work, off the motorway if possible."""
    treated = [line for street, line in roads if street.service is not None]
    weights = [line.length + 1 for line in treated]
    x, y = (
        sum(
            w * (line.points[0][i] + line.points[-1][i]) / 2
            for w, line in zip(weights, treated, strict=True)
        )
        / sum(weights)
        for i in (0, 1)
    )
    fast = {
        end
        for street, _ in roads
        if (street.road_class or "").startswith(("motorway", "trunk"))
        for end in (street.origin, street.target)
    }
    return _nearest((x, y), places, places.keys() - fast or places)


def chosen(
    text: str,
    places: Mapping[str, Point],
    plane: Plane | None,
    source: object,
    flag: str = "--depot",
) -> str:
    """The place that a flag names, or the one nearest its `LAT,LON`."""
    if text in places:
        return text
    given = lon_lat_of(text)
    if not given or plane is None:
        wanted = "LAT,LON or the id of a node" if plane else "a node's id, as the map has no CRS,"
        raise InputError(
            f"{source}: {flag} is {shown(text)}, but must be {wanted} "
            f"that trucks can reach.{suggestion(text, places)}"
        )
    point = plane.place(*given)
    depot = _nearest(point, places, places)
    gap = math.dist(point, places[depot])
    if not gap <= FAR_METRES:
        lon, lat = plane.lon_lat((0, 0))
        raise InputError(
            f"{source}: {flag} {text} is nowhere near the map, which is around "
            f"{lat:.4f},{lon:.4f}. Latitude comes first."
        )
    if gap > _WARN_METRES:
        warn(source, f"{flag} {text} was moved {gap:,.0f} m, to the nearest junction in reach.")
    return depot


def lon_lat_of(text: str) -> Point | None:
    """The position that a flag gives as `LAT,LON`, if it is written so."""
    given = _LAT_LON.fullmatch(text)
    return (float(given[2]), float(given[1])) if given else None


def _nearest(point: Point, places: Mapping[str, Point], among: Collection[str]) -> str:
    return min(among, key=lambda node: (math.dist(point, places[node]), node))
