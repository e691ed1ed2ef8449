"""Each street's story: what it needs, each of its passes, and its colour on the map."""

from collections.abc import Iterator

from decision_center.gritting.punctuality import Timeliness
from solver.model import Street
from stormroute.kinds.gritting.replay.night import Night
from stormroute.kinds.gritting.replay.pricing import PricedLeg
from stormroute.outputs.replay.answers import too_early
from stormroute.outputs.replay.model import State, Story
from stormroute.outputs.replay.quantities import Facts, amount, distance, duration

_DONE: dict[Timeliness, State] = {
    "early": State("early", "blue"),
    "on_time": State("on time", "white"),
    "late": State("late", "orange"),
}
_WAITING, _PARTLY = State("waiting", "grey"), State("partly served", "violet")
_WASTED, _UNLIKELY = State("for nothing", "red"), State("treated, though unlikely", "red")


def done_states(night: Night) -> dict[Timeliness, State]:
    """In a real place, treating ahead of the weather is on time, unless it was too early."""
    if night.answers and not too_early(night.answers):
        early, within = State("on time (early)", "blue"), State("on time (in window)", "white")
        any_early = any(each.early for each in night.answers.priorities)
        return {**_DONE, "early": early, "on_time": within if any_early else _DONE["on_time"]}
    return _DONE


def wasted_state(night: Night) -> State:
    """That of a street which is treated, though the weather does not call for it."""
    return _UNLIKELY if night.forecasts and night.forecasts.summary.expected else _WASTED


def states(night: Night) -> tuple[State, ...]:
    partly, vain = [_PARTLY] * night.repeats, [wasted_state(night)] * bool(wasted(night))
    return (_WAITING, *partly, *done_states(night).values(), *vain)


def wasted(night: Night) -> tuple[int, ...]:
    """The roads that are in the `wasted_state` at the end."""
    vain = {name for name, progress in night.tally.spared.items() if progress.needless}
    return tuple(road for road, street in enumerate(night.scenario.streets) if street.id in vain)


def missed(night: Night) -> tuple[int, ...]:
    """The roads that lack a pass."""
    short = {name for name, progress in night.tally.streets.items() if not progress.done}
    return tuple(road for road, street in enumerate(night.scenario.streets) if street.id in short)


def street_stories(night: Night, end: float) -> dict[int, Story]:
    stories, legend = {}, states(night)
    for road, street in enumerate(night.scenario.streets):
        lines = [*_arrival(night, street), *dict.fromkeys(_pass_lines(night, street))]
        changes = tuple(
            (time, legend.index(state) if state else -1)
            for time, state in _changes(night, street, end)
        )
        stories[road] = Story(_facts(night, street), tuple(lines), changes)
    return stories


def _arrival(night: Night, street: Street) -> Iterator[tuple[float, str]]:
    if not (forecasts := night.forecasts):
        if (onset := night.weather.onset(street.id)) is not None:
            yield onset, "The front arrives"
    elif street.service and (onset := forecasts.onset(street.id)) is not None:
        stands_in = ", by the latest forecast" * (forecasts.summary.basis == "stand_in")
        yield onset, f"The {forecasts.summary.noun} arrives{stands_in}"


def _changes(night: Night, street: Street, end: float) -> Iterator[tuple[float, State | None]]:
    """Until its first pass, a street waits only while the weather as then known calls for it."""
    if not street.service:
        return
    ends = [each.leg.end for each in night.passes.get(street.id, ())]
    waits = False
    for time, called in night.forecasts.calls(street.id) if night.forecasts else [(0.0, True)]:
        if called != waits and not (time and ends and time >= min(ends)):
            yield time, _WAITING if (waits := called) else None
    if (progress := night.tally.streets.get(street.id)) is None:
        if ends or waits:
            yield (min(ends), wasted_state(night)) if ends else (end, None)
        return
    if ends and progress.needed > 1:
        yield min(ends), _PARTLY
    if ends and progress.done:
        yield max(ends), done_states(night)[progress.timeliness]


def _facts(night: Night, street: Street) -> Facts:
    facts = {"Class": street.road_class} if street.road_class else {}
    if street.length is not None:
        facts["Length"] = distance(street.length)
    if street.barred:
        facts["Barred to"] = ", ".join(street.barred)
    if not (service := street.service):
        return facts
    if service.priority is not None:
        facts["Priority"] = service.priority
    if (rounds := night.rounds(service)) > 1:
        facts["Rounds"] = f"{rounds:,}"
    if service.passes != 1:
        facts["Passes a round" if rounds > 1 else "Passes"] = _sides(street, service.passes)
    facts["Salt a pass" if night.needed(street.id) > 1 else "Salt"] = night.salt(service.demand)
    if (progress := night.tally.streets.get(street.id)) and progress.made:
        facts["Timing cost"] = amount(sum(each.cost for each in progress.made))
    return facts


def _sides(street: Street, passes: int | tuple[int, int]) -> str:
    if isinstance(passes, int):
        return f"{passes:,}"
    sides = zip(passes, (street.target, street.origin), strict=True)
    return ", ".join(f"{count:,} towards {node}" for count, node in sides if count)


def _pass_lines(night: Night, street: Street) -> Iterator[tuple[float, str]]:
    for each in night.passes.get(street.id, ()):
        window, _, lateness = each.charge.timing
        lateness = 0.0 if each.charge.needless else lateness
        if window and window[0] < window[1]:
            yield window[0], f"{_window_name(night, each)} opens"
            yield window[1], f"{_window_name(night, each)} closes"
        off = f"{duration(abs(lateness) * night.scenario.seconds_per_unit)} " if lateness else ""
        which = f" towards {each.leg.target} ({text})" if (text := night.which_pass(each)) else ""
        yield (
            each.leg.start,
            f"{night.names.get(each.vehicle, each.vehicle)} grits it{which}, {off}{each.label}",
        )


def _window_name(night: Night, each: PricedLeg) -> str:
    repeated = each.service and night.rounds(each.service) > 1
    return f"Round {each.charge.round + 1}'s window" if repeated else "Its window"
