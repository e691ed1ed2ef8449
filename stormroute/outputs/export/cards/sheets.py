"""A card's rows, and how they are shared among sheets of A4."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from stormroute.outputs.drawing.labels import text_width
from stormroute.outputs.export.directions.lines import Line

# These follow cards.css. A wrong guess only makes a sheet's last rows run on to another page.
_ROOM, _ROOM_UNDER_FIGURES = 525, 400  # Pixels of height for rows, under a map.
_TEXT_SIZE, _TEXT_WIDTH, _TEXT_HEIGHT, _PADDING = 12, 410, 14, 4

_SIGNS = {
    "At the roundabout": "○",
    "Make a U-turn": "↶",
    "Straight on": "↑",
    "Turn left": "←",
    "Turn right": "→",
    "Turn sharp left": "↙",
    "Turn sharp right": "↘",
    "Bear left": "↖",
    "Keep left": "↖",
    "Bear right": "↗",
    "Keep right": "↗",
}


class Row(NamedTuple):
    number: int
    line: Line

    @property
    def sign(self) -> str:
        signs = (sign for words, sign in _SIGNS.items() if self.line.order.startswith(words))
        return "■" if self.line.stop else next(signs, "")

    @property
    def states(self) -> list[bool]:
        """Whether the spreader is on, as the line begins and after each switch."""
        return [state for state, _ in groupby(step.working for step in self.line.steps)]

    @property
    def height(self) -> float:
        text = "; ".join([self.line.text, *map(str, self.line.notes)])
        # A word that is too wide for the column begins a row of its own.
        wide = sum(text_width(word, _TEXT_SIZE) > _TEXT_WIDTH for word in text.split())
        rows = math.ceil(text_width(text, _TEXT_SIZE) / _TEXT_WIDTH) + wide
        return _PADDING + _TEXT_HEIGHT * rows


def sheets(lines: Sequence[Line]) -> list[list[Row]]:
    """The rows of each sheet. A short route has one, which also holds the card's figures."""
    rows = [Row(number, line) for number, line in enumerate(lines, 1)]
    left = sum(row.height for row in rows)
    if left <= _ROOM_UNDER_FIGURES:
        return [rows]
    found: list[list[Row]] = []
    used, share = math.inf, 0.0
    for row in rows:
        if used >= share or used + row.height > _ROOM:
            # Sheets are filled evenly, so that the last is not left with a row or two.
            used, share = 0.0, left / max(math.ceil(left / _ROOM), 1 if found else 2)
            found.append([])
        found[-1].append(row)
        used, left = used + row.height, left - row.height
    return found
