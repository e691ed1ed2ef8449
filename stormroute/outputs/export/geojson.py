"""GeoJSON: a feature for each step, with the columns of the route sheet."""

from msgspec.json import encode

from stormroute.formats.error_text import warn
from stormroute.outputs.export.earth import line_of, on_earth
from stormroute.outputs.export.trips import Export


def geojson(export: Export) -> bytes:
    town, unit = export.replay.town, export.replay.seconds_per_unit
    earth = on_earth(export.replay, export.steps(), export.source)
    if earth is None:
        warn(
            export.source, "the scenario is not placed on Earth, so the GeoJSON is in its x and y."
        )
        earth = {point: point for road in town.roads for point in road.points}
    features = []
    for step, record in export.records():
        line = [earth[point] for point in line_of(export.replay.town, step, earth)]
        shape, coordinates = ("LineString", line) if len(line) > 1 else ("Point", line[0])
        seconds = {"start_s": round(step.start * unit, 3), "end_s": round(step.end * unit, 3)}
        geometry = {"type": shape, "coordinates": coordinates}
        features.append({"type": "Feature", "properties": record | seconds, "geometry": geometry})
    credit = b'"attribution":%s,' % encode(town.credit) if town.credit else b""
    rows = b",\n".join(map(encode, features))
    return b'{"type":"FeatureCollection",%s"features":[\n%s\n]}\n' % (credit, rows)
