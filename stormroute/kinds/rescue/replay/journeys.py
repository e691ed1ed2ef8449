"""A rescue unit's stops, as the streets that it drove and the places where it stayed."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from msgspec.structs import replace

from agents.rescue import Stop
from decision_center.rescue.ledger import visit_cost
from solver.roads.network import Network
from stormroute.outputs.replay.model import Point, Road, Step
from stormroute.scenario import RescueScenario

_COLUMNS = ("from", "to", "request", "people", "aboard", "cost")


class Journeys:
    """The steps between stops. A result keeps only the stops, so the paths are found again."""

    def __init__(self, flood: RescueScenario, places: dict[str, Point]) -> None:
        self._depot = flood.fleet.depot
        self._requests = {request.id: request for request in flood.requests}
        self._network = Network([replace(street, cost=None) for street in flood.streets])
        self._streets = {street.id: road for road, street in enumerate(flood.streets)}
        nodes = dict.fromkeys([self._depot, *(request.node for request in flood.requests)])
        self._stays = {node: road for road, node in enumerate(nodes, len(flood.streets))}
        self.stays = tuple(
            Road(node, "Depot" if node == self._depot else f"Node {node}", (places[node],))
            for node in nodes
        )
        """The roads that follow the town's streets."""

    def steps(self, stops: Sequence[Stop]) -> Iterator[Step]:
        node, aboard = self._depot, 0
        for stop in stops:
            request = self._requests[stop.request] if stop.request else None
            goal = request.node if request else self._depot
            yield from self._drive(node, goal, stop, aboard)
            node, people = goal, stop.people if request else aboard
            aboard = aboard + people if request else 0
            cost = round(visit_cost(request, stop), 6) if request else None
            details = _details(node, node, stop.request, people, aboard, cost)
            action = "collect" if request else "unload"
            yield Step(self._stays[node], False, stop.arrive, stop.leave, action, True, details)

    def _drive(self, origin: str, goal: str, stop: Stop, aboard: int) -> Iterator[Step]:
        """The fastest path to a stop, with slowness and delay spread evenly over it."""
        network = self._network
        ways = network.path(network.leaving(origin), network.reaching(goal))
        streets = [network.streets[way.street] for way in ways]
        along = [0.0, *accumulate(street.time for street in streets)]
        pace = (stop.arrive - stop.set_off) / (along[-1] or 1.0)
        times = [stop.set_off + pace * time for time in along[:-1]] + [stop.arrive]
        for way, street, start, end in zip(ways, streets, times, times[1:], strict=False):
            details = _details(way.origin, network.target(way), stop.request, None, aboard, None)
            backwards = way.origin != street.origin
            yield Step(self._streets[street.id], backwards, start, end, "drive", False, details)


def _details(*values: str | float | None) -> dict[str, str | float | None]:
    return dict(zip(_COLUMNS, values, strict=True))
