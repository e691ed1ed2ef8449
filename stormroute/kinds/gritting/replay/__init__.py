"""The replay of a gritting run or plan."""

from stormroute.kinds.gritting.briefings import front
from stormroute.kinds.gritting.replay import streets, summary, totals
from stormroute.kinds.gritting.replay.headlines import headlines
from stormroute.kinds.gritting.replay.incidents import IncidentOverlay
from stormroute.kinds.gritting.replay.markers import fleet_markers
from stormroute.kinds.gritting.replay.night import Night
from stormroute.kinds.gritting.replay.pricing import StoredResult, price, stored_result
from stormroute.kinds.gritting.replay.scored import Scored, as_scored
from stormroute.kinds.gritting.replay.storm import forecast_chart, track
from stormroute.kinds.gritting.replay.trucks import truck
from stormroute.kinds.gritting.replay.weather_charts import weather_charts
from stormroute.outputs.replay import computations
from stormroute.outputs.replay.charts import running_total, sample_times
from stormroute.outputs.replay.geometry import in_metres, node_names, town_map
from stormroute.outputs.replay.model import Replay, Scene
from stormroute.outputs.replay.quantities import duration
from stormroute.outputs.replay.stored import StoredRun
from stormroute.scenario import Scenario


def replay(run: StoredRun) -> Replay:
    scenario: Scenario = run.scenario
    result = stored_result(run)
    reported, routes = price(run, result)
    night, storm = Night(scenario, routes, reported, run.clock), front(scenario, reported=reported)
    night.names = run.result(Scored).route_names
    town, places = town_map(scenario, [each.depot for each in night.tariff.fleets.values()])
    unit, home, forecasts = scenario.seconds_per_unit, night.home, night.forecasts
    last_news = forecasts.end() if forecasts else storm.last_onset()
    end = max(home, last_news, *(c.end for c in result.computations or ())) or 1.0
    times, costs = sample_times(end), result.costs.parts()
    payments = totals.payments(night)
    spent = {part: running_total(paid, times) for part, paid in payments.items()}
    so_far = [sum(parts) for parts in zip(*spent.values(), strict=True)]
    charts = [totals.cost_chart(times, spent), *totals.work_charts(night, times)]
    home_at = night.answers and night.answers.home_at
    figures = summary.figures(night) | {"Last truck home": home_at or duration(home * unit)}
    if forecasts:
        charts = [*weather_charts(night, forecasts, times), *(charts if routes else ())]
        if not routes:
            del figures["Last truck home"]
    if scenario.storm:
        truth = front(scenario, reported=True)
        charts.append(forecast_chart(truth, end, metres=in_metres(scenario.crs)))
    if result.computations is not None:
        charts.append(computations.timeline(result.computations, end, unit))
        figures |= computations.figures(result.computations)
    scene = Scene(
        end=end,
        states=streets.states(night),
        stories=streets.street_stories(night, end),
        trucks=tuple(truck(night, name) for name in routes),
        markers=tuple(fleet_markers(scenario.fleet, places, node_names(scenario))),
        missed=streets.missed(night),
        front=track(storm, scenario.storm.heading) if scenario.storm else None,
        weather=forecasts.on_map([street.id for street in scenario.streets]) if forecasts else None,
        wasted=streets.wasted(night),
    )
    plain = Replay(
        name=scenario.name,
        about=_about(scenario, result, reported),
        seconds_per_unit=unit,
        cost=result.cost,
        costs={part: costs[part] for part in payments if part in costs},
        cost_so_far=tuple(zip(times, so_far, strict=True)),
        figures=figures,
        conditions=summary.conditions(night),
        town=town,
        scenes=(scene,),
        charts=tuple(charts),
        tables=tuple(summary.tables(night)),
        start=scenario.start,
        answers=night.answers,
        weather=forecasts.summary if forecasts else None,
        headlines=headlines(night, forecasts, result.cost) if forecasts else {},
    )
    return as_scored(IncidentOverlay(night, places).added_to(plain), run)


def _about(scenario: Scenario, result: StoredResult, reported: bool) -> str:
    if result.computations is not None:
        return computations.settings(scenario.decision)
    noun = scenario.weather.event or "weather" if scenario.weather else "storm"
    known = f"the {noun} as it turned out" if reported else "the first forecast"
    if scenario.weather and not reported:
        known += ". The figures are those to expect, and on time is against the members' mean onset"
    under = f", for {known}" if scenario.storm or scenario.weather else ""
    return f"Planned once by {scenario.decision.planner}{under}."
