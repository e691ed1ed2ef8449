"""Which way each line may be driven."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, warn
from stormroute.maps.choices import known_property
from stormroute.maps.lines import OPENSTREETMAP, Line, StreetMap, Tags, plain_name
from stormroute.maps.tags import ONE_WAY, implies_one_way


class Direction(Enum):
    ALONG = 1
    AGAINST = -1
    BOTH = 0


# A lone T or F is absent on purpose: it is true or false in some layers, and to or from in others.
_WORDS = {
    **dict.fromkeys(("yes", "y", "true", "1", "ft", "forward"), Direction.ALONG),
    **dict.fromkeys(("-1", "tf", "reverse", "backward"), Direction.AGAINST),
    **dict.fromkeys(
        ("no", "n", "false", "0", "b", "both", "alternating", "reversible"), Direction.BOTH
    ),
}
_LIKE_A_DIRECTION = re.compile(
    r"one.?way|two.?way|direction|directed|(^|_)(traf.*)?dir($|_)|^sens($|_)"
)


def word_for(value: str) -> Direction | None:
    return _WORDS.get(_plain(value))


class Directions:
    """Reads `oneway`, or what `--direction PROPERTY` or `PROPERTY=ALONG,AGAINST` names."""

    def __init__(self, flag: str | None, street_map: StreetMap, source: object) -> None:
        lines = street_map.lines
        key, equals, values = (flag or "").partition("=")
        self.key = known_property("--direction", key, lines, source) if flag else "oneway"
        self._words = _WORDS
        if equals:
            codes = [_plain(code) for code in values.split(",")]
            if len(codes) > 2 or len(set(codes) - {""}) != len(codes):
                raise InputError(
                    f"--direction is {shown(flag)}, but must be PROPERTY or PROPERTY=ALONG,AGAINST."
                )
            self._words = dict(zip(codes, (Direction.ALONG, Direction.AGAINST), strict=False))
        else:
            self._warn_of_values(lines, source)
        # OpenStreetMap's other tags, such as oneway:bicycle, are known not to be the direction.
        if not flag and street_map.credit != OPENSTREETMAP:
            self._warn_of_others(lines, source)

    def of(self, tags: Tags) -> Direction:
        if self.key in tags:
            return self._words.get(_plain(tags[self.key]), Direction.BOTH)
        return Direction.ALONG if implies_one_way(tags) else Direction.BOTH

    def _warn_of_values(self, lines: Sequence[Line], source: object) -> None:
        values = (line.tags[self.key] for line in lines if self.key in line.tags)
        if strange := Counter(value for value in values if word_for(value) is None):
            warn(
                source,
                f"{shown(self.key)} is one of {shown(sorted(strange))} on {strange.total():,} "
                "streets, which were taken as two-way. Name the values that mean one-way with "
                f"--direction {self.key}=ALONG,AGAINST.",
            )

    def _warn_of_others(self, lines: Sequence[Line], source: object) -> None:
        keys = {key for line in lines for key in line.tags}
        for key in sorted(keys - {self.key}):
            if _LIKE_A_DIRECTION.search(key) and plain_name(key) not in ONE_WAY:
                warn(
                    source,
                    f"the property {shown(key)} looks like a direction, but was not used. "
                    f"If it marks one-way streets, add --direction {key}.",
                )


def _plain(value: str) -> str:
    return re.sub(r"[.,]0+$", "", value.strip().lower())
