"""A night of real weather in a few figures. It is the `weather` of a result.

Times are in the scenario's units, and each `_at` is the same moment by the clock.
"""

from collections.abc import Callable, Iterator
from typing import Literal

from msgspec import Struct

from stormroute.outputs.replay.quantities import Facts, amount, duration

Basis = Literal["observed", "stand_in", "forecast"]
"""The onsets: as they came, as the latest forecasts had them, or as the first one expects them."""

_BASES: dict[Basis, str] = {
    "observed": "observed",
    "stand_in": "not observed: the latest forecasts stand in",
    "forecast": "expected, by the first forecast",
}


class Lead(Struct, frozen=True):
    """How long before their onsets some streets were treated. It is negative if after."""

    id: str | None
    """Their priority."""
    streets: float
    """Those that were both treated and reached. With none, the others are None."""
    least: float | None
    median: float | None
    most: float | None


class WeatherSummary(Struct, frozen=True, kw_only=True):
    """With the basis "forecast", the figures are those to expect, so counts have fractions."""

    event: str | None
    basis: Basis
    first_out: float | None
    """When the first truck left. None if none did."""
    first_out_at: str | None
    first_onset: float | None
    """When the weather first reached a street: in a forecast, the mean of the members that do."""
    first_onset_at: str | None
    streets: int
    """All that have a service."""
    treated: int
    reached: float
    reached_untreated: float
    """The streets that it reached before they were treated, or that never were."""
    wasted_passes: float
    """The passes on streets that it never reached."""
    wasted_salt: float
    """Their salt, in the scenario's unit."""
    wasted_tonnes: float | None
    lead: Lead
    """Over all the streets."""
    priorities: tuple[Lead, ...]
    """The scenario's, and then the streets with none, whose `id` is None."""

    @property
    def noun(self) -> str:
        return self.event or "weather"

    @property
    def expected(self) -> bool:
        return self.basis == "forecast"


def weather_figures(summary: WeatherSummary, seconds_per_unit: float | None) -> Facts:
    """As people read them. With no `seconds_per_unit`, times stay in the scenario's units."""
    out, onset = summary.first_out_at, summary.first_onset_at
    if seconds_per_unit is None:
        times = (summary.first_out, summary.first_onset)
        out, onset = (None if time is None else f"{time:,.2f}" for time in times)
    found = {
        "Onsets": _BASES[summary.basis],
        "First truck out": out or "none",
        f"First {summary.event or 'onset'}": onset or "none",
        "Streets reached": f"{count(summary.reached)} of {summary.streets:,}",
        "Reached before treated": count(summary.reached_untreated),
    }
    if summary.lead.median is not None:
        found["Treated (median)"] = ahead(summary.lead.median, seconds_per_unit)
    return found | {
        "Passes for nothing": count(summary.wasted_passes),
        "Salt for nothing": wasted(summary),
    }


def lead_rows(summary: WeatherSummary, seconds_per_unit: float | None) -> Iterator[list[str]]:
    """A heading, and a row for each priority. There is none if no street has a lead."""
    if not summary.lead.streets:
        return
    yield ["Treated", "Streets", "Least", "Median", "Most"]
    ranked = any(each.id is not None for each in summary.priorities)
    for each in summary.priorities:
        leads = (each.least, each.median, each.most)
        yield [
            ("(none)" if each.id is None else each.id) if ranked else "All streets",
            count(each.streets),
            *("-" if lead is None else ahead(lead, seconds_per_unit) for lead in leads),
        ]


def ahead(lead: float, seconds_per_unit: float | None) -> str:
    """Such as "25 min ahead", or "4 min 30 s after"."""
    span: Callable[[float], str] = amount if seconds_per_unit is None else duration
    text = span(abs(lead) * (seconds_per_unit or 1))
    return f"{text} {'ahead' if lead > 0 else 'after'}" if lead else "at the onset"


def wasted(summary: WeatherSummary) -> str:
    """The salt for nothing, by weight if the scenario says what a unit weighs."""
    tonnes = summary.wasted_tonnes
    return amount(summary.wasted_salt) if tonnes is None else weight(tonnes)


def weight(tonnes: float) -> str:
    return f"{tonnes * 1000:,.0f} kg" if 0 < tonnes < 0.9995 else f"{tonnes:,.1f} t"


def count(value: float) -> str:
    """A whole number, unless it is an expected one."""
    return f"{value:,.1f}".removesuffix(".0")
