"""The replay of a gritting run or plan."""

from collections import Counter
from statistics import fmean

from decision_center.gritting.weather import Weather
from stormroute.kinds.gritting.briefings import front
from stormroute.kinds.gritting.replay.incidents import IncidentOverlay
from stormroute.kinds.gritting.replay.pricing import (
    PricedLeg,
    Routes,
    StoredResult,
    price,
    stored_result,
)
from stormroute.kinds.gritting.replay.storm import forecast_chart, track
from stormroute.outputs.replay import computations
from stormroute.outputs.replay.charts import PART_TONES, Chart, Series, running_total, sample_times
from stormroute.outputs.replay.geometry import town_map
from stormroute.outputs.replay.model import Marker, Replay, Scene, State, Step, Story, Truck
from stormroute.outputs.replay.quantities import STORM, Facts, amount, duration
from stormroute.outputs.replay.stored import StoredRun
from stormroute.scenario import Scenario

_STATES = (
    State("waiting", "grey"),
    State("early", "blue"),
    State("on time", "white"),
    State("late", "orange"),
)
_STATE = {state.label: index for index, state in enumerate(_STATES)}


def replay(run: StoredRun) -> Replay:
    scenario: Scenario = run.scenario
    result = stored_result(run)
    reported, routes = price(run, result)
    weather = front(scenario, reported=reported)
    town, places = town_map(scenario)
    unit = scenario.seconds_per_unit
    home = max((legs[-1].leg.end for legs in routes.values()), default=0.0)
    end = max(home, weather.last_onset(), *(c.end for c in result.computations or ())) or 1.0
    served = [each for legs in routes.values() for each in legs if each.service]
    times = sample_times(end)
    spent = {part: running_total(paid, times) for part, paid in _payments(scenario, routes).items()}
    totals = [sum(parts) for parts in zip(*spent.values(), strict=True)]
    charts = [_cost_chart(times, spent), _streets_chart(times, served)]
    figures = _figures(routes, served) | {"Last truck home": duration(home * unit)}
    if scenario.storm:
        truth = front(scenario, reported=True)
        charts.append(forecast_chart(truth, end, metres="+units=m" in (scenario.crs or "")))
    if result.computations is not None:
        charts.append(computations.timeline(result.computations, end, unit))
        figures |= computations.figures(result.computations)
    scene = Scene(
        end=end,
        states=_STATES,
        stories=_street_stories(scenario, weather, routes),
        trucks=tuple(_truck(scenario, name, legs) for name, legs in routes.items()),
        markers=(Marker("Depot", places[scenario.fleet.depot], "square"),),
        front=track(weather, scenario.storm.heading) if scenario.storm else None,
    )
    plain = Replay(
        name=scenario.name,
        about=_about(scenario, result, reported),
        seconds_per_unit=unit,
        cost=result.cost,
        costs={part: getattr(result.costs, part) for part in spent},
        cost_so_far=tuple(zip(times, totals, strict=True)),
        figures=figures,
        conditions=_conditions(scenario),
        town=town,
        scenes=(scene,),
        charts=tuple(charts),
    )
    return IncidentOverlay(scenario, places, routes).added_to(plain)


def _about(scenario: Scenario, result: StoredResult, reported: bool) -> str:
    if result.computations is not None:
        return computations.settings(scenario.decision)
    storm = "the storm as it turned out" if reported else "the first forecast"
    under = f", for {storm}" if scenario.storm else ""
    return f"Planned once by {scenario.decision.planner}{under}."


def _conditions(scenario: Scenario) -> Facts:
    fleet, storm, text = scenario.fleet, scenario.storm, "none"
    if storm:
        speeds = [storm.speed, *(report.speed for report in storm.reports)]
        text = f"heading {storm.heading:g}, speed {speeds[0]:g} at first, mean {fmean(speeds):g}"
    return {
        STORM: text,
        "Trucks allowed": f"{fleet.vehicles:,}" if fleet.vehicles else "any number",
        "Capacity": amount(fleet.capacity),
        "May refill": "yes" if fleet.refill else "no",
        "May wait": "yes" if fleet.waiting else "no",
    }


def _figures(routes: Routes, served: list[PricedLeg]) -> Facts:
    on_time = sum(not each.timing.lateness for each in served)
    return {
        "Trucks": f"{len(routes):,}",
        "Streets gritted": f"{len(served):,}",
        "On time": f"{on_time / len(served):.1%}" if served else "-",
    }


def _street_stories(scenario: Scenario, weather: Weather, routes: Routes) -> dict[int, Story]:
    servings = {p.road: (name, p) for name, legs in routes.items() for p in legs if p.service}
    stories = {}
    for road, street in enumerate(scenario.streets):
        facts = {"Class": street.road_class} if street.road_class else {}
        lines: list[tuple[float, str]] = []
        changes = [(0.0, _STATE["waiting"])] if street.service else []
        if street.service:
            facts["Salt"] = amount(street.service.demand)
        if (onset := weather.onset(street.id)) is not None:
            lines.append((onset, "The front arrives"))
        if road in servings:
            name, each = servings[road]
            window, cost, lateness = each.timing
            facts["Timing cost"] = amount(cost)
            if window and window[0] < window[1]:
                lines += zip(window, ("Its window opens", "Its window closes"), strict=True)
            seconds = abs(lateness) * scenario.seconds_per_unit
            off = f"{duration(seconds)} " if lateness else ""
            lines.append((each.leg.start, f"{name} grits it, {off}{each.label}"))
            changes.append((each.leg.end, _STATE[each.label]))
        stories[road] = Story(facts, tuple(lines), tuple(changes))
    return stories


def _truck(scenario: Scenario, name: str, legs: list[PricedLeg]) -> Truck:
    served = [each for each in legs if each.service]
    labels = Counter(each.label for each in served)
    salt = sum(each.service.demand for each in served if each.service)
    loads = 1 + sum(each.leg.refill for each in legs)
    cost = scenario.fleet.fixed_cost + sum(each.base_cost + each.timing.cost for each in legs)
    facts = {
        "Cost": amount(cost),
        "Salt": f"{amount(salt)} of {amount(loads * scenario.fleet.capacity)}",
        "Streets": ", ".join(f"{count:,} {label}" for label, count in labels.most_common()),
    }
    lines = ((legs[0].leg.start, "Leaves the depot"), (legs[-1].leg.end, "Finishes"))
    return Truck(name, tuple(map(_step, legs)), Story(facts, lines))


def _step(each: PricedLeg) -> Step:
    leg, service = each.leg, each.service
    details: dict[str, str | float | None] = {
        "from": leg.origin,
        "to": leg.target,
        "salt": service.demand if service else None,
        "timing": each.label if service else None,
        "cost": round(each.base_cost + each.timing.cost, 6),
    }
    backwards, action = leg.origin != each.street.origin, "grit" if service else "drive"
    return Step(each.road, backwards, leg.start, leg.end, action, bool(service), details)


def _payments(scenario: Scenario, routes: Routes) -> dict[str, list[tuple[float, float]]]:
    """For each part of the cost, when each amount falls due."""
    legs = [each for route in routes.values() for each in route]
    return {
        "fixed": [(route[0].leg.start, scenario.fleet.fixed_cost) for route in routes.values()],
        "service": [(each.leg.end, each.base_cost) for each in legs if each.service],
        "travel": [(each.leg.end, each.base_cost) for each in legs if not each.service],
        "timing": [(each.leg.end, each.timing.cost) for each in legs],
    }


def _cost_chart(times: list[float], spent: dict[str, list[float]]) -> Chart:
    series = [
        Series(part, "area", tone, times, totals)
        for (part, totals), tone in zip(spent.items(), PART_TONES, strict=False)
        if totals[-1]
    ]
    return Chart("Cost over time", "Each street is counted as it is finished.", series, "cost")


def _streets_chart(times: list[float], served: list[PricedLeg]) -> Chart:
    series = []
    for state in _STATES:
        if done := [(each.leg.end, 1.0) for each in served if each.label == state.label]:
            totals = running_total(done, times)
            series.append(Series(state.label, "area", state.tone, times, totals))
    caption = "By when gritting began, against the window."
    return Chart("Streets gritted", caption, series, "streets")
