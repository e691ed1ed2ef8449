"""A colour for each truck, which shows on white and differs from the others."""

import colorsys
import math
from functools import cache
from itertools import cycle, islice, product

_Colour = tuple[float, float, float]

# Okabe and Ito's come first, since they differ under the common colour blindnesses.
_FIRST = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#5e3c99", "#56b4e9", "#7f4f24")
_MOST = 96  # Beyond this many no eye tells them apart, and they repeat.


def truck_colours(count: int) -> list[str]:
    """In the order of the trucks. A truck's colour does not depend on how many follow it."""
    return list(islice(cycle(_FIRST if count <= len(_FIRST) else _palette()), count))


@cache
def _palette() -> list[str]:
    """Each further colour is the one that looks least like all those before it."""
    shades = product(range(36), (0.25, 0.35, 0.45, 0.55, 0.65), (0.5, 0.75, 0.95))
    colours = (colorsys.hls_to_rgb(hue / 36, light, vivid) for hue, light, vivid in shades)
    names = ("#" + bytes(round(255 * part) for part in colour).hex() for colour in colours)
    looks = {name: look for name in names if 0.42 < (look := _oklab(name))[0] < 0.78}
    chosen, firsts = list(_FIRST), [_oklab(name) for name in _FIRST]
    gaps = {name: min(math.dist(look, first) for first in firsts) for name, look in looks.items()}
    while len(chosen) < _MOST:
        chosen.append(best := max(gaps, key=gaps.__getitem__))
        gaps = {name: min(gap, math.dist(looks[name], looks[best])) for name, gap in gaps.items()}
    return chosen


def _oklab(name: str) -> _Colour:
    """Lightness and two axes of hue, in which equal distances look about equally different."""
    red, green, blue = ((part / 255) ** 2.2 for part in bytes.fromhex(name[1:]))
    long = math.cbrt(0.4122 * red + 0.5363 * green + 0.0514 * blue)
    medium = math.cbrt(0.2119 * red + 0.6807 * green + 0.1074 * blue)
    short = math.cbrt(0.0883 * red + 0.2817 * green + 0.6300 * blue)
    return (
        0.2105 * long + 0.7936 * medium - 0.0041 * short,
        1.9780 * long - 2.4286 * medium + 0.4506 * short,
        0.0259 * long + 0.7828 * medium - 0.8087 * short,
    )
