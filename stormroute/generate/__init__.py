"""Scenarios drawn from a seed. Only laying out a network loads numpy."""

from stormroute.generate.floods import flood
from stormroute.generate.grids import grid
from stormroute.generate.storms import with_storm

__all__ = ["flood", "grid", "with_storm"]
