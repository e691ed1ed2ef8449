"""From a town's plane to longitude and latitude."""

from collections.abc import Iterable
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.outputs.replay.model import Point, Replay, Step, Town, path


def on_earth(replay: Replay, steps: Iterable[Step], source: Path) -> dict[Point, Point] | None:
    """The longitude and latitude of the points that are driven, or None if they have none."""
    town = replay.town
    lines = [town.roads[step.road].points for step in steps]
    if town.crs is None:
        known = dict(town.lon_lat)
        whole = known and all(line[0] in known and line[-1] in known for line in lines)
        return known if whole else None
    points = {point for line in lines for point in line}
    points |= {marker.point for scene in replay.scenes for marker in scene.markers}
    return unprojected(list(points), town.crs, source)


def line_of(town: Town, step: Step, earth: dict[Point, Point]) -> list[Point]:
    """A step's points. Without a CRS only nodes are on Earth, so bends are left out."""
    return [point for point in path(town, step) if point in earth]


def unprojected(points: list[Point], crs: str, source: Path) -> dict[Point, Point]:
    try:
        from pyproj import Transformer, network
        from pyproj.exceptions import ProjError
    except ModuleNotFoundError:
        raise InputError(
            'Placing routes on Earth needs pyproj: pip install "stormroute[maps]".'
        ) from None
    network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        transformer = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except ProjError:
        raise InputError(f"{source}: crs is {shown(crs)}, which is not known.") from None
    lons, lats = transformer.transform([x for x, _ in points], [y for _, y in points])
    earth = {}
    for point, lon, lat in zip(points, lons, lats, strict=True):
        if not (abs(lon) <= 180 and abs(lat) <= 90):
            raise InputError(f"{source}: {shown(point)} is not on Earth in crs {shown(crs)}.")
        earth[point] = (round(lon, 7), round(lat, 7))
    return earth
