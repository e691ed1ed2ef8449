"""A night's legs against its real weather, as the `weather` of a result."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from decision_center.gritting.outlook import Outlook
from decision_center.gritting.pricing import Charge, Legs
from stormroute.kinds.gritting.briefings import town
from stormroute.kinds.gritting.foresight import first_onsets, foresight
from stormroute.outputs.replay.clock import Clock, clock_from
from stormroute.outputs.replay.weather import Basis, Lead, WeatherSummary
from stormroute.scenario import Scenario, Weather


def weather_summary(
    scenario: Scenario,
    routes: Legs,
    charges: Mapping[str, Sequence[Charge]],
    outlook: Outlook,
    *,
    reported: bool,
    clock: Clock | None = None,
) -> WeatherSummary:
    """`outlook` is the weather as it came or, without `reported`, as it was first forecast."""
    assert scenario.weather
    found, kg = foresight(town(scenario), routes, charges, outlook), scenario.kg_per_unit
    out = min((legs[0].start for legs in routes.values() if legs), default=None)
    onset = fmean(firsts) if (firsts := first_onsets(outlook)) else None
    moment, unit = (clock or clock_from(scenario.start)).moment, scenario.seconds_per_unit
    return WeatherSummary(
        event=scenario.weather.event,
        basis=_basis(scenario.weather, reported),
        first_out=out,
        first_out_at=None if out is None else moment(out * unit),
        first_onset=onset,
        first_onset_at=None if onset is None else moment(onset * unit),
        streets=len(outlook.points),
        treated=len(found.treated),
        reached=found.reached,
        reached_untreated=found.reached_untreated,
        wasted_passes=found.wasted_passes,
        wasted_salt=found.wasted_salt,
        wasted_tonnes=None if kg is None else found.wasted_salt * kg / 1000,
        lead=Lead(None, *found.lead),
        priorities=tuple(Lead(priority, *own) for priority, own in found.leads.items()),
    )


def _basis(weather: Weather, reported: bool) -> Basis:
    if not reported or weather.actual is None:
        return "forecast"
    return "observed" if weather.observed else "stand_in"
