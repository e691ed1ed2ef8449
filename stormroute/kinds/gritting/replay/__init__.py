"""The replay of a gritting run or plan."""

from collections import Counter
from statistics import fmean

from stormroute.kinds.gritting.replay.incidents import Troubles
from stormroute.kinds.gritting.replay.pricing import Outcome, Priced, outcome_of, price
from stormroute.kinds.gritting.replay.storm import Weather, forecast_chart
from stormroute.outputs.replay import computations
from stormroute.outputs.replay.charts import PART_TONES, Chart, Series, moments, running_total
from stormroute.outputs.replay.geometry import survey
from stormroute.outputs.replay.model import (
    STORM,
    Facts,
    Marker,
    Replay,
    Scene,
    State,
    Step,
    Story,
    Truck,
)
from stormroute.outputs.replay.stored import StoredRun
from stormroute.outputs.replay.words import amount, lasting
from stormroute.scenario import Scenario

_STATES = (
    State("waiting", "grey"),
    State("early", "blue"),
    State("on time", "white"),
    State("late", "orange"),
)
_STATE = {state.label: index for index, state in enumerate(_STATES)}
Routes = dict[str, list[Priced]]


def replay(run: StoredRun) -> Replay:
    scenario: Scenario = run.scenario
    outcome = outcome_of(run)
    weather, routes = price(run, outcome)
    town, places = survey(scenario)
    unit = scenario.seconds_per_unit
    home = max((legs[-1].leg.end for legs in routes.values()), default=0.0)
    end = max(home, weather.front.passes_all(), *(c.end for c in outcome.computations or ())) or 1.0
    served = [each for legs in routes.values() for each in legs if each.service]
    times = moments(end)
    spent = {part: running_total(paid, times) for part, paid in _payments(scenario, routes).items()}
    totals = [sum(parts) for parts in zip(*spent.values(), strict=True)]
    charts = [_cost_chart(times, spent), _streets_chart(times, served)]
    figures = _figures(routes, served) | {"Last truck home": lasting(home * unit)}
    if truth := Weather(scenario, reported=True).sweep:
        charts.append(forecast_chart(truth, end, metres="+units=m" in (scenario.crs or "")))
    if outcome.computations is not None:
        charts.append(computations.timeline(outcome.computations, end, unit))
        figures |= computations.figures(outcome.computations)
    scene = Scene(
        end=end,
        states=_STATES,
        stories=_street_stories(scenario, weather, routes),
        trucks=tuple(_truck(scenario, name, legs) for name, legs in routes.items()),
        markers=(Marker("Depot", places[scenario.fleet.depot], "square"),),
        front=weather.sweep,
    )
    plain = Replay(
        name=scenario.name,
        about=_about(scenario, outcome, weather),
        seconds_per_unit=unit,
        cost=outcome.cost,
        costs={part: getattr(outcome.costs, part) for part in spent},
        cost_so_far=tuple(zip(times, totals, strict=True)),
        figures=figures,
        conditions=_conditions(scenario),
        town=town,
        scenes=(scene,),
        charts=tuple(charts),
    )
    return Troubles(scenario, places, routes).added_to(plain)


def _about(scenario: Scenario, outcome: Outcome, weather: Weather) -> str:
    if outcome.computations is not None:
        return computations.settings(scenario.decision)
    storm = "the storm as it turned out" if weather.reported else "the first forecast"
    under = f", for {storm}" if scenario.storm else ""
    return f"Planned once by {scenario.decision.planner}{under}."


def _conditions(scenario: Scenario) -> Facts:
    fleet, storm, front = scenario.fleet, scenario.storm, "none"
    if storm:
        speeds = [storm.speed, *(report.speed for report in storm.reports)]
        front = f"heading {storm.heading:g}, speed {speeds[0]:g} at first, mean {fmean(speeds):g}"
    return {
        STORM: front,
        "Trucks allowed": f"{fleet.vehicles:,}" if fleet.vehicles else "any number",
        "Capacity": amount(fleet.capacity),
        "May refill": "yes" if fleet.refill else "no",
        "May wait": "yes" if fleet.waiting else "no",
    }


def _figures(routes: Routes, served: list[Priced]) -> Facts:
    on_time = sum(not each.lateness for each in served)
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
        if (arrival := weather.front.arrival(street.id)) is not None:
            lines.append((arrival, "The front arrives"))
        if road in servings:
            name, each = servings[road]
            facts["Timing cost"] = amount(each.timing_cost)
            if each.window and each.window[0] < each.window[1]:
                lines += zip(each.window, ("Its window opens", "Its window closes"), strict=True)
            off = f"{lasting(abs(each.lateness) * scenario.seconds_per_unit)} " * bool(
                each.lateness
            )
            lines.append((each.leg.start, f"{name} grits it, {off}{each.verdict}"))
            changes.append((each.leg.end, _STATE[each.verdict]))
        stories[road] = Story(facts, tuple(lines), tuple(changes))
    return stories


def _truck(scenario: Scenario, name: str, legs: list[Priced]) -> Truck:
    served = [each for each in legs if each.service]
    verdicts = Counter(each.verdict for each in served)
    salt = sum(each.service.demand for each in served if each.service)
    loads = 1 + sum(each.leg.refill for each in legs)
    cost = scenario.fleet.fixed_cost + sum(each.base_cost + each.timing_cost for each in legs)
    facts = {
        "Cost": amount(cost),
        "Salt": f"{amount(salt)} of {amount(loads * scenario.fleet.capacity)}",
        "Streets": ", ".join(f"{count:,} {verdict}" for verdict, count in verdicts.most_common()),
    }
    lines = ((legs[0].leg.start, "Leaves the depot"), (legs[-1].leg.end, "Finishes"))
    return Truck(name, tuple(map(_step, legs)), Story(facts, lines))


def _step(each: Priced) -> Step:
    leg, service = each.leg, each.service
    details: dict[str, str | float | None] = {
        "from": leg.origin,
        "to": leg.target,
        "salt": service.demand if service else None,
        "timing": each.verdict if service else None,
        "cost": round(each.base_cost + each.timing_cost, 6),
    }
    backwards, action = leg.origin != each.street.origin, "grit" if service else "drive"
    return Step(each.road, backwards, leg.start, leg.end, action, bool(service), details)


def _payments(scenario: Scenario, routes: Routes) -> dict[str, list[tuple[float, float]]]:
    legs = [each for route in routes.values() for each in route]
    return {
        "fixed": [(route[0].leg.start, scenario.fleet.fixed_cost) for route in routes.values()],
        "service": [(each.leg.end, each.base_cost) for each in legs if each.service],
        "travel": [(each.leg.end, each.base_cost) for each in legs if not each.service],
        "timing": [(each.leg.end, each.timing_cost) for each in legs],
    }


def _cost_chart(times: list[float], spent: dict[str, list[float]]) -> Chart:
    series = [
        Series(part, "area", tone, times, totals)
        for (part, totals), tone in zip(spent.items(), PART_TONES, strict=False)
        if totals[-1]
    ]
    return Chart("Cost over time", "Each street is counted as it is finished.", series, "cost")


def _streets_chart(times: list[float], served: list[Priced]) -> Chart:
    series = []
    for state in _STATES:
        if done := [(each.leg.end, 1.0) for each in served if each.verdict == state.label]:
            series.append(
                Series(state.label, "area", state.tone, times, running_total(done, times))
            )
    return Chart(
        "Streets gritted", "By when gritting began, against the window.", series, "streets"
    )
