"""The charts of real weather: forecasts against what came, leads, and salt for nothing."""

from collections.abc import Iterator, Sequence

from stormroute.kinds.gritting.replay.forecasts import Forecasts
from stormroute.kinds.gritting.replay.night import Night
from stormroute.kinds.gritting.replay.summary import NO_PRIORITY
from stormroute.kinds.gritting.town_outlook import OnsetRange
from stormroute.outputs.replay.charts import Chart, Series, Tone, running_total
from stormroute.outputs.replay.weather import WeatherSummary, ahead

_Row = tuple[int, OnsetRange, str]
"""A row's number, its onsets, and what hovering adds."""


def weather_charts(night: Night, forecasts: Forecasts, times: Sequence[float]) -> Iterator[Chart]:
    yield _issues_chart(night, forecasts, times[-1])
    if forecasts.summary.lead.streets:
        yield _leads_chart(night, forecasts.summary)
    if night.passes:
        yield _salt_chart(night, forecasts, times)


def _issues_chart(night: Night, forecasts: Forecasts, end: float) -> Chart:
    """A row for each issue, one for what came, and one for the call-outs."""
    issues, summary = forecasts.issues, forecasts.summary
    rows = [f"{night.at(each.time)} · {each.chance}" for each in issues]
    notes = [
        f"calls for {each.town.called_for:,} of {summary.streets:,} streets" for each in issues
    ]
    ranges = [(row, i.town.onsets, notes[row]) for row, i in enumerate(issues) if i.town.onsets]
    series = [
        Series("issued", "crosses", "grey", [i.time for i in issues], [*range(len(rows))], notes),
        _ranges(night, f"{summary.noun} forecast", "violet", ranges),
    ]
    if not summary.expected:
        name = "came" if summary.basis == "observed" else "stands in"
        reached = f"{summary.reached:,.0f} of {summary.streets:,} streets"
        came = [(len(rows), forecasts.came, reached)] if forecasts.came else []
        series.append(_ranges(night, name, "blue", came))
        rows.append(name.capitalize() if came else "None came")
    left = sorted((legs[0].leg.start, name) for name, legs in night.routes.items())
    names = [night.names.get(name, name) for _, name in left]
    at = [time for time, _ in left]
    series.append(Series("truck leaves", "triangles", "orange", at, [len(rows)] * len(at), names))
    rows.append("Call-outs" if left else "No call-out")
    caption = (
        "Each issue with its streets' chances. A bar runs from the earliest onset to "
        "the latest, over all members and streets, and its dot is their mean."
    )
    title = "The first forecast" if summary.expected else "Forecasts against what came"
    drawn = [each for each in series if each.x]
    last = max([end, *(high for each in drawn for _, high in each.spans)])
    return Chart(title, caption, drawn, rows=rows, end=last)


def _ranges(night: Night, name: str, tone: Tone, rows: Sequence[_Row]) -> Series:
    """The chart begins at time 0, so earlier onsets are drawn there."""
    return Series(
        name,
        "dots",
        tone,
        [max(0.0, onsets.mean) for _, onsets, _ in rows],
        [row for row, _, _ in rows],
        [f"{night.between(each.earliest, each.latest)}; {note}" for _, each, note in rows],
        [(max(0.0, onsets.earliest), max(0.0, onsets.latest)) for _, onsets, _ in rows],
    )


def _leads_chart(night: Night, summary: WeatherSummary) -> Chart:
    unit, names, medians, spans, notes = night.scenario.seconds_per_unit, [], [], [], []
    for each in summary.priorities:
        if each.least is not None and each.median is not None and each.most is not None:
            names.append(each.id or (NO_PRIORITY if night.scenario.priorities else "all streets"))
            medians.append(each.median * unit / 60)
            spans.append((each.least * unit / 60, each.most * unit / 60))
            notes.append(f"from {ahead(each.least, unit)} to {ahead(each.most, unit)}")
    series = [Series("median", "dots", "blue", medians, names, notes, spans)]
    caption = f"From the least to the most. Below 0, the {summary.noun} came first."
    if summary.expected:
        caption = "From the least to the most, over all the members. Below 0 is after the onset."
    return Chart("How long ahead streets were treated", caption, series, x_title="minutes ahead")


def _salt_chart(night: Night, forecasts: Forecasts, times: Sequence[float]) -> Chart:
    kg, summary = night.scenario.kg_per_unit, forecasts.summary
    needed, wasted = [], []
    for name, passes in night.passes.items():
        chance = forecasts.priced_under.chance_of(name)
        for each in passes:
            salt = (each.service.demand if each.service else 0.0) * (kg / 1000 if kg else 1)
            needed.append((each.leg.end, salt * chance))
            wasted.append((each.leg.end, salt * (1 - chance)))
    parts: list[tuple[str, Tone, list[float]]] = [
        ("needed", "blue", running_total(needed, times)),
        ("for nothing", "red", running_total(wasted, times)),
    ]
    series = [
        Series(name, "area", tone, times, totals) for name, tone, totals in parts if totals[-1]
    ]
    caption = f"It is for nothing on a street that the {summary.noun} never reached."
    if summary.expected:
        caption = "Each pass is shared out by its street's chance."
    return Chart("Salt spread", caption, series, "tonnes" if kg else "salt")
