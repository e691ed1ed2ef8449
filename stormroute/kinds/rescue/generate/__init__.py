"""Floods drawn from a seed."""

from stormroute.kinds.rescue.generate.floods import flood

__all__ = ["flood"]
