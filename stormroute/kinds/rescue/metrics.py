"""The metrics of flood rescue."""

from collections.abc import Iterator

from decision_center.rescue import ledger
from decision_center.rescue.operation import Rescue
from decision_center.rescue.roster import Roster
from stormroute.outputs.metrics import center
from stormroute.outputs.metrics.series import Series, counter, gauge

_STATES = ("driving", "at_scene", "waiting", "home")


def read(operation: Rescue, now: float, _scenario: object) -> Iterator[Series]:
    requests, rosters = operation.requests, operation.rosters.values()
    made = [stop for roster in rosters for stop in roster.made]
    rescued = dict.fromkeys((roster.unit.category for roster in rosters), 0)
    waiting, left = dict(rescued), {name: request.people for name, request in requests.items()}
    for stop in made:
        if stop.request:
            rescued[requests[stop.request].category] += stop.people
            left[stop.request] -= stop.people
    for name, people in left.items():
        waiting[requests[name].category] += people
    # A unit reports a stop only when it leaves. One that is there in time is not overdue.
    begun = [roster.expected[0] for roster in rosters if roster.expected]
    for stop in begun:
        if stop.request and stop.arrive <= now and not ledger.missed(requests, [stop]):
            left[stop.request] -= stop.people
    overdue = {name for name, people in left.items() if people and requests[name].deadline < now}
    states = [_state(roster, now) for roster in rosters if roster.stops]
    yield center.cost({"flow_time": ledger.costs(requests, made).total})
    yield center.vehicles({state: states.count(state) for state in _STATES})
    yield gauge("people_waiting", "People who have called and wait.", waiting, by="category")
    yield counter("people_rescued", "People taken aboard.", rescued, by="category")
    yield gauge(
        "deadlines_missed",
        "Requests that were reached late, or are overdue.",
        len(overdue | ledger.missed(requests, made)),
    )


def _state(roster: Roster, now: float) -> str:
    if not roster.expected:
        return "home"
    stop = roster.expected[0]
    return "waiting" if now < stop.set_off else "driving" if now < stop.arrive else "at_scene"
