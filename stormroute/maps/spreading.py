"""How wide salt is spread on each street."""

import math

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.maps.columns.quantities import quantity
from stormroute.maps.lines import Facts

_USUAL_WIDTH = 7.0  # m
LANE_WIDTH = 3.5
_WIDEST = 100


class Spread:
    """Reads --spread-width, which is a number of metres or `map`."""

    def __init__(self, flag: str | None) -> None:
        self._by_map = flag is not None and flag.strip().lower() == "map"
        self._width = _USUAL_WIDTH
        if flag is not None and not self._by_map:
            self._width = quantity(flag).metres(",", "m") or math.nan
        if not 0.1 <= self._width <= _WIDEST:
            raise InputError(
                f"--spread-width is {shown(flag)}, but must be map, or 0.1 to {_WIDEST} metres."
            )

    @property
    def fixed_width(self) -> float | None:
        """None if it is each street's own."""
        return None if self._by_map else self._width

    def width(self, facts: Facts) -> float:
        own = self._by_map and (facts.width or LANE_WIDTH * (facts.lanes or 0))
        return own or self._width

    def described(self, streets: list[Facts]) -> str:
        """For the summary, with how many of these streets each rule applies to."""
        if not self._by_map:
            return f"{self._width:g} m"
        widths = sum(bool(facts.width) for facts in streets)
        lanes = sum(bool(facts.lanes and not facts.width) for facts in streets)
        counts = {
            "the street's width": widths,
            f"{LANE_WIDTH:g} m a lane": lanes,
            f"{self._width:g} m": len(streets) - widths - lanes,
        }
        return " or ".join(f"{rule} ({count:,})" for rule, count in counts.items() if count)
