"""A road service's promises, moved from the storm or call-out that they were imported for.

`import --service` may give a priority's streets a window or a curve by the clock. Those would come
before the weather's window, so they go, and the priority's `before` and `after` hold instead.
"""

from collections.abc import Iterator
from statistics import mode

from msgspec.structs import replace

from solver.model import Priority, Service, Street
from stormroute.forecasts.times import HOUR
from stormroute.maps.service import defaults
from stormroute.maps.service.units import time_text
from stormroute.scenario import Scenario

_AHEAD = 3 * HOUR  # How early a street may be treated, if its promise does not say.


def following_weather(scenario: Scenario) -> tuple[Scenario, list[str]]:
    """The scenario with each priority's windows at the weather's onsets, and what was changed."""
    ranked: dict[str | None, list[Street]] = {}
    for street in scenario.streets:
        ranked.setdefault(street.service.priority if street.service else None, []).append(street)
    priorities, notes = [], []
    streets: dict[str, Street] = {}
    for old in scenario.priorities:
        own = ranked.get(old.id, [])
        slopes = [_last_slope(s.service) for s in own if s.service and s.service.curve]
        new = replace(old, late=mode(slopes)) if slopes and not old.late else old
        # An import leaves earliness free, since its night begins with the call-out. This one may
        # begin a day ahead of the weather, and trucks would all leave at once.
        if new.early == 0 and new.late and _is_imported(scenario, old):
            before = _AHEAD / scenario.seconds_per_unit
            new = replace(new, before=before, early=defaults.EARLY * new.late)
        freed = {street.id: _freed(street, new) for street in own if _is_fixed(street)}
        if freed or new != old:
            notes.append(" ".join(_changes(old, new, len(freed), scenario)))
        priorities.append(new)
        streets |= freed
    if kept := sum(map(_is_fixed, ranked.get(None, []))):
        notes.append(
            f"{kept:,} streets have no priority and their own window or curve, which they keep. "
            "Those times now count from the new start."
        )
    changed = tuple(streets.get(street.id, street) for street in scenario.streets)
    return replace(scenario, streets=changed, priorities=tuple(priorities)), notes


def _is_imported(scenario: Scenario, priority: Priority) -> bool:
    stated = (scenario.kg_per_unit, priority.before, priority.after, priority.late)
    return None not in stated


def _is_fixed(street: Street) -> bool:
    return bool(street.service and (street.service.window or street.service.curve))


def _last_slope(service: Service) -> float:
    assert service.curve
    (opens, low), (closes, high) = service.curve[-2:]
    return float(f"{max((high - low) / (closes - opens), 0.0):.4g}")


def _freed(street: Street, priority: Priority) -> Street:
    service = street.service
    assert service is not None
    late = _last_slope(service) if service.curve else service.late
    # A curve's figures are rounded, so a slope this near its priority's is the same.
    if service.curve and late and priority.late and abs(late / priority.late - 1) < 0.02:
        late = None
    return replace(street, service=replace(service, window=None, curve=None, late=late))


def _changes(old: Priority, new: Priority, freed: int, scenario: Scenario) -> Iterator[str]:
    before, after = (
        time_text(
            (scenario.timing.half_window if each is None else each) * scenario.seconds_per_unit
        )
        for each in (new.before, new.after)
    )
    yield f'Priority "{new.id}" is on time from {before} before each onset to {after} after it.'
    if new.early != old.early:
        yield f"The {before} is new, since it had no limit."
    if freed:
        yield f"{freed:,} of its streets had times by the clock, which were dropped."
