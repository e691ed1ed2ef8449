"""Several runs' answers side by side, with how far each is from the first run's."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from stormroute.outputs.replay.answers import Answers, kept, percent, priced, too_early
from stormroute.outputs.replay.clock import Clock
from stormroute.outputs.replay.model import Replay
from stormroute.outputs.replay.quantities import amount, duration
from stormroute.outputs.replay.weather import WeatherSummary, count, weather_figures, weight
from stormroute.outputs.report.overview import Overview, money_parts

_Wording = Callable[[float], str]


class Cell(NamedTuple):
    text: str = "-"
    difference: str = ""


class _Amount(NamedTuple):
    value: float
    wording: _Wording
    """For the size of a difference."""
    unit: str | None = ""
    """Amounts in different units, such as two currencies, have no difference. Nor has None."""
    text: str = ""
    """For a figure that the run's overview does not word."""


def contrast(
    replays: Sequence[Replay], overviews: Sequence[Overview], clocks: Sequence[Clock]
) -> dict[str, list[Cell]]:
    """A row for each figure that any run has."""
    amounts = [dict(_amounts(*each)) for each in zip(replays, clocks, strict=True)]
    columns = []
    for overview, own in zip(overviews, amounts, strict=True):
        texts = {label: overview.figures.get(label, each.text) for label, each in own.items()}
        columns.append({label: text for label, text in texts.items() if text} | overview.figures)
    return {
        label: [
            Cell(column[label], _difference(amounts[0].get(label), own.get(label)) if run else "")
            if label in column
            else Cell()
            for run, (column, own) in enumerate(zip(columns, amounts, strict=True))
        ]
        for label in dict.fromkeys(label for column in columns for label in column)
    }


def _difference(first: _Amount | None, own: _Amount | None) -> str:
    if first is None or own is None or own.unit is None or first.unit != own.unit:
        return ""
    size = own.wording(abs(own.value - first.value))
    sign = "+" if own.value > first.value else "\N{MINUS SIGN}"
    return "same" if size == own.wording(0) else sign + size


def _amounts(replay: Replay, clock: Clock) -> Iterator[tuple[str, _Amount]]:
    if answers := replay.answers:
        yield from _work(answers)
        yield from _timing(replay, answers, clock)
    else:
        yield "Cost", _Amount(replay.cost, "{:,.2f}".format)
    if replay.weather:
        yield from _weather(replay, replay.weather, clock)


def _work(answers: Answers) -> Iterator[tuple[str, _Amount]]:
    for label, value, form in (
        ("Trucks", len(answers.trucks), "{:,}"),
        ("Treated", answers.treated_km, "{:,.1f} km"),
        ("Driven in all", answers.driven_km, "{:,.1f} km"),
        ("Truck hours", answers.hours, "{:,.1f} h"),
        ("Salt", answers.tonnes, "{:,.1f} t"),
    ):
        if value is not None:
            yield label, _Amount(round(value, 1), form.format)
    if money := answers.money:
        wording = partial(priced, currency=money.currency)
        parts = {f"… for {part.lower()}": paid for part, paid in money_parts(money).items()}
        for label, paid in ({"Money": money.total} | parts).items():
            yield label, _Amount(paid, wording, money.currency, wording(paid))


def _moment(replay: Replay, clock: Clock, time: float, text: str | None) -> _Amount:
    zero = clock.zero.timestamp() if clock.dated else clock.since_midnight
    minute = (zero + time * replay.seconds_per_unit + 30) // 60
    return _Amount(60 * minute, _minutes, "dated" * clock.dated, text or "")


def _weather(replay: Replay, own: WeatherSummary, clock: Clock) -> Iterator[tuple[str, _Amount]]:
    unit, blank = replay.seconds_per_unit, _Amount(0, count, None)
    out, lead, tonnes = own.first_out, own.lead.median, own.wasted_tonnes
    salt = _Amount(own.wasted_salt, amount) if tonnes is None else _Amount(tonnes, weight, "t")
    amounts = {
        "First truck out": blank if out is None else _moment(replay, clock, out, None),
        "Streets reached": _Amount(own.reached, count),
        "Reached before treated": _Amount(own.reached_untreated, count),
        "Treated (median)": blank if lead is None else _Amount(lead * unit, duration),
        "Salt for nothing": salt,
    }
    texts = weather_figures(own, unit)
    for label, each in amounts.items():
        yield label, each._replace(text=texts.get(label, ""))


def _timing(replay: Replay, answers: Answers, clock: Clock) -> Iterator[tuple[str, _Amount]]:
    moment = partial(_moment, replay, clock)
    yield "On time", _Amount(answers.on_time, _points, None if kept(answers) == "-" else "")
    if replay.weather:
        yield "Passes too early", _Amount(too_early(answers), "{:,}".format, text="0")
    yield "Passes missed", _Amount(answers.missed, "{:,}".format, text="0")
    if answers.finished is not None:
        yield "Last street done", moment(answers.finished, answers.finished_at)
    ends = [step.end for truck in replay.scenes[0].trucks for step in truck.steps[-1:]]
    if ends:
        yield "Last truck home", moment(max(ends), answers.home_at)
    if any(each.id is not None for each in answers.priorities):
        for each in (each for each in answers.priorities if each.passes):
            name = "No priority" if each.id is None else each.id
            if each.finished is not None:
                yield f"{name}: finished", moment(each.finished, each.finished_at)
            yield (
                f"{name}: promise kept",
                _Amount(each.on_time, _points, text=percent(each.on_time)),
            )


def _points(share: float) -> str:
    return f"{100 * share:.1f} points"


def _minutes(seconds: float) -> str:
    return duration(seconds).removesuffix(" 0 s")
