"""A night of frost over the town in a file."""

from pathlib import Path

from msgspec import UNSET
from msgspec.structs import replace

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, warn
from stormroute.formats.reading import parse_scenario
from stormroute.kinds.checks import refuse_faults
from stormroute.kinds.gritting.checks import faults
from stormroute.kinds.gritting.generate.nights import night_length, with_rates, with_weather
from stormroute.scenario import Scenario

_LATEST_ONSET = 1.25  # In nights: dawn, and four standard deviations of the error in its time.


def weather(
    on: str | Path,
    seed: int = 0,
    *,
    members: int | None = None,
    issues: int | None = None,
    points: int | None = None,
    night: float | None = None,
    early: float | None = None,
    late: float | None = None,
) -> Scenario:
    """The gritting scenario in the file `on`, under a night that `with_weather` draws."""
    town = parse_scenario(Path(on))
    if not isinstance(town, Scenario):
        raise InputError(f"{on}: kind is {shown(town.kind)}, but weather is for gritting.")
    refuse_faults(town, on, faults)
    town = with_weather(with_rates(town, early, late), seed, members, issues, points, night)
    return _with_later_deadlines(town, _LATEST_ONSET * (night or night_length(town)), on)


def _with_later_deadlines(town: Scenario, delay: float, source: object) -> Scenario:
    """A deadline that counted from a call-out at time 0 would pass before the frost came."""
    fleet = town.fleet
    types = tuple(
        each
        if each.deadline is None or each.deadline is UNSET
        else replace(each, deadline=each.deadline + delay)
        for each in fleet.types
    )
    deadline = None if fleet.deadline is None else fleet.deadline + delay
    later = replace(fleet, types=types, deadline=deadline)
    if later != fleet:
        warn(source, f"each deadline is put back by {shown(delay)}, so that the frost comes first.")
    return replace(town, fleet=later)
