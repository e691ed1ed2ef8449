"""Routes that are put together street by street, where no planner can be asked."""

from collections.abc import Iterable

from solver.gritting.recovery.jobs import Job, Jobs
from solver.gritting.recovery.reach import Reach
from solver.gritting.situation import Underway
from solver.model import REFILL, ROUNDING, Drive, Fleet, Pass
from solver.roads.graph import Place, stop_at


class ManualRoute:
    def __init__(self, reach: Reach, vehicle: Underway, earliest: float) -> None:
        self.reach, self._roads = reach, reach.roads
        self.vehicle = vehicle._replace(ready=max(vehicle.ready, earliest))
        """As it will be after `drives`."""
        self.drives: list[Drive] = []

    @property
    def place(self) -> Place:
        return self._roads.after(self.vehicle.last)

    @property
    def stranded(self) -> bool:
        return not self.reach.leads_home(self.place)

    def serve(self, jobs: Iterable[Job], *, last: bool = False) -> list[Pass]:
        """Make each pass in turn, if the salt lasts and it does not cost the vehicle its way home.

        Unless they are its `last`, it keeps its way to the depot too. Returns those that it made.
        """
        roads, onward, made = self._roads, None, []
        for job in jobs:
            load = self.vehicle.load + job.demand
            if load > self.reach.fleet.capacity + ROUNDING:
                continue
            for way in filter(job.fits, roads.ways(job.street)):
                onward = roads.approaches(self.place) if onward is None else onward
                if way in onward and self._is_safe(roads.after(way), last) and self._go(way):
                    self._add(roads.drive([way], self.vehicle.ready, served=True))
                    self.vehicle = self.vehicle._replace(load=load)
                    made.append(way)
                    break
        return made

    def serve_all(self, jobs: Jobs, *, last: bool) -> None:
        """Make and strike off every pass that it can, with a refill whenever that allows more."""
        while any(jobs):
            for way in self.serve(jobs, last=last):
                jobs.take(way)
            stores = (node for node in self.reach.refills if self._gains_at(node, jobs, last))
            if (node := next(stores, None)) is None:
                return
            self._refill_at(node)

    def _gains_at(self, node: str, jobs: Jobs, last: bool) -> bool:
        if self._roads.path(self.place, stop_at(node)) is None:
            return False
        full = self.vehicle._replace(last=stop_at(node), load=0.0)
        trial = ManualRoute(self.reach, full, full.ready)
        return self._is_safe(Place(node), last) and any(trial.serve([j], last=last) for j in jobs)

    def turn_round(self) -> None:
        """A vehicle may leave a refill by any street, which may be the only way home."""
        for node in self.reach.refills:
            if self.stranded:
                self._refill_at(node)

    def go_home(self) -> None:
        path = self._roads.path_to_any(self.place, self.reach.fleet.may_end_at)
        self._add(self._roads.drive(path or (), self.vehicle.ready))

    def _is_safe(self, place: Place, last: bool) -> bool:
        reach = self.reach
        if not last and reach.leads_to_depot(self.place) and not reach.leads_to_depot(place):
            return False
        return self.stranded or reach.leads_home(place)

    def _refill_at(self, node: str) -> None:
        refill = self.reach.fleet.refill
        if refill and self._go(stop_at(node)):
            ready = self.vehicle.ready
            self._add([Drive(REFILL, node, node, ready, ready + refill.time, False)])
            self.vehicle = self.vehicle._replace(load=0.0)

    def _go(self, goal: Pass) -> bool:
        path = self._roads.path(self.place, goal)
        self._add(self._roads.drive(path or (), self.vehicle.ready))
        return path is not None

    def _add(self, drives: list[Drive]) -> None:
        if drives:
            self.drives += drives
            self.vehicle = after(self.vehicle, drives[-1])


def setting_off(type_id: str, fleet: Fleet, earliest: float) -> Underway:
    """A vehicle that is still at its depot, as if it were on the road there."""
    ready = max(earliest, fleet.available)
    return Underway(stop_at(fleet.depot), ready, 0.0, (), type_id, left=ready)


def after(vehicle: Underway, drive: Drive) -> Underway:
    """Where a vehicle stands after a drive. Its load is not brought up to date."""
    return vehicle._replace(last=Pass(*drive[:2]), ready=drive.end, serving=drive.served)
