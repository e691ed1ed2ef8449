"""The replay of a flood rescue run or plan."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from agents.rescue import Request, Stop
from decision_center.rescue import ledger
from decision_center.rescue.ledger import RescueRoute
from decision_center.timeline import Computation
from solver.rescue.model import Unit
from stormroute.kinds.rescue.replay.journeys import Journeys
from stormroute.outputs.replay import computations
from stormroute.outputs.replay.charts import Chart, Series, Style, running_total, sample_times
from stormroute.outputs.replay.geometry import node_names, town_map
from stormroute.outputs.replay.model import Marker, Replay, Scene, State, Story, Truck
from stormroute.outputs.replay.quantities import amount, duration
from stormroute.outputs.replay.stored import StoredRun
from stormroute.scenario import RescueScenario

_STATES = (State("waiting", "blue"), State("rescued", "white"), State("deadline missed", "orange"))
_WAITING, _RESCUED, _MISSED = range(len(_STATES))


class _StoredResult(Struct, frozen=True):
    """What a replay needs of `result.json`."""

    cost: float
    routes: tuple[RescueRoute, ...]
    computations: tuple[Computation, ...] | None = None


class _Call(NamedTuple):
    """A request, and the visits to it, each with its unit's name."""

    request: Request
    visits: list[tuple[str, Stop]]

    @property
    def reached(self) -> float:
        """When a unit arrived for the last of its people."""
        return max((stop.arrive for _, stop in self.visits), default=self.request.release)

    @property
    def missed(self) -> bool:
        return bool(ledger.missed({self.request.id: self.request}, (s for _, s in self.visits)))


def replay(run: StoredRun) -> Replay:
    flood: RescueScenario = run.scenario
    outcome, unit = run.result(_StoredResult), flood.seconds_per_unit
    calls = _calls(run, outcome)
    town, places = town_map(flood)
    journeys = Journeys(flood, places)
    home = max((stop.leave for route in outcome.routes for stop in route.stops), default=0.0)
    end = max([home, *(c.end for c in outcome.computations or ())]) or 1.0
    times = sample_times(end)
    visits = [(call.request, stop) for call in calls for _, stop in call.visits]
    spent = running_total(((s.arrive, ledger.visit_cost(r, s)) for r, s in visits), times)
    people = sum(stop.people for _, stop in visits)
    waited = sum((stop.arrive - request.release) * stop.people for request, stop in visits)
    figures = {
        "Units": f"{len(outcome.routes):,}",
        "People rescued": f"{people:,}",
        "Mean wait": duration(waited / (people or 1) * unit),
        "Deadlines missed": f"{sum(call.missed for call in calls):,}",
        "Last unit home": duration(home * unit),
    }
    cost = Series("flow time", "area", "grey", times, spent)
    charts = [
        Chart("Cost over time", "Each visit is counted as the unit arrives.", [cost], "cost"),
        _people_chart(times, flood.requests, [stop for _, stop in visits]),
        _waits_chart(calls, unit),
    ]
    about = f"Planned once by {flood.decision.planner}, knowing every request and no delay."
    if outcome.computations is not None:
        about = computations.settings(flood.decision)
        charts.append(computations.timeline(outcome.computations, end, unit))
        figures |= computations.figures(outcome.computations)
    units = {each.id: each for each in flood.fleet.units}
    markers = (Marker(c.request.id, places[c.request.node], "dot", _story(c)) for c in calls)
    depot = node_names(flood).get(flood.fleet.depot, "Depot")
    scene = Scene(
        end=end,
        states=_STATES,
        stories={},
        trucks=tuple(
            _truck(units[r.vehicle], r.stops, journeys) for r in outcome.routes if r.stops
        ),
        noun="unit",
        markers=(Marker(depot, places[flood.fleet.depot], "square"), *markers),
        areas=(flood.flooded,) if flood.flooded and not town.schematic else (),
    )
    return Replay(
        name=flood.name,
        about=about,
        seconds_per_unit=unit,
        cost=outcome.cost,
        costs={"flow time": outcome.cost},
        cost_so_far=tuple(zip(times, spent, strict=True)),
        figures=figures,
        town=replace(town, roads=(*town.roads, *journeys.stays)),
        scenes=(scene,),
        charts=tuple(charts),
    )


def _calls(run: StoredRun, outcome: _StoredResult) -> list[_Call]:
    """Each request with its visits. A stop that cannot be of this scenario is refused."""
    calls = {request.id: _Call(request, []) for request in run.scenario.requests}
    units = {unit.id for unit in run.scenario.fleet.units}
    for number, route in enumerate(outcome.routes):
        if route.vehicle not in units:
            key = f"routes[{number}].vehicle"
            raise run.mismatch(key, route.vehicle, "the scenario has no such unit")
        for index, stop in enumerate(route.stops):
            key, times = f"routes[{number}].stops[{index}]", [stop.set_off, stop.arrive, stop.leave]
            if not 0 <= stop.set_off <= stop.arrive <= stop.leave:
                raise run.mismatch(key, times, "times must rise from 0")
            if stop.request in calls:
                calls[stop.request].visits.append((route.vehicle, stop))
            elif stop.request is not None:
                why = "the scenario has no such request"
                raise run.mismatch(f"{key}.request", stop.request, why)
    return list(calls.values())


def _story(call: _Call) -> Story:
    request = call.request
    facts = {
        "People": f"{request.people:,}",
        "Category": request.category,
        "Priority": amount(request.priority),
        "Cost": amount(sum(ledger.visit_cost(request, stop) for _, stop in call.visits)),
    }
    lines = [(request.release, "The call comes")]
    lines += [(stop.arrive, f"{name} arrives for {stop.people:,}") for name, stop in call.visits]
    outcome = (call.reached, _RESCUED)
    if call.missed:
        lines.append((request.deadline, "Its deadline passes"))
        outcome = (request.deadline, _MISSED)
    return Story(facts, tuple(lines), ((request.release, _WAITING), outcome))


def _truck(unit: Unit, stops: Sequence[Stop], journeys: Journeys) -> Truck:
    facts = {
        "Category": unit.category,
        "Capacity": f"{unit.capacity:,}",
        "People rescued": f"{sum(stop.people for stop in stops):,}",
        "Tours": f"{sum(stop.request is None for stop in stops):,}",
    }
    lines = tuple((s.arrive, f"Reaches {s.request}, for {s.people:,}") for s in stops if s.request)
    return Truck(unit.id, tuple(journeys.steps(stops)), Story(facts, lines))


def _people_chart(times: list[float], requests: Sequence[Request], stops: list[Stop]) -> Chart:
    called = running_total(((request.release, request.people) for request in requests), times)
    reached = running_total(((stop.arrive, stop.people) for stop in stops), times)
    waiting = [all_of_them - some for all_of_them, some in zip(called, reached, strict=True)]
    series = (
        Series("rescued", "area", "white", times, reached),
        Series("waiting", "area", "blue", times, waiting),
    )
    return Chart("People", "All who have called, and whether a unit has come.", series, "people")


def _waits_chart(calls: Sequence[_Call], seconds_per_unit: float) -> Chart:
    series = []
    for state, missed in ((_STATES[_RESCUED], False), (_STATES[_MISSED], True)):
        if chosen := [call for call in calls if call.missed == missed]:
            released = [call.request.release for call in chosen]
            hours = [(c.reached - c.request.release) * seconds_per_unit / 3600 for c in chosen]
            notes = [f"{call.request.id}, a group of {call.request.people:,}" for call in chosen]
            style: Style = "triangles" if missed else "dots"
            series.append(Series(state.label, style, state.tone, released, hours, notes))
    return Chart("Waits", "From each call to the last visit that it needed.", series, "hours")
