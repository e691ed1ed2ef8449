"""Bilinear interpolation from the four cells round each point of the town."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stormroute.forecasts.model import Floats

Indices = NDArray[np.intp]

_LONGEST_GAP = 32
"""Unwanted rows or columns that are read through, since each separate read costs more than they."""


class Bracket(NamedTuple):
    """Where points lie along one axis of a grid."""

    before: Indices
    after: Indices
    share: Floats
    """How far each is from the cell before to the cell after, from 0 to 1."""
    inside: NDArray[np.bool_]
    """False for a point more than half a cell beyond the outermost."""


class Stencil(NamedTuple):
    """The cells that each point takes its value from. Arrays are by corner and point."""

    rows: Indices
    columns: Indices
    weights: Floats
    inside: NDArray[np.bool_]
    """Whether the grid covers each point."""

    @classmethod
    def between(cls, rows: Bracket, first: Bracket, second: Bracket | None = None) -> "Stencil":
        """From the rows, and the columns in the first row and, if they differ, in the second."""
        second = second or first
        across = np.stack([1 - first.share, first.share, 1 - second.share, second.share])
        return cls(
            np.stack([rows.before, rows.before, rows.after, rows.after]),
            np.stack([first.before, first.after, second.before, second.after]),
            across * np.stack([1 - rows.share, 1 - rows.share, rows.share, rows.share]),
            rows.inside & first.inside & second.inside,
        )

    def blend(self, corners: Floats) -> Floats:
        """The value at each point, from those of its corners. Missing corners have no weight."""
        known = np.isfinite(corners)
        weights = self.weights * known
        # A point on the very centre of a missing cell has neighbours, but no weight on them.
        weights = np.where(weights.any(axis=0), weights, known)
        # Summing differences keeps an even field exact, which matters at a threshold.
        base = np.fmin.reduce(np.where(known, corners, np.nan), axis=0)
        above = (weights * np.where(known, corners - base, 0)).sum(axis=0)
        blended: Floats = base + above / np.maximum(weights.sum(axis=0), np.finfo(float).tiny)
        return blended

    def cut(self, read: Callable[[slice, slice], NDArray[Any]]) -> tuple[NDArray[Any], "Stencil"]:
        """The part of a grid that is needed, and this stencil within that part.

        `read` gives a block by its rows and columns, which are its last two dimensions. It is
        called twice for a town on the seam of a global grid.
        """
        row_spans, rows = _spans(self.rows)
        column_spans, columns = _spans(self.columns)
        part = np.block([[read(down, across) for across in column_spans] for down in row_spans])
        return part, self._replace(rows=rows, columns=columns)

    def sample(self, grid: NDArray[Any]) -> Floats:
        """The value at each point, from a grid by row and column."""
        return self.blend(grid[self.rows, self.columns].astype(float))


def _spans(cells: Indices) -> tuple[list[slice], Indices]:
    """Slices that hold the cells, and the place of each once the slices are joined."""
    used = np.unique(cells)
    breaks = [0, *(np.flatnonzero(np.diff(used) > _LONGEST_GAP) + 1), len(used)]
    spans = [slice(int(used[first]), int(used[end - 1]) + 1) for first, end in pairwise(breaks)]
    kept = np.concatenate([np.arange(span.start, span.stop) for span in spans])
    return spans, np.searchsorted(kept, cells)
