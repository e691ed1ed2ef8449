"""A scenario's streets as lines on a plane in metres, on which positions can be placed."""

import numpy as np
import shapely

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.geometry import METRES_PER_DEGREE
from stormroute.maps.lines import LON_LAT
from stormroute.maps.plane import to_degrees
from stormroute.scenario import Scenario


class Ground:
    """It uses the `crs`, or the nodes' `lon` and `lat`, or else their `x` and `y` as metres."""

    def __init__(self, scenario: Scenario) -> None:
        self._name = scenario.name or "the scenario"
        self.streets = scenario.streets
        nodes = scenario.nodes
        flat = {n.id: (n.x, n.y) for n in nodes if n.x is not None and n.y is not None}
        earth = {n.id: (n.lon, n.lat) for n in nodes if n.lon is not None and n.lat is not None}
        ends = {end for street in self.streets for end in (street.origin, street.target)}
        drawn, on_earth = ends <= flat.keys(), ends <= earth.keys()
        if not (drawn or on_earth):
            raise InputError(
                f"{self._name}: the node {shown(min(ends - (earth or flat).keys()))} has no "
                "position, so lines and zones cannot be placed. Give the routes as a sheet."
            )
        places = flat if drawn else earth
        lines = [
            [places[s.origin], *(s.shape if drawn else ()), places[s.target]] for s in self.streets
        ]
        sizes = np.array([len(line) for line in lines])
        points = np.array([point for line in lines for point in line], float)
        self._origin: np.ndarray | None = None
        if drawn and scenario.crs:
            points = to_degrees(points, scenario.crs, self._name)
        elif drawn and on_earth:
            known = np.array([earth[end] for s in self.streets for end in (s.origin, s.target)])
            points = _carried(points, sizes, known)
        if on_earth or scenario.crs:
            self._origin = points[0]
            points = self._metres(points)
        self.lines = shapely.linestrings(points, indices=np.repeat(np.arange(len(lines)), sizes))
        self.lengths: np.ndarray = shapely.length(self.lines)
        self.straight = sizes == 2
        """For each street, whether only its ends are known."""

    def placed(self, points: np.ndarray, crs: str | None, source: object) -> np.ndarray:
        """A file's points on the plane. With no `crs`, they are as `export` writes them."""
        if not (abs(points) <= limits.LARGEST_NUMBER).all():
            raise InputError(f"{source}: a position is not a number. Mend it or remove it.")
        if self._origin is None:
            if crs is None:
                return points
            raise InputError(
                f"{source}: its positions are on Earth, but {self._name} has neither a crs nor lon "
                "and lat on its nodes. Import a real map, or give the routes as a sheet."
            )
        degrees = to_degrees(points, crs or LON_LAT, source)
        if not (inside := (abs(degrees) <= (360, 90)).all(axis=1)).all():
            raise InputError(
                f"{source}: the point {shown(points[inside.argmin()].tolist())} is not on Earth. "
                "Name the coordinate system, such as --crs EPSG:27700."
            )
        return self._metres(degrees)

    def _metres(self, degrees: np.ndarray) -> np.ndarray:
        assert self._origin is not None
        away: np.ndarray = (degrees - self._origin + 180) % 360 - 180
        away[:, 0] *= np.cos(np.radians(self._origin[1]))
        away *= METRES_PER_DEGREE
        return away


def _carried(points: np.ndarray, sizes: np.ndarray, known: np.ndarray) -> np.ndarray:
    """The points of lines in degrees, given those of their ends. Bends keep their offsets."""
    firsts = np.cumsum(sizes) - sizes
    ends = np.column_stack([firsts, firsts + sizes - 1]).ravel()
    plane = np.column_stack([points[ends] - points[0], np.ones(len(ends))])
    scale = np.linalg.lstsq(plane, known, rcond=None)[0][:2]
    offsets = points - np.repeat(points[firsts], sizes, axis=0)
    degrees: np.ndarray = np.repeat(known[::2], sizes, axis=0) + offsets @ scale
    degrees[ends] = known
    return degrees
