"""Cost, money and the share on time against the number of trucks, as one SVG."""

import math
import textwrap
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup

from stormroute.outputs.drawing.colours import truck_colours
from stormroute.outputs.drawing.labels import shortened, text_width
from stormroute.outputs.drawing.svg_map import INK, PAPER, STREET
from stormroute.outputs.markup import tag
from stormroute.outputs.replay.answers import priced
from stormroute.outputs.replay.quantities import amount
from stormroute.sizing.study import Findings
from stormroute.sizing.trials import Night

_WIDTH, _LEFT, _RIGHT = 720, 84, 700
_PANEL = 120  # The height between a panel's lowest and highest grid lines.
_TEXT, _LINE = 12, 17
_MOST_PRIORITIES = 6


class _Line(NamedTuple):
    name: str
    values: Mapping[int, float]
    colour: str = INK
    dashes: str = "none"


class _Panel(NamedTuple):
    title: str
    lines: Sequence[_Line]
    label: Callable[[float], str]
    ceiling: float | None = None
    """The top of its axis, which then need not start at 0."""

    @property
    def values(self) -> list[float]:
        return [value for line in self.lines for value in line.values.values()]

    @property
    def logarithmic(self) -> bool:
        """Far too few trucks can cost so much that an even scale would flatten all the rest."""
        return self.ceiling is None and 0 < 6 * min(self.values) < max(self.values)


def plot(findings: Findings, heading: Sequence[str] = ()) -> Markup:
    """A panel for each figure, under the paragraphs of `heading`."""
    lines = [line for text in heading for line in textwrap.wrap(text, 100)]
    parts = [_text(line, 8, _LINE * (n + 1), font_size=13) for n, line in enumerate(lines)]
    top = _LINE * len(lines)
    for panel in _panels(findings):
        legend, height = _legend(panel, top + 24)
        top += 36 + height
        parts += [*legend, *_drawn(findings, panel, top)]
        top += _PANEL + 20
    noun = f"{shortened(findings.advice.noun)}s" if findings.mix.kept else "Trucks"
    parts.append(_text(noun, (_LEFT + _RIGHT) / 2, top + 14, text_anchor="middle"))
    paper = tag("rect", width="100%", height="100%", fill=PAPER)
    return tag(
        "svg",
        tag("title", "Cost and promises kept against trucks") + paper + Markup().join(parts),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {_WIDTH} {top + 24}",
        font_family="system-ui, 'Liberation Sans', sans-serif",
        font_size=_TEXT,
        fill=INK,
    )


def _panels(findings: Findings) -> Iterator[_Panel]:
    calm = {row.size: row.night for row in findings.rows if row.night}
    worst = {row.size: row.worst for row in findings.rows if row.worst}
    if not calm:
        return
    colours = truck_colours(_MOST_PRIORITIES + 1)
    alarm = colours.pop(1)

    def lines(figure: Callable[[Night], float], whole: bool) -> list[_Line]:
        """A night that leaves work undone would look cheap, so a price is drawn only if `whole`."""
        broken = {n: figure(w) for n, w in worst.items() if not (whole and w.answers.missed)}
        planned = _Line("As planned", {size: figure(night) for size, night in calm.items()})
        return [planned, *[_Line("Worst breakdown", broken, alarm, "6 4")] * bool(broken)]

    yield _Panel("Cost", lines(lambda night: night.cost, True), amount)
    if prices := findings.question.scenario.prices:
        money = lines(lambda night: night.answers.money.total if night.answers.money else 0, True)
        yield _Panel("Money", money, lambda value: priced(value, shortened(prices.currency)))
    shares = lines(lambda night: night.on_time, False)
    ranks = [each.id for each in next(iter(calm.values())).answers.priorities if each.passes]
    for rank, colour in zip(ranks if ranks[1:] else (), colours, strict=False):
        kept = {n: p.on_time for n in calm for p in calm[n].answers.priorities if p.id == rank}
        shares.append(_Line("(none)" if rank is None else shortened(rank), kept, colour, "2 3"))
    yield _Panel("On time", shares, "{:.0%}".format, ceiling=1.0)


def _legend(panel: _Panel, top: int) -> tuple[list[Markup], int]:
    """The title and the names of the lines, and how much lower than `top` they end."""
    parts, x, y = [_text(panel.title, 8, top, font_weight=700, font_size=14)], float(_LEFT), top
    if panel.logarithmic:
        parts.append(_text("(logarithmic)", x - 20, y))
        x += 70
    for line in panel.lines if panel.lines[1:] else ():
        width = 44 + text_width(line.name, _TEXT)
        if x + width > _RIGHT:
            x, y = _LEFT, y + _LINE
        parts += [_path(line, [(x, y - 4), (x + 22, y - 4)]), _text(line.name, x + 28, y)]
        x += width
    return parts, y - top


def _drawn(findings: Findings, panel: _Panel, top: int) -> Iterator[Markup]:
    sizes, best = [row.size for row in findings.rows], findings.advice.recommended
    ticks = _powers(panel.values) if panel.logarithmic else _ticks(panel.values, panel.ceiling)
    scale: Callable[[float], float] = math.log if panel.logarithmic else float
    low, high = scale(ticks[0]), scale(ticks[-1])
    step = (_RIGHT - _LEFT) / (sizes[-1] - sizes[0] + 1)

    def x(size: int) -> float:
        return _LEFT + (size - sizes[0] + 0.5) * step

    def y(value: float) -> float:
        return top + _PANEL * (high - scale(value)) / (high - low)

    if best:
        yield tag("rect", x=x(best.size) - 14, y=top, width=28, height=_PANEL, fill="#dff3ea")
    for tick in ticks:
        yield tag("path", d=f"M{_LEFT} {y(tick):.1f}H{_RIGHT}", stroke=STREET, stroke_width=0.7)
        yield _text(panel.label(tick), _LEFT - 6, y(tick) + 4, text_anchor="end")
    taken = [x(best.size)] if best else []
    for row in findings.rows:
        if row is best or all(abs(x(row.size) - other) > 24 for other in taken):
            taken.append(x(row.size))
            name, weight = (f"{row.size} *", 700) if row is best else (str(row.size), 400)
            below = top + _PANEL + 16
            yield _text(name, x(row.size), below, text_anchor="middle", font_weight=weight)
        if row.night is None:
            yield _text("\u00d7", x(row.size), top + _PANEL - 6, text_anchor="middle")
    for line in reversed(panel.lines):
        points = [(x(size), y(value)) for size, value in line.values.items()]
        yield _path(line, points)
        yield from (tag("circle", cx=at, cy=up, r=3, fill=line.colour) for at, up in points)


def _ticks(values: Sequence[float], ceiling: float | None) -> list[float]:
    """Round numbers that span the values: up from 0, or down from a `ceiling`."""
    span = (max(values) or 1) if ceiling is None else max(ceiling - min(values), ceiling / 10)
    power = 10 ** math.floor(math.log10(span / 5))
    step = next(each * power for each in (1, 2, 5, 10) if each * power * 5 >= span * (1 - 1e-9))
    ticks = [step * count for count in range(math.ceil(span / step - 1e-9) + 1)]
    return ticks if ceiling is None else [ceiling - tick for tick in reversed(ticks)]


def _powers(values: Sequence[float]) -> list[float]:
    """Round numbers that span the values on a logarithmic scale."""
    low, high = min(values), max(values)
    exponents = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [first * 10.0**n for n in exponents for first in ((1, 3) if high < 300 * low else (1,))]
    return ticks[max(bisect_right(ticks, low) - 1, 0) : bisect_left(ticks, high) + 1]


def _path(line: _Line, points: Sequence[tuple[float, float]]) -> Markup:
    places = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    style = {"stroke": line.colour, "stroke_width": 2, "stroke_dasharray": line.dashes}
    return tag("polyline", points=places, fill="none", **style)


def _text(text: str, x: float, y: float, **more: object) -> Markup:
    return tag("text", text, x=x, y=y, **more)
