"""A night in figures: as a whole, by priority and by type, and the conditions that it had."""

from collections.abc import Callable, Iterator
from statistics import fmean

from decision_center.gritting.tally import Progress, all_passes, all_usage
from solver.model import Fleet, Service
from stormroute.kinds.gritting.replay.night import Night, driven
from stormroute.outputs.replay.answers import kept, too_early
from stormroute.outputs.replay.model import Table
from stormroute.outputs.replay.quantities import STORM, WEATHER, Facts, amount, duration, share
from stormroute.scenario import Scenario, Weather

NO_PRIORITY = "(no priority)"

_Rules = dict[str, Callable[[Fleet], str]]
_ALWAYS: _Rules = {
    "Trucks allowed": lambda fleet: f"{fleet.vehicles:,}" if fleet.vehicles else "any number",
    "Capacity": lambda fleet: amount(fleet.capacity),
    "May refill": lambda fleet: "yes" if fleet.refill else "no",
    "May wait": lambda fleet: "yes" if fleet.waiting else "no",
}
_IF_SET: _Rules = {
    "Slowness": lambda fleet: f"{fleet.slowness:g}",
    "Cost factor": lambda fleet: f"{fleet.cost_factor:g}",
    "Cost of a switch": lambda fleet: amount(fleet.switch_cost),
}


def figures(night: Night) -> Facts:
    streets = night.tally.streets.values()
    passes = all_passes(streets)
    vain = sum(bool(street.needless) for street in night.tally.spared.values())
    found = {
        "Trucks": f"{len(night.routes):,}",
        "Streets gritted": f"{sum(street.done for street in streets) + vain:,}",
    }
    if night.repeats:
        found["Passes needed" if night.forecasts else "Passes"] = _made(passes)
    if partly := sum(bool(street.made) and not street.done for street in streets):
        found["Partly served"] = f"{partly:,}"
    found["On time"] = share(passes.timings["on_time"], len(passes.made))
    if night.answers:
        found["On time"] = kept(night.answers)
        early = sum(each.early for each in night.answers.priorities)
        if early > too_early(night.answers):
            found["Passes made early"] = f"{early:,}"
    if night.tally.measured:
        found["Distance"] = driven(all_usage(night.tally.types.values()))
    return found


def conditions(night: Night) -> Facts:
    scenario, fleets = night.scenario, night.tariff.fleets
    storm, text = scenario.storm, "none"
    if storm:
        speeds = [storm.speed, *(report.speed for report in storm.reports)]
        text = f"heading {storm.heading:g}, speed {speeds[0]:g} at first, mean {fmean(speeds):g}"
    found = _weather(scenario, scenario.weather) if scenario.weather else {STORM: text}
    found |= {"Start": scenario.start} if scenario.start else {}
    for label, rule in (_ALWAYS | _IF_SET).items():
        values = {type_id: rule(fleet) for type_id, fleet in fleets.items()}
        if label in _ALWAYS or set(values.values()) != {rule(Fleet())}:
            found[label] = values.get("") or "; ".join(map(": ".join, values.items()))
    return found


def _weather(scenario: Scenario, weather: Weather) -> Facts:
    """Enough of it to tell one night from another, and how the decision centre takes it."""
    issues, members = weather.forecasts, max(len(each.members) for each in weather.forecasts)
    text = f"{weather.event or 'forecasts'}; issues: {len(issues):,}; members: {members:,}"
    if weather.actual is not None:
        came = [onset for onset in weather.actual if onset is not None]
        text += f"; points reached: {len(came):,} of {len(weather.points):,}"
        text += f"; mean onset: {amount(fmean(came))}" if came else ""
    return {
        WEATHER: text,
        "Goes out at a chance of": f"{100 * weather.chance:g}%",
        "Plans for": "the mean" if scenario.decision.members == "mean" else "all the members",
    }


def tables(night: Night) -> Iterator[Table]:
    if night.scenario.priorities:
        ranks = night.tally.priorities
        rows = tuple((rank or NO_PRIORITY, _priority(night, rank)) for rank in ranks)
        caption = "A pass is on time if it begins within its window. One not made is not on time."
        if night.answers:
            caption = "A pass is on time if it is made and is not late, so an early one is on time."
        if night.answers and too_early(night.answers):
            caption = "A pass is on time if it is made, and is neither late nor too early."
        if night.forecasts:
            caption += f" Only the streets that the {night.forecasts.summary.noun} calls for count."
        yield Table("By priority", caption, rows)
    if night.scenario.fleet.types:
        rows = tuple((type_id, _type(night, type_id)) for type_id in night.tally.types)
        caption = "Hours run from leaving to finishing. The costs add up to the whole."
        yield Table("By type of truck", caption, rows)


def _priority(night: Night, rank: str | None) -> Facts:
    passes, unit = night.tally.priorities[rank], night.scenario.seconds_per_unit
    timings, worst = passes.timings, passes.worst_lateness
    found = {
        "Promise": "-" if rank is None else _promise(night, rank),
        "Passes": _made(passes),
        "On time": share(timings["on_time"], passes.needed),
        "Early": f"{timings['early']:,}",
        "Late": f"{timings['late']:,}",
        "Worst lateness": duration(worst * unit) if worst else "-",
        "Timing cost": amount(sum(each.cost for each in passes.made)),
    }
    for own in night.answers.priorities if night.answers else ():
        if own.id == rank:
            found |= {"On time": kept(own), "Early": f"{own.early:,}", "Late": f"{own.late:,}"}
    if night.forecasts:
        found["Passes not needed"] = f"{passes.needless:,}"
    return found


def _promise(night: Night, rank: str) -> str:
    promise = night.tariff.town.promise(Service(priority=rank))
    before, after, every = (
        duration(abs(time) * night.scenario.seconds_per_unit)
        for time in (promise.before, promise.after, promise.every)
    )
    opens = f"{before} {'before' if promise.before > 0 else 'after'}" if promise.before else "onset"
    closes = f"{after} {'after' if promise.after > 0 else 'before'}" if promise.after else "onset"
    again = f", {promise.rounds:,} rounds {every} apart" if promise.rounds > 1 else ""
    return f"{opens} to {closes}{again}"


def _type(night: Night, type_id: str) -> Facts:
    fleet, usage = night.tariff.fleets[type_id], night.tally.types[type_id]
    return {
        "Depot": night.place(fleet.depot),
        "Capacity": night.salt(fleet.capacity),
        "Trucks": f"{usage.vehicles:,}" + (f" of {fleet.vehicles:,}" if fleet.vehicles else ""),
        "Passes": f"{usage.passes:,}",
        "Salt": night.salt(usage.salt),
        "Refills": f"{usage.refills:,}",
        **({"Distance": driven(usage)} if night.tally.measured else {}),
        "Hours": f"{usage.time * night.scenario.seconds_per_unit / 3600:,.2f}",
        "Cost": amount(usage.cost),
    }


def _made(passes: Progress) -> str:
    return f"{len(passes.made):,}" + ("" if passes.done else f" of {passes.needed:,}")
