"""Each street's story: what it needs, each of its passes, and its colour on the map."""

from collections.abc import Iterator

from decision_center.gritting.punctuality import Timeliness
from decision_center.gritting.weather import Weather
from solver.model import Street
from stormroute.kinds.gritting.replay.night import Night
from stormroute.kinds.gritting.replay.pricing import PricedLeg
from stormroute.outputs.replay.model import State, Story
from stormroute.outputs.replay.quantities import Facts, amount, distance, duration

_DONE: dict[Timeliness, State] = {
    "early": State("early", "blue"),
    "on_time": State("on time", "white"),
    "late": State("late", "orange"),
}
_WAITING, _PARTLY = State("waiting", "grey"), State("partly served", "violet")


def done_states(night: Night) -> dict[Timeliness, State]:
    """In a real place, treating ahead of the weather is one way of being on time."""
    if night.answers:
        early, within = State("on time (early)", "blue"), State("on time (in window)", "white")
        any_early = any(each.early for each in night.answers.priorities)
        return {**_DONE, "early": early, "on_time": within if any_early else _DONE["on_time"]}
    return _DONE


def states(night: Night) -> tuple[State, ...]:
    return (_WAITING, *([_PARTLY] if night.repeats else []), *done_states(night).values())


def missed(night: Night) -> tuple[int, ...]:
    """The roads that lack a pass."""
    short = {name for name, progress in night.tally.streets.items() if not progress.done}
    return tuple(road for road, street in enumerate(night.scenario.streets) if street.id in short)


def street_stories(night: Night, weather: Weather) -> dict[int, Story]:
    stories, legend = {}, states(night)
    for road, street in enumerate(night.scenario.streets):
        onset = weather.onset(street.id)
        lines = [] if onset is None else [(onset, "The front arrives")]
        lines += dict.fromkeys(_pass_lines(night, street))
        changes = tuple((time, legend.index(state)) for time, state in _changes(night, street))
        stories[road] = Story(_facts(night, street), tuple(lines), changes)
    return stories


def _changes(night: Night, street: Street) -> Iterator[tuple[float, State]]:
    if not street.service:
        return
    yield 0.0, _WAITING
    progress = night.tally.streets[street.id]
    ends = [each.leg.end for each in night.passes.get(street.id, ())]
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
    progress = night.tally.streets[street.id]
    if service.priority is not None:
        facts["Priority"] = service.priority
    if (rounds := night.rounds(service)) > 1:
        facts["Rounds"] = f"{rounds:,}"
    if service.passes != 1:
        facts["Passes a round" if rounds > 1 else "Passes"] = _sides(street, service.passes)
    facts["Salt a pass" if progress.needed > 1 else "Salt"] = night.salt(service.demand)
    if progress.made:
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
