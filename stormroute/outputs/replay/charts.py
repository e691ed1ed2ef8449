"""Charts as data. The page decides how they are drawn."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Literal

from msgspec import Struct

Tone = Literal["grey", "blue", "white", "orange", "green", "pink", "yellow", "violet", "red"]
"""Blue, white, orange and grey differ under every common colour blindness, so use them first."""
TONES: tuple[Tone, ...] = ("blue", "orange", "white", "pink", "green", "yellow", "grey")
PART_TONES: tuple[Tone, ...] = ("grey", "white", "blue", "orange", "pink", "green", "yellow")
"""For the parts of a cost, in their order."""
Style = Literal["line", "dashed", "steps", "area", "bars", "dots", "crosses", "triangles"]

_SAMPLES = 240  # Points on a curve over time. More are smoother, and make a larger page.


class Series(Struct, frozen=True, omit_defaults=True):
    """One set of points. Areas and bars stack. A bar's `x` is its length, and `y` its label."""

    name: str
    style: Style
    tone: Tone
    x: Sequence[float | str]
    y: Sequence[float | str]
    notes: Sequence[str] = ()
    """What hovering over each point adds."""
    spans: Sequence[tuple[float, float]] = ()
    """An interval of `x` around each point: a duration, or a confidence interval."""


class Chart(Struct, frozen=True):
    title: str
    caption: str
    series: Sequence[Series]
    y_title: str = ""
    x_title: str | None = None
    """None when `x` is the time, in the scenario's units."""
    rows: Sequence[str] = ()
    """Labels from the top down, which each `y` then numbers from 0."""
    end: float | None = None
    """The last time to show. None is that of the last point."""


def sample_times(end: float) -> list[float]:
    """Evenly spaced times from 0 to `end`, at which to draw a curve."""
    return [end * (index / _SAMPLES) for index in range(_SAMPLES + 1)]


def running_total(amounts: Iterable[tuple[float, float]], times: Sequence[float]) -> list[float]:
    """At each of `times`, the sum of the (time, amount) pairs until then."""
    ordered = sorted(amounts)
    when = [time for time, _ in ordered]
    totals = [0.0, *accumulate(amount for _, amount in ordered)]
    return [round(totals[bisect_right(when, time)], 6) for time in times]
