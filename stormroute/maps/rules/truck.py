"""The size of a truck, and whether it fits within the limits on a line or a node."""

from typing import NamedTuple

from stormroute.maps.lines import Tags
from stormroute.maps.rules.size_limits import size_limits

LIGHTEST = 3.5
"""Tonnes. No gritter weighs less when laden."""
_TWO_AXLES, _THREE_AXLES = 19, 26  # The most tonnes that a truck has on so many.


class Truck(NamedTuple):
    """By default a small gritter, so that only streets which no truck could use are left out."""

    height: float = 2.8  # m
    width: float = 2.2  # m
    weight: float | None = None
    """Tonnes, laden. If None, it is a little over `LIGHTEST`, and exempt from a limit of just that,
    which is there to keep through traffic out, unless the limit is on a bridge."""

    def misfit(self, tags: Tags) -> str | None:
        """Why this truck cannot use a line, or pass a node, with these tags. None if it can."""
        if not (limits := size_limits(tags)):
            return None
        if limits.get("height", self.height) < self.height:
            return f"too low for a truck of {self.height:g} m (--truck-height)"
        if limits.get("width", self.width) < self.width:
            return f"too narrow for a truck of {self.width:g} m (--truck-width)"
        weight = self.weight or LIGHTEST
        axles = 2 + (weight > _TWO_AXLES) + (weight > _THREE_AXLES)
        most = min(limits.get("weight", weight + 1), limits.get("axle", weight) * axles)
        if most < weight or (most == weight and self.weight is None and _is_bridge(tags)):
            return f"weight limit too low for a truck of {self.tonnes} (--truck-weight)"
        return None

    @property
    def tonnes(self) -> str:
        return f"{self.weight:g} t" if self.weight else f"over {LIGHTEST:g} t"


def _is_bridge(tags: Tags) -> bool:
    return tags.get("bridge", "no").lower() not in ("no", "n", "f", "false", "0")
