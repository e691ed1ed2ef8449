"""Promises as windows, and the order of the priorities as a cost of waiting.

A window alone lets a loosely promised main road wait behind side streets. So each priority but the
last has a *target*, the time by which the fleet should finish it if it did nothing else. Where that
comes before the promise, a street gets a curve that rises gently from the target, and steeply from
the promise.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from decision_center.gritting.front import along
from solver.model import Fleet, Priority, Service, Street
from stormroute.maps.service import defaults
from stormroute.maps.service.costs import figure
from stormroute.maps.service.model import Front, Promise, RoadService
from stormroute.maps.service.workload import Workload, likely_finish, workload
from stormroute.scenario import Node, Storm

_HOUR = 3600.0
_MOST_STEPS = 6  # Priorities further from the last have the same price of lateness.


class _Terms(NamedTuple):
    """How the streets of one priority are timed. Costs are for a second."""

    promise: Promise
    early: float
    late: float
    haste: float
    target: float
    """Counted from when a street's window opens."""
    horizon: float
    """What stands for the promise where there is none."""


class Onsets(NamedTuple):
    """When the weather reaches each street to treat: at call-out, if there is no storm."""

    storm: Storm | None
    times: Mapping[str, float]


def onsets(front: Front | None, streets: Sequence[Street], nodes: Sequence[Node]) -> Onsets:
    treated = [street for street in streets if street.service]
    if front is None:
        return Onsets(None, {street.id: 0.0 for street in treated})
    places = {node.id: (node.x or 0.0, node.y or 0.0) for node in nodes}
    reaches = {
        s.id: sum(along(front.heading, *places[end]) for end in (s.origin, s.target)) / 2
        for s in treated
    }
    speed = figure(front.speed / 3.6)
    position = round(min(reaches.values()) - speed * front.arrives, 1)
    times = {name: max((reach - position) / speed, 0.0) for name, reach in reaches.items()}
    return Onsets(Storm(speed, front.heading, position), times)


def due(promise: Promise, onset: float) -> float | None:
    """By when the first round is promised on a street that the weather reaches then."""
    limits = (promise.by, None if promise.within is None else onset + promise.within)
    return min((limit for limit in limits if limit is not None), default=None)


def timed(
    service: RoadService,
    streets: Sequence[Street],
    fleet: Fleet,
    weather: Onsets,
    second: float,
    factors: Mapping[str, float],
) -> tuple[tuple[Street, ...], tuple[Priority, ...]]:
    """`second` is the cost of a second's driving, and `factors` are those of --priority."""
    ranked = by_priority(streets)
    ranks = [rank for rank in service.ranks if rank.name in ranked]
    whole, ahead = workload(streets), Workload()
    horizon = max(defaults.LONGEST_NIGHT, round(4 * likely_finish(whole, whole, fleet)))
    priorities, changed = [], {}
    for index, rank in enumerate(ranks):
        own, below, promise = ranked[rank.name], len(ranks) - index - 1, rank.promise
        if weather.storm is None:
            promise = promise._replace(within=due(promise, 0.0), by=None, ahead=None)
        ahead = ahead.plus(workload(own))
        late = second * defaults.LATE * defaults.LATE_STEP ** min(below, _MOST_STEPS)
        driven = ahead._replace(seconds=defaults.USUAL_DRIVING * ahead.seconds)
        terms = _Terms(
            promise,
            late * defaults.EARLY * (promise.ahead is not None or promise.rounds > 1),
            late,
            second * defaults.HASTE * defaults.HASTE_STEP**index * (service.in_order and below > 0),
            round(likely_finish(driven, whole, fleet)),
            horizon,
        )
        times = [weather.times[street.id] for street in own]
        curved = bool(terms.haste) and any(_target(terms, t) < _closes(terms, t) for t in times)
        priorities.append(_priority(rank.name, terms, max(times), curved=curved))
        fixed = weather.storm is not None and (
            promise.by is not None or (promise.rounds > 1 and promise.ahead is None)
        )
        for street, onset in zip(own, times, strict=True):
            assert street.service is not None
            timing, factor = street.service, factors.get(street.id, 1.0)
            if curved:
                # The target is for the end of a pass, but a curve prices its start.
                start = max(terms.target - defaults.USUAL_DRIVING * street.service_time, 0.0)
                timing = replace(timing, curve=_curve(terms._replace(target=start), onset, factor))
            else:
                timing = _windowed(timing, terms, onset, factor, fixed=fixed)
            changed[street.id] = replace(street, service=timing)
    return tuple(changed.get(street.id, street) for street in streets), tuple(priorities)


def by_priority(streets: Sequence[Street]) -> dict[str | None, list[Street]]:
    ranked: dict[str | None, list[Street]] = {}
    for street in streets:
        if street.service:
            ranked.setdefault(street.service.priority, []).append(street)
    return ranked


def _opens(promise: Promise, onset: float) -> float:
    opens = 0.0 if promise.ahead is None else max(onset - promise.ahead, 0.0)
    return round(min(opens, promise.by or opens), 1)


def _target(terms: _Terms, onset: float) -> float:
    return round(_opens(terms.promise, onset) + terms.target, 1)


def _closes(terms: _Terms, onset: float) -> float:
    promised = due(terms.promise, onset)
    return round(onset + terms.horizon if promised is None else promised, 1)


def _priority(name: str, terms: _Terms, last_onset: float, *, curved: bool) -> Priority:
    """With curves, a `late` of 0 says that only their last piece is lateness."""
    promise = terms.promise
    after = promise.by if promise.within is None else promise.within
    return Priority(
        name,
        before=-(-last_onset // 1) if promise.ahead is None else promise.ahead,
        after=terms.horizon if after is None else after,
        early=figure(terms.early),
        late=0.0 if curved else figure(terms.late),
        rounds=promise.rounds,
        every=promise.every,
    )


def _windowed(
    service: Service, terms: _Terms, onset: float, factor: float, *, fixed: bool
) -> Service:
    """A window that does not follow the weather is `fixed`, and the street's own."""
    return replace(
        service,
        window=(_opens(terms.promise, onset), _closes(terms, onset)) if fixed else None,
        late=None if factor == 1 else figure(factor * terms.late),
    )


def _curve(terms: _Terms, onset: float, factor: float) -> tuple[tuple[float, float], ...]:
    opens, closes = _opens(terms.promise, onset), _closes(terms, onset)
    target = min(_target(terms, onset), closes)
    waited = factor * terms.haste * (closes - target)
    points = {opens - _HOUR: terms.early * _HOUR} if terms.early else {}
    points |= {opens: 0.0, target: 0.0, closes: waited}
    points[closes + _HOUR] = waited + factor * (terms.late + terms.haste) * _HOUR
    return tuple((round(time, 1), figure(cost)) for time, cost in points.items())
