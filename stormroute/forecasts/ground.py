"""A scenario's plane on the Earth, and the points at which its weather is given."""

from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from stormroute.errors import InputError
from stormroute.forecasts.earth import in_space, nearest, on_ground
from stormroute.forecasts.model import Floats, Places
from stormroute.outputs.export.earth import unprojected
from stormroute.scenario import Node, Scenario

_FINEST = 100.0  # The least spacing of a lattice, in metres: a tenth of a radar's cell.
_MOST_POINTS = 1_000
_THIN = 1e-3  # A town this much narrower than it is long is fitted as a line.


class Points(NamedTuple):
    """Where a scenario's weather is given."""

    xy: Floats
    anchors: Floats
    """For each, the place in space whose weather it takes: the middle of its streets."""
    spacing: float | None
    """That of a lattice, in metres. None for stations."""


class Ground:
    """Turns x and y into longitude and latitude, and back, by a plane fitted to the nodes."""

    def __init__(self, scenario: Scenario, source: Path) -> None:
        served = [street for street in scenario.streets if street.service]
        if not served:
            raise InputError(f"{source}: no street has a service, so no weather can matter.")
        known, places = _on_earth(scenario, source)
        space = in_space(places)
        self._centre = space.mean(axis=0)
        east = np.cross([0.0, 0.0, 1.0], self._centre)
        axes = np.array([east, np.cross(self._centre, east)])
        self._axes = axes / np.linalg.norm(axes, axis=1, keepdims=True)
        metres = (space - self._centre) @ self._axes.T
        self.nodes = scenario.nodes
        """The scenario's, with an x and a y for those that had only a longitude and a latitude."""
        if all(node.x is None for node in self.nodes):
            plane = dict(zip(known, metres.round(1).tolist(), strict=True))
            self.nodes = tuple(
                replace(node, x=plane[node][0], y=plane[node][1]) if node in plane else node
                for node in self.nodes
            )
        xy = {n.id: (n.x, n.y) for n in self.nodes if n.x is not None and n.y is not None}
        ends = (end for street in served for end in (street.origin, street.target))
        if lost := next((n for n in (*ends, *(node.id for node in known)) if n not in xy), None):
            raise InputError(f'{source}: node "{lost}" has no x and y, which weather needs.')
        fitted = np.array([xy[node.id] for node in known])
        self._origin = fitted.mean(axis=0)
        self._to_metres = _fit(fitted - self._origin, metres)
        self.middles: Floats = np.array([(xy[s.origin], xy[s.target]) for s in served]).mean(axis=1)
        """Of the streets to serve."""

    def in_space(self, xy: Floats) -> Floats:
        flat = self._centre + (xy - self._origin) @ self._to_metres @ self._axes
        return in_space(on_ground(flat))

    def lattice(self) -> Points:
        """The centres of the squares that hold a street to serve."""
        scale = float(np.linalg.norm(self._to_metres, 2))
        spacing = _FINEST
        while True:
            step = spacing / scale
            cells = np.unique(np.rint((self.middles - self._origin) / step), axis=0)
            if len(cells) <= _MOST_POINTS:
                xy = self._rounded(self._origin + cells * step)
                return Points(xy, self.in_space(xy), spacing)
            spacing = round(spacing * 1.2, -1)

    def at_stations(self, stations: Floats) -> Points:
        """Those of some stations, given in space, that are the nearest to a street to serve."""
        metres = (stations - self._centre) @ self._axes.T
        xy = np.unique(
            self._rounded(self._origin + metres @ np.linalg.inv(self._to_metres)), axis=0
        )
        taken, _ = nearest(self.middles, xy)
        used = np.unique(taken)
        middles = np.array([self.middles[taken == each].mean(axis=0) for each in used])
        return Points(xy[used], self.in_space(middles), None)

    def _rounded(self, xy: Floats) -> Floats:
        """To about a tenth of a metre."""
        return xy.round(1 + round(np.log10(np.linalg.norm(self._to_metres, 2)))) + 0.0


def _on_earth(scenario: Scenario, source: Path) -> tuple[list[Node], Places]:
    known = [node for node in scenario.nodes if node.lon is not None and node.lat is not None]
    if len(known) > 1 or (known and not scenario.crs):
        return known, Places(*np.array([(node.lon, node.lat) for node in known]).T)
    plane = {n: (n.x, n.y) for n in scenario.nodes if n.x is not None and n.y is not None}
    if not (scenario.crs and plane):
        raise InputError(
            f"{source}: the town is nowhere on Earth, so no forecast can be placed on it. Give its "
            "nodes a lon and a lat, or give the scenario a crs, as stormroute import does."
        )
    if find_spec("pyproj") is None:
        raise InputError(
            f'{source}: placing a town by its crs needs pyproj: pip install "stormroute[weather]".'
        )
    earth = unprojected(list(plane.values()), scenario.crs, source)
    return list(plane), Places(*np.array([earth[point] for point in plane.values()]).T)


def _fit(xy: Floats, metres: Floats) -> Floats:
    """The matrix that best takes `xy` to `metres`. Both have their mean at 0."""
    matrix, _, rank, _ = np.linalg.lstsq(xy, metres, rcond=_THIN)
    if rank == 2 and np.linalg.cond(matrix) < 1 / _THIN:
        return np.asarray(matrix, float)
    # Nodes on one line fix only a scale and a turn, which is a product of complex numbers.
    before, after = xy @ [1, 1j], metres @ [1, 1j]
    turn = (np.vdot(before, after) / np.vdot(before, before) if before.any() else 0) or 1 + 0j
    return np.array([[turn.real, turn.imag], [-turn.imag, turn.real]])
