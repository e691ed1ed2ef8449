"""The replay of a periodic plan: a map for each day."""

from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import asdict

from agents.messages import Leg
from solver.periodic.schedules import combinations
from stormroute.kinds.periodic.week import Day, DayRoute, PeriodicCosts, Tariff
from stormroute.outputs.replay.charts import Chart, Series
from stormroute.outputs.replay.geometry import node_names, town_map
from stormroute.outputs.replay.model import Marker, Replay, Scene, State, Step, Story, Truck
from stormroute.outputs.replay.quantities import amount, duration
from stormroute.outputs.replay.stored import StoredRun
from stormroute.scenario import PeriodicScenario

_STATES = (State("other days", "grey"), State("due today", "orange"), State("served", "blue"))
_OTHER_DAYS, _DUE, _SERVED = range(len(_STATES))


class _StoredResult(Struct):
    costs: PeriodicCosts
    routes: tuple[DayRoute, ...]


def replay(run: StoredRun) -> Replay:
    scenario: PeriodicScenario = run.scenario
    outcome = run.result(_StoredResult)
    routes = [route for route in outcome.routes if route.legs]
    tariff = _tariff(run, outcome.routes)
    days = tariff.table(routes)
    town, places = town_map(scenario)
    name = node_names(scenario).get(scenario.fleet.depot, "Depot")
    depot = Marker(name, places[scenario.fleet.depot], "square")
    longest = max((route.legs[-1].end for route in routes), default=0.0)
    # With nothing to serve there is still a map to show.
    shown = [day.day for day in days if day.vehicles] or [days[0].day]
    return Replay(
        name=scenario.name,
        about=f"Planned by {scenario.decision.planner}, for {scenario.horizon.days} days.",
        seconds_per_unit=scenario.seconds_per_unit,
        cost=outcome.costs.total,
        costs=asdict(outcome.costs),
        figures={
            "Vehicles, busiest day": f"{max(day.vehicles for day in days):,}",
            "Trips": f"{len(routes):,}",
            "Visits": f"{sum(day.streets for day in days):,}",
            "Longest trip": duration(longest * scenario.seconds_per_unit),
        },
        town=town,
        scenes=tuple(_scene(scenario, tariff, day, routes, depot) for day in shown),
        charts=tuple(_charts(days)),
    )


def _tariff(run: StoredRun, routes: Sequence[DayRoute]) -> Tariff:
    """The loads and costs of the visits. Routes that cannot be of this scenario are refused."""
    streets, horizon = {street.id: street for street in run.scenario.streets}, run.scenario.horizon
    served = []
    for number, route in enumerate(routes):
        if route.day not in horizon.open_days:
            raise run.mismatch(f"routes[{number}].day", route.day, "that is not a working day")
        for index, leg in enumerate(route.legs):
            key, street = f"routes[{number}].legs[{index}]", streets.get(leg.street)
            if street is None or {leg.origin, leg.target} != {street.origin, street.target}:
                way = [leg.street, leg.origin, leg.target]
                raise run.mismatch(key, way, "the scenario has no such street with those ends")
            if not 0 <= leg.start <= leg.end:
                raise run.mismatch(key, [leg.start, leg.end], "times must rise from 0")
            if leg.served and street.service is None:
                raise run.mismatch(f"{key}.served", True, f"{street.label} needs no service")
            served += [(leg.street, route.day)] * leg.served
    tariff = Tariff(run.scenario, served)
    for street in streets.values():
        days = tariff.days.get(street.id, ())
        if street.service and days not in combinations(street.service, horizon):
            raise run.mismatch(f"the week of {street.label}", days, "it may not have those days")
    return tariff


def _scene(
    scenario: PeriodicScenario, tariff: Tariff, day: int, week: Sequence[DayRoute], depot: Marker
) -> Scene:
    routes = [route for route in week if route.day == day]
    roads = {street.id: road for road, street in enumerate(scenario.streets)}
    today = {leg.street: (r.vehicle, leg) for r in routes for leg in r.legs if leg.served}
    stories = {}
    for name, days in tariff.days.items():
        kind = tariff.streets[name].road_class
        facts = ({"Class": kind} if kind else {}) | {"Days": ", ".join(map(str, days))}
        stories[roads[name]] = Story(facts, changes=((0.0, _OTHER_DAYS),))
        if name in today:
            vehicle, leg = today[name]
            stories[roads[name]] = Story(
                facts | {"Amount today": amount(tariff.amount(day, leg))},
                ((leg.start, f"{vehicle} serves it"),),
                ((0.0, _DUE), (leg.end, _SERVED)),
            )
    return Scene(
        day=day,
        end=max((route.legs[-1].end for route in routes), default=0.0) or 1.0,
        states=_STATES,
        stories=stories,
        trucks=tuple(_truck(tariff, route, roads, scenario.fleet.capacity) for route in routes),
        markers=(depot,),
    )


def _truck(tariff: Tariff, route: DayRoute, roads: dict[str, int], capacity: float) -> Truck:
    day, legs = route.day, route.legs
    facts = {
        "Cost": amount(tariff.costs([route]).total),
        "Load": f"{amount(sum(tariff.amount(day, leg) for leg in legs))} of {amount(capacity)}",
        "Streets": f"{sum(leg.served for leg in legs):,}",
    }
    lines = ((legs[0].start, "Leaves the depot"), (legs[-1].end, "Finishes"))
    steps = tuple(_step(tariff, day, leg, roads[leg.street]) for leg in legs)
    return Truck(route.vehicle, steps, Story(facts, lines))


def _step(tariff: Tariff, day: int, leg: Leg, road: int) -> Step:
    details: dict[str, str | float | None] = {
        "from": leg.origin,
        "to": leg.target,
        "amount": round(tariff.amount(day, leg), 6) if leg.served else None,
        "cost": round(tariff.cost(day, leg), 6),
    }
    backwards = leg.origin != tariff.streets[leg.street].origin
    action = "serve" if leg.served else "drive"
    return Step(road, backwards, leg.start, leg.end, action, leg.served, details)


def _charts(days: Sequence[Day]) -> Iterator[Chart]:
    labels = [f"day {day.day}" for day in days]
    for key, caption in (
        ("vehicles", "The busiest day sets the fleet."),
        ("load", "What all the day's vehicles carry."),
        ("cost", "Of driving and of serving."),
    ):
        bars = Series(key, "bars", "blue", [getattr(day, key) for day in days], labels)
        yield Chart(f"{key.capitalize()} by day", caption, [bars], x_title=key)
