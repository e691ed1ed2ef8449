"""The metrics of real weather, from what the decision centre knows at the time.

A time that does not exist, such as the call-out of a night at home, is NaN.
"""

from collections.abc import Iterator

from decision_center.gritting.outlook import Outlook
from decision_center.gritting.status import Status
from stormroute.kinds.gritting.foresight import Leads, first_onsets, foresight
from stormroute.kinds.gritting.town_outlook import OnsetRange, town_outlook
from stormroute.outputs.metrics.series import Series, gauge, grid, or_nan
from stormroute.scenario import Scenario


def read(scenario: Scenario, status: Status, outlook: Outlook) -> Iterator[Series]:
    unit = scenario.seconds_per_unit
    yield from _forecast(outlook, unit)
    came = outlook.as_it_came()
    seen = foresight(status.town, status.legs, status.charges, came)
    called, spared = len(status.tally.streets), len(status.tally.spared)
    states = {"reached": seen.reached, "expected": called - seen.reached, "spared": spared}
    yield gauge(
        "weather_streets", "Streets, by what is known of their weather.", states, by="state"
    )
    about = "Streets that the weather reached before they were treated."
    yield gauge("streets_reached_untreated", about, seen.reached_untreated)
    onset = or_nan(min(first_onsets(came), default=None), unit)
    yield gauge("first_onset_seconds", "When the weather first reached a street.", onset)
    about = "How long before their observed onsets streets were treated."
    yield gauge("lead_seconds", about, _leads(seen.lead, unit), by="bound")
    if status.town.priorities:
        ranks = {rank or "": _leads(own, unit) for rank, own in seen.leads.items()}
        yield grid("priority_lead_seconds", about, ranks, by="priority", then="bound")

    likely = seen if status.over else foresight(status.town, status.legs, status.charges, outlook)
    about = "on streets that the weather does not reach: expected, until the run is over."
    yield gauge("wasted_passes", f"Passes {about}", likely.wasted_passes)
    yield gauge("wasted_salt", f"Salt, in the scenario's unit, {about}", likely.wasted_salt)
    if (kg := scenario.kg_per_unit) is not None:
        yield gauge("wasted_salt_grams", f"Salt {about}", likely.wasted_salt * kg * 1000)


def _forecast(outlook: Outlook, unit: float) -> Iterator[Series]:
    """For the streets that have not been reached."""
    town = town_outlook(outlook)
    yield gauge("forecast_issued_seconds", "When the latest was issued.", outlook.issued * unit)
    chances = dict(zip(("least", "most"), town.chances, strict=True))
    yield gauge("forecast_chance_ratio", "The chance of a street's weather.", chances, by="bound")
    about = "The chance at which a street is planned for."
    yield gauge("call_out_chance_ratio", about, outlook.chance)
    times = town.onsets._asdict() if town.onsets else dict.fromkeys(OnsetRange._fields)
    onsets = {bound: or_nan(time, unit) for bound, time in times.items()}
    yield gauge("forecast_onset_seconds", "The onsets that are forecast.", onsets, by="bound")


def _leads(leads: Leads, unit: float) -> dict[str, float]:
    bounds = {"least": leads.least, "median": leads.median, "most": leads.most}
    return {bound: or_nan(lead, unit) for bound, lead in bounds.items()}
