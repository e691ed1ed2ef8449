"""Small maps. A position is (east, north), in steps of about 111 m from where 0° meets 0°."""

import json
from xml.sax.saxutils import quoteattr

from stormroute.maps.choices import Choices
from stormroute.maps.town import import_town

STEP = 0.001
# 4 - 5 - 6
# |   |   |
# 1 - 2 - 3     and 7, 8, 9 further north
PLACES = {number + 1: (number % 3, number // 3) for number in range(9)}
BLOCKS = {1: [1, 2], 2: [2, 3], 3: [3, 6, 5], 4: [5, 4, 1], 5: [2, 5]}


def osm(ways, tags=None, relations=""):
    """Residential ways between `PLACES`. `tags` has more tags for some of them, by id."""
    rows = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    rows += [f'<node id="{n}" lon="{x * STEP}" lat="{y * STEP}"/>' for n, (x, y) in PLACES.items()]
    for way, nodes in ways.items():
        rows += [f'<way id="{way}">', *(f'<nd ref="{node}"/>' for node in nodes)]
        own = {"highway": "residential"} | (tags or {}).get(way, {})
        rows += [*(f'<tag k="{k}" v={quoteattr(v)}/>' for k, v in own.items()), "</way>"]
    return "\n".join([*rows, relations, "</osm>"])


def line(*points, **properties):
    coordinates = [[x * STEP, y * STEP, *rest] for x, y, *rest in points]
    return feature({"type": "LineString", "coordinates": coordinates}, **properties)


def feature(geometry, **properties):
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def geojson(*features, **members):
    document = {"type": "FeatureCollection", "features": features, **members}
    return json.dumps(document, ensure_ascii=False, indent=1)


def saved(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def imported(folder, content, **choices):
    if "nodes" in choices:
        choices["nodes"] = saved(folder / "nodes.csv", choices["nodes"])
    return import_town(saved(folder / "town.map", content), Choices(**choices))


def streets(town):
    return {street.id: street for street in town.scenario.streets}


def left_out(town):
    return {each.line.id: each.reason for each in town.street_map.left_out}


def ring(**columns):
    """GeoJSON of three streets round a block. A list has a value for each street."""
    corners = [(0, 0), (1, 0), (0, 1), (0, 0)]
    rows = [{k: v[i] if isinstance(v, list) else v for k, v in columns.items()} for i in range(3)]
    return geojson(*(line(corners[i], corners[i + 1], **row) for i, row in enumerate(rows)))


def each(town, field):
    return [getattr(street, field) for street in town.scenario.streets]
