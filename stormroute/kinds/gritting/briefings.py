"""Splits a scenario into what each agent may know."""

from msgspec import UNSET
from msgspec.structs import replace

from agents.call_center import CallCenterBriefing
from agents.incidents import Breakdown, Closure, Incident, Reopening
from agents.messages import Bulletin, NewForecast, StationBriefing, WeatherReport
from decision_center.gritting.front import Forecast, Front, along
from decision_center.gritting.operation import GrittingBriefing
from decision_center.gritting.outlook import Outlook
from decision_center.policy import Policy
from metronome.agent import Message
from solver.gritting.town import Town
from stormroute.kinds.first_plan import without_shapes
from stormroute.kinds.gritting import bulletins
from stormroute.scenario import Scenario


def opening(scenario: Scenario, policy: Policy) -> list[Message]:
    """The messages with which a run begins."""
    all_incidents = incidents(scenario)
    reopenings = [
        Reopening(incident.until, incident.street)
        for incident in all_incidents
        if isinstance(incident, Closure) and incident.until is not None
    ]
    later = (*(incident for incident in all_incidents if incident.time), *reopenings)
    known = tuple(incident for incident in all_incidents if not incident.time)
    center = replace(center_briefing(scenario, policy), incidents=known, call_center=bool(later))
    news: tuple[Bulletin, ...] = reports(scenario)
    if scenario.weather:
        news = bulletins.bulletins(scenario.weather, policy.window)
    station = [StationBriefing(news)] if scenario.storm or scenario.weather else []
    return [center, *station, *([CallCenterBriefing(later)] if later else [])]


def incidents(scenario: Scenario) -> list[Incident]:
    """The incidents, in order of time."""
    return [
        Closure(incident.time, incident.street, incident.until)
        if incident.street is not None
        else Breakdown(incident.time, str(incident.vehicle))
        for incident in sorted(scenario.incidents, key=lambda incident: incident.time)
    ]


def center_briefing(scenario: Scenario, policy: Policy) -> GrittingBriefing:
    forecast, weather = first_forecast(scenario), scenario.weather
    streets = without_shapes(scenario.streets)
    return GrittingBriefing(
        policy,
        streets,
        scenario.fleet,
        scenario.timing,
        forecast,
        scenario.forbidden_turns,
        turn_costs=scenario.turn_costs or UNSET,
        priorities=scenario.priorities or UNSET,
        weather=bulletins.first_forecast(scenario, weather) if weather else UNSET,
    )


def town(scenario: Scenario) -> Town:
    return Town(
        scenario.streets,
        scenario.fleet,
        scenario.timing,
        scenario.forbidden_turns,
        scenario.turn_costs,
        scenario.priorities,
    )


def reports(scenario: Scenario) -> tuple[WeatherReport, ...]:
    if scenario.storm is None:
        return ()
    return tuple(WeatherReport(report.time, report.speed) for report in scenario.storm.reports)


def front(scenario: Scenario, *, reported: bool) -> Front:
    """The storm as it really comes or, without `reported`, as it is first forecast."""
    return Front(first_forecast(scenario), reports(scenario) if reported else ())


def weather(scenario: Scenario, *, reported: bool) -> Front | Outlook:
    """Likewise, the storm or the real weather: whichever a scenario's routes are priced under."""
    if scenario.weather:
        return bulletins.outlook(scenario, scenario.weather, reported=reported)
    return front(scenario, reported=reported)


def hindsight(scenario: Scenario) -> tuple[Bulletin, ...]:
    """What tells the decision centre, at time 0, how the weather will turn out."""
    if scenario.weather and scenario.weather.actual is not None:
        return (NewForecast(0.0, (scenario.weather.actual,)),)
    return reports(scenario)


def storm_end(scenario: Scenario) -> float:
    """When the front passes the last street, or real weather's news ends. No agent is told."""
    if scenario.weather:
        return bulletins.last_news(scenario.weather)
    return front(scenario, reported=True).last_onset()


def first_forecast(scenario: Scenario) -> Forecast | None:
    storm = scenario.storm
    if storm is None:
        return None
    places = {
        node.id: along(storm.heading, node.x, node.y)
        for node in scenario.nodes
        if node.x is not None and node.y is not None
    }
    midpoints = {
        street.id: (places[street.origin] + places[street.target]) / 2
        for street in scenario.streets
        if street.service and street.origin in places and street.target in places
    }
    return Forecast(storm.position, storm.speed, midpoints)
