"""Scenarios drawn from a seed. Only laying out a network loads numpy."""

from stormroute.generate.grids import grid
from stormroute.generate.storms import with_storm

__all__ = ["grid", "with_storm"]
