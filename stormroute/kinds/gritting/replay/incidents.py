"""Refills, breakdowns and closures, as a gritting replay shows them."""

import math
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from agents.incidents import Breakdown, Closure
from agents.messages import Leg
from stormroute.kinds.gritting.briefings import incidents
from stormroute.kinds.gritting.replay.night import Night
from stormroute.outputs.replay.model import Marker, Point, Replay, Road, State, Step, Story
from stormroute.outputs.replay.quantities import Facts

_CLOSED, _UNSERVED, _STOPPED = (
    State("closed", "pink"),
    State("unserved", "yellow"),
    State("truck stopped", "green"),
)


class IncidentOverlay:
    """What refills and incidents add to a replay: steps, markers, street states and figures."""

    def __init__(self, night: Night, places: Mapping[str, Point]) -> None:
        self._night, self._places = night, places
        self._routes = {name: [each.leg for each in legs] for name, legs in night.routes.items()}
        known, driven = incidents(night.scenario), self._routes.items()
        # A plan for the first forecast takes no notice of incidents, so it is shown without them.
        ignored = any(m.stops(name, leg) for m in known for name, legs in driven for leg in legs)
        self._incidents = [] if ignored else known
        self._unserved = {name: own for name, own in night.tally.streets.items() if not own.done}
        self._refills = any(fleet.refill for fleet in night.tariff.fleets.values())

    def added_to(self, replay: Replay) -> Replay:
        if not (self._refills or self._incidents):
            return replay
        (scene,), roads = replay.scenes, list(replay.town.roads)
        states = scene.states + ((_CLOSED, _UNSERVED, _STOPPED) if self._incidents else ())
        stays: dict[str, int] = {}

        def stay(node: str) -> int:
            if node not in stays:
                stays[node] = len(roads)
                roads.append(Road(node, "", (self._places[node],)))
            return stays[node]

        trucks, markers = [], list(scene.markers)
        for truck in scene.trucks:
            legs = self._routes[truck.name]
            steps = [
                replace(step, road=stay(leg.origin), action="refill") if leg.refill else step
                for step, leg in zip(truck.steps, legs, strict=True)
            ]
            lines = [(leg.start, f"Refills at {leg.origin}") for leg in legs if leg.refill]
            first, *_, last = truck.story.lines
            if self._incidents and (stop := self._stop(truck.name, legs[-1])):
                (time, action, text), node = stop, legs[-1].target
                steps.append(Step(stay(node), False, time, time, action))
                last = (time, text)
                story = Story({}, (last,), ((time, states.index(_STOPPED)),))
                markers.append(Marker(f"{truck.name} stops", self._places[node], "dot", story))
            story = replace(truck.story, lines=(first, *lines, last))
            trucks.append(replace(truck, steps=tuple(steps), story=story))
        stories = {
            road: self._street(self._night.scenario.streets[road].id, story, states, scene.end)
            for road, story in scene.stories.items()
        }
        scene = replace(
            scene, states=states, stories=stories, trucks=tuple(trucks), markers=tuple(markers)
        )
        town = replace(replay.town, roads=tuple(roads))
        return replace(replay, town=town, scenes=(scene,), figures=replay.figures | self._figures())

    def _stop(self, name: str, last: Leg) -> tuple[float, str, str] | None:
        """When a truck stops short, and the words for it in its sheet and its story."""
        away = not self._night.tariff.fleet_of(name).may_end_at(last.target)
        for incident in self._incidents:
            own = isinstance(incident, Breakdown) and incident.vehicle == name
            if own and (away or incident.time < last.end):
                return max(incident.time, last.end), "break down", "Has broken down"
        return (last.end, "stranded", "Is stranded") if away else None

    def _street(self, name: str, story: Story, states: Sequence[State], end: float) -> Story:
        closures = [m for m in self._incidents if isinstance(m, Closure) and m.street == name]
        lines, changes = list(story.lines), list(story.changes)
        if self._incidents and (passes := self._unserved.get(name)):
            short = f"It is left with {len(passes.made):,} of its {passes.needed:,} passes"
            lines.append((end, short if passes.made else "It is left unserved"))
            changes.append((end, states.index(_UNSERVED)))
        for closure in closures:
            lines.append((closure.time, "It closes" + " for good" * (closure.end == math.inf)))
            lines += [] if closure.until is None else [(closure.until, "It reopens")]

        def state(time: float) -> int:
            closed = any(closure.time <= time < closure.end for closure in closures)
            if closed and not (time >= end and name in self._unserved):
                return states.index(_CLOSED)
            return next((state for since, state in reversed(changes) if since <= time), -1)

        times = {time for time, _ in changes}
        times.update(time for c in closures for time in (c.time, c.end) if time <= end)
        return Story(story.facts, tuple(lines), tuple((t, state(t)) for t in sorted(times)))

    def _figures(self) -> Facts:
        counts = {}
        if self._refills:
            counts["Refills"] = sum(leg.refill for legs in self._routes.values() for leg in legs)
        if self._incidents:
            counts["Breakdowns"] = sum(isinstance(each, Breakdown) for each in self._incidents)
            counts["Closures"] = len(self._incidents) - counts["Breakdowns"]
            counts["Streets unserved"] = len(self._unserved)
        return {label: f"{count:,}" for label, count in counts.items()}
