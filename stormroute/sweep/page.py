"""summary.html."""

from collections import Counter
from collections.abc import Sequence
from itertools import cycle

from stormroute.outputs.replay.charts import TONES, Chart, Series, Style
from stormroute.outputs.report.page import render
from stormroute.sweep.summary import ALL, Done, Estimate, Line, estimate

_MOST_ERRORS = 20  # Distinct messages that the page lists.
HEADINGS = ("Runs", "Failed", "Mean cost", "Less the first", "Over the first", "Over the best")
Tabled = tuple[list[str], dict[str, list[str]]]
"""The headings, and the cells of each setup."""


def cells(line: Line) -> list[str]:
    """Under `HEADINGS`."""
    return [
        f"{line.runs:,}",
        f"{line.failed:,}",
        shown_estimate(line.cost, ",.2f"),
        shown_estimate(line.difference, ",.2f"),
        "-" if line.ratio is None else f"{line.ratio:.3f}",
        shown_estimate(estimate(line.relative), ".3f"),
    ]


def summary_page(name: str, done: Done, parts: dict[str, list[Line]]) -> str:
    tables = {group: _table(lines) for group, lines in parts.items()}
    return sweep_page(name, done, tables, charts(parts), {})


def sweep_page(
    name: str, done: Done, tables: dict[str, Tabled], drawn: list[Chart], verdicts: dict[str, str]
) -> str:
    """Only a sweep over nights has `verdicts`: one for each of its tables."""
    errors = Counter(outcome.error for _, outcome in done if outcome.error)
    return render(
        "sweep.html",
        title=name,
        data={"charts": drawn},
        runs=len(done),
        scenarios=len({row.source.name for row, _ in done}),
        failed=errors.total(),
        errors=errors.most_common(_MOST_ERRORS),
        height=max(272, 100 + 22 * max(len(tables[ALL][1]), len(tables))),
        tables=tables,
        verdicts=verdicts,
    )


def shown_estimate(value: Estimate | None, form: str) -> str:
    if value is None:
        return "-"
    return format(value.mean, form) + (f" ± {value.margin:{form}}" if value.margin else "")


def _table(lines: Sequence[Line]) -> Tabled:
    names = dict.fromkeys(name for line in lines for name, mean in line.means.items() if mean)

    def mean(value: float | None) -> str:
        return "-" if value is None else format(value, ",.2f" if value >= 1 else ".3g")

    rows = {line.setup: [*cells(line), *(mean(line.means.get(n)) for n in names)] for line in lines}
    return [*HEADINGS, *(name.replace("_", " ").capitalize() for name in names)], rows


def dots(title: str, caption: str, x_title: str, values: dict[str, Estimate | None]) -> Chart:
    known = {label: value for label, value in values.items() if value}
    means, spans = [v.mean for v in known.values()], [v.span for v in known.values()]
    series = Series("mean, 95% interval", "dots", "blue", means, list(known), spans=spans)
    return Chart(title, caption, [series] if known else [], x_title=x_title)


def _above(line: Line) -> list[float]:
    return sorted(100 * (ratio - 1) for ratio in line.relative)


def charts(parts: dict[str, list[Line]]) -> list[Chart]:
    lines, percent = parts[ALL], "% above the best"
    styles: list[Style] = ["dots", "crosses", "triangles"]
    profiles, grouped = [], []
    for number, (line, tone, style) in enumerate(zip(lines, cycle(TONES), cycle(styles))):
        if above := _above(line):
            shares = [100 * (rank + 1) / line.contests for rank in range(len(above))]
            profiles.append(Series(line.setup, "steps", tone, [above[0], *above], [0, *shares]))
        means = {g: estimate(_above(its[number])) for g, its in parts.items() if g != ALL}
        if known := {group: value.mean for group, value in means.items() if value}:
            grouped.append(Series(line.setup, style, tone, list(known.values()), list(known)))
    always = [
        dots("Mean cost", "Lower is better.", "cost", {x.setup: x.cost for x in lines}),
        dots(
            "Paired difference from the first setup",
            "An interval that misses 0 is unlikely to be chance.",
            "cost",
            {line.setup: line.difference for line in lines},
        ),
        dots(
            "Cost relative to each scenario's best",
            "Every scenario weighs the same, whatever its size.",
            percent,
            {line.setup: estimate(_above(line)) for line in lines},
        ),
        Chart(
            "How often, how close",
            "The share of scenarios on which a setup is within so much of the best. "
            "A failure never is.",
            profiles,
            "% of scenarios",
            percent,
        ),
    ]
    by_group = Chart("By group", "Cost relative to each scenario's best.", grouped, "", percent)
    return [*always, by_group] if grouped else always
