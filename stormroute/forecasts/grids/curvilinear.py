"""A grid that is known only by the longitude and latitude of each cell."""

from dataclasses import dataclass

import numpy as np

from stormroute.forecasts.earth import in_space
from stormroute.forecasts.grids.axes import along
from stormroute.forecasts.grids.geometry import spread
from stormroute.forecasts.grids.stencil import Stencil
from stormroute.forecasts.model import Floats, Places

_STEPS = 20
"""Newton's steps towards a point's row and column. A smooth grid needs three or four."""
_SETTLED = 1e-3
"""The last step, in cells, of a point that has been found."""


@dataclass(frozen=True)
class Curvilinear:
    """`lon` and `lat` are by row and column."""

    lon: Floats
    lat: Floats

    def stencil(self, town: Places) -> Stencil:
        height, width = self.lon.shape
        cells = in_space(Places(self.lon.ravel(), self.lat.ravel()))
        # The cosine of each cell's angle from a point of the town, times a constant.
        nearness = np.nan_to_num(cells @ in_space(town)[0], nan=-np.inf)
        nearest = np.unravel_index(nearness.argmax(), self.lon.shape)
        row, column = (np.full(len(town.lon), float(index)) for index in nearest)
        for _ in range(_STEPS):
            down, across = self._step(town, row, column)
            row = np.clip(row + np.nan_to_num(down), -1, height)
            column = np.clip(column + np.nan_to_num(across), -1, width)
        found = np.hypot(down, across) < _SETTLED
        stencil = Stencil.between(
            along(np.arange(height, dtype=float), row), along(np.arange(width, dtype=float), column)
        )
        # The far side of the Earth also lies straight below a point.
        return stencil._replace(inside=stencil.inside & found & (nearness.max() > 0))

    def outline(self) -> Places:
        cells = np.ix_(*map(spread, self.lon.shape))
        return Places(self.lon[cells].ravel(), self.lat[cells].ravel())

    def _step(self, town: Places, row: Floats, column: Floats) -> tuple[Floats, Floats]:
        """The change of row and column that brings each guess to its point, were the grid even."""
        top = np.clip(row.astype(int), 0, self.lon.shape[0] - 2)
        left = np.clip(column.astype(int), 0, self.lon.shape[1] - 2)
        cells = top + np.array([[0], [0], [1], [1]]), left + np.array([[0], [1], [0], [1]])
        origin, right, below, opposite = _seen_from(town, self.lon[cells], self.lat[cells])
        twist = origin - right - below + opposite
        per_column = right - origin + twist * (row - top)
        per_row = below - origin + twist * (column - left)
        error = origin + (right - origin) * (column - left) + per_row * (row - top)
        area = (per_column.conj() * per_row).imag
        return (error.conj() * per_column).imag / area, -(error.conj() * per_row).imag / area


def _seen_from(town: Places, lon: Floats, lat: Floats) -> np.ndarray:
    """Cells on the plane that touches the Earth at each point: east + north * 1j."""
    turn, lat, own = np.radians(lon - town.lon), np.radians(lat), np.radians(town.lat)
    north = np.cos(own) * np.sin(lat) - np.sin(own) * np.cos(lat) * np.cos(turn)
    return np.asarray(np.cos(lat) * np.sin(turn) + 1j * north)
