"""Maps drawn in metres, as lists of lines with no nodes."""

from tests.support.maps import feature, geojson, imported

_PLANE = "+proj=tmerc +lat_0=0 +lon_0=0 +datum=WGS84 +units=m"


def drawn(*points, **properties):
    return feature({"type": "LineString", "coordinates": points}, **properties)


def town_of(folder, *features, **choices):
    return imported(folder, geojson(*features), crs=_PLANE, **choices)


def lengths(town):
    """Each street's, in whole metres, without the copies that carry a turn restriction."""
    return {street.id: round(line.length) for street, line in town.roads}


def meet(town, one, other):
    """Whether the streets with these two names share a node."""
    ends = [
        {end for s in town.scenario.streets if s.name == name for end in (s.origin, s.target)}
        for name in (one, other)
    ]
    assert all(ends)
    return bool(ends[0] & ends[1])
