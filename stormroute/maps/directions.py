"""Which way each line may be driven."""

import re
from enum import Enum
from functools import lru_cache

from stormroute.maps.lines import Tags
from stormroute.maps.rules.access import truck_direction
from stormroute.maps.tags import implies_one_way


class Direction(Enum):
    ALONG = 1
    AGAINST = -1
    BOTH = 0

    @property
    def tag(self) -> str:
        """As a value of `oneway`."""
        return ("no", "yes", "-1")[self.value]


# A lone T or F is absent on purpose: it is true or false in some layers, and to or from in others.
_WORDS = {
    **dict.fromkeys(("yes", "y", "true", "1", "ft", "forward"), Direction.ALONG),
    **dict.fromkeys(("-1", "tf", "reverse", "backward"), Direction.AGAINST),
    **dict.fromkeys(
        ("no", "n", "false", "0", "b", "both", "alternating", "reversible"), Direction.BOTH
    ),
}


def word_for(value: str) -> Direction | None:
    return _WORDS.get(plain_code(value))


def direction_of(tags: Tags) -> Direction:
    """By `oneway`, which `read_columns` has filled from whichever column holds directions."""
    if "oneway" in tags:
        usual = word_for(tags["oneway"]) or Direction.BOTH
    else:
        usual = Direction.ALONG if implies_one_way(tags) else Direction.BOTH
    return Direction(truck_direction(tags, usual.value))


@lru_cache(maxsize=1024)
def plain_code(value: str) -> str:
    return re.sub(r"[.,]0+$", "", value.strip().lower())
