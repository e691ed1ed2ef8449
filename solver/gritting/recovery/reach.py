"""What closures for good leave within reach of the depot, and what a vehicle does beyond that."""

from collections.abc import Iterable

from solver.gritting.situation import Underway
from solver.model import REFILL, ROUNDING, Drive, Fleet, Pass
from solver.roads.graph import Place, RoadGraph, stop_at


class Reach:
    """The streets and the refills that a vehicle from the depot can reach, and come home from."""

    def __init__(self, roads: RoadGraph, fleet: Fleet) -> None:
        self.roads, self.fleet = roads, fleet
        outward = set(roads.approaches(Place(fleet.depot)))
        self._homeward = set(roads.returns(fleet.depot))
        self.streets = {way.street for way in outward & self._homeward}
        reached = {fleet.depot, *(roads.after(way).node for way in outward)}
        nodes = fleet.refill.nodes if fleet.refill else ()
        self.refills = tuple(n for n in nodes if n in reached and self.leads_home(Place(n)))

    def leads_home(self, place: Place) -> bool:
        exits = self.roads.exits(place)
        return place.node == self.fleet.depot or not self._homeward.isdisjoint(exits)


class ManualRoute:
    """A vehicle's route, put together street by street where no planner can be asked."""

    def __init__(self, reach: Reach, vehicle: Underway, earliest: float) -> None:
        self._reach, self._roads = reach, reach.roads
        self.vehicle = vehicle._replace(ready=max(vehicle.ready, earliest))
        """As it will be after `drives`."""
        self.drives: list[Drive] = []

    @property
    def place(self) -> Place:
        return self._roads.after(self.vehicle.last)

    @property
    def stranded(self) -> bool:
        return not self._reach.leads_home(self.place)

    def serve(self, streets: Iterable[str]) -> None:
        """Each in turn, if the salt lasts and it does not cost the vehicle its way home."""
        roads, onward = self._roads, None
        for name in streets:
            service = roads.streets[name].service
            load = self.vehicle.load + (service.demand if service else 0.0)
            if load > self._reach.fleet.capacity + ROUNDING:
                continue
            for way in roads.ways(name):
                onward = roads.approaches(self.place) if onward is None else onward
                safe = self.stranded or self._reach.leads_home(roads.after(way))
                if safe and way in onward and self._go(way):
                    self._add(roads.drive([way], self.vehicle.ready, served=True))
                    self.vehicle = self.vehicle._replace(load=load)
                    break

    def turn_round(self) -> None:
        """A vehicle may leave a refill by any street, which may be the only way home."""
        refill = self._reach.fleet.refill
        for node in self._reach.refills:
            if refill and self.stranded and self._go(stop_at(node)):
                ready = self.vehicle.ready
                self._add([Drive(REFILL, node, node, ready, ready + refill.time, False)])
                self.vehicle = self.vehicle._replace(load=0.0)

    def go_home(self) -> None:
        self._go(stop_at(self._reach.fleet.depot))

    def _go(self, goal: Pass) -> bool:
        path = self._roads.path(self.place, goal)
        self._add(self._roads.drive(path or (), self.vehicle.ready))
        return path is not None

    def _add(self, drives: list[Drive]) -> None:
        if drives:
            self.drives += drives
            self.vehicle = self.vehicle._replace(last=Pass(*drives[-1][:2]), ready=drives[-1].end)
