"""Gritting scenarios drawn from a seed. Only laying out a network loads numpy."""

from stormroute.kinds.gritting.generate.grids import grid
from stormroute.kinds.gritting.generate.nights import with_weather
from stormroute.kinds.gritting.generate.storms import with_storm

__all__ = ["grid", "with_storm", "with_weather"]
