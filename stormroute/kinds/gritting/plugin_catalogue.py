"""An encoded situation in a plug-in's terms: its jobs, vehicles and types, and each task's name."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping

from solver.gritting.encode.encoding import Encoded
from solver.gritting.situation import Situation
from solver.gritting.town import Due, Town
from solver.model import Fleet, Pass, Street
from stormroute.kinds.gritting.plugin_terms import Job, JobPass, TypeInfo, Vehicle, with_attributes
from stormroute.kinds.gritting.plugin_windows import Windows, best_window, possible_windows


class Catalogue:
    def __init__(self, encoded: Encoded, town: Town, situation: Situation) -> None:
        self._encoded, self._depot = encoded, len(encoded.ways)
        self._town, self._situation = town, situation
        self._tasks = [view.problem.tasks for view in encoded.views]
        self.allowed: list[list[bool]] = [own["allowed"].tolist() for own in self._tasks]
        """By type and task."""
        streets = {street.id: street for street in town.streets}
        self.ids = list(_pass_ids(encoded, town, streets))
        """Of each pass, by number."""
        refills = range(encoded.first_refill, len(self._tasks[0]), 2)
        open_to_any = list(map(any, zip(*self.allowed, strict=True)))
        ways = [task for task in range(self._depot) if open_to_any[task]]
        self.numbers = {self.way(task): task for task in (*ways, *refills)}
        """The task of each job's ways, and of each refill."""
        self.refills = tuple(map(self.way, refills))
        self.jobs = {
            name: self._job(2 * number, streets[encoded.ways[2 * number].street])
            for number, name in enumerate(self.ids)
        }
        self.vehicles = tuple(map(self._vehicle, range(len(encoded.current))))
        fleets = enumerate(town.fleet.by_type().items())
        self.types = {name: self._type(kind, fleet) for kind, (name, fleet) in fleets}

    def way(self, task: int) -> Pass:
        way = self._encoded.way(task)
        if task >= self._depot or self.ids[task >> 1] == way.street:
            return way
        return with_attributes(JobPass(*way), job=self.ids[task >> 1])

    def _job(self, first: int, street: Street) -> Job:
        assert street.service is not None
        encoded, task = self._encoded, self._tasks[0][first]
        ways = dict.fromkeys(w for w in map(self.way, (first, first + 1)) if w in self.numbers)
        early, late = float(task["early"]), float(task["late"])
        timed = early or late or task["curve_to"]
        window = (float(task["opens"]), float(task["closes"])) if timed else None
        windows: Windows = ((window, 1.0),) if window else ()
        own_round = encoded.dues[first >> 1].round
        if window and (several := possible_windows(street, own_round, self._town, self._situation)):
            curve = encoded.problem.curves[task["curve_from"] : task["curve_to"]]
            window, windows = best_window(curve) if len(curve) else window, several
        times = {
            name: float(self._tasks[kind]["duration"][first])
            for kind, name in enumerate(encoded.type_ids)
            if any(self.allowed[kind][first : first + 2])
        }
        return with_attributes(
            Job(tuple(ways), float(task["demand"]), min(times.values()), window, early, late),
            id=self.ids[first >> 1],
            street=street.id,
            round=own_round,
            priority=street.service.priority,
            times=times,
            windows=windows,
            chance=min(math.fsum(chance for _, chance in windows), 1.0),
        )

    def _vehicle(self, number: int) -> Vehicle:
        encoded, kind = self._encoded, self._encoded.kinds[number]
        task = self._tasks[kind][encoded.whole(number, ())[0]]
        planned = tuple(map(self.way, encoded.current[number]))
        underway = number < encoded.shape.underway
        return with_attributes(
            Vehicle(number, underway, float(task["opens"]), float(task["demand"]), planned),
            type=encoded.type_ids[kind],
            deadline=float(task["closes"]) if task["closes"] < math.inf else None,
        )

    def _type(self, kind: int, fleet: Fleet) -> TypeInfo:
        encoded, allowed = self._encoded, self.allowed[kind]
        return TypeInfo(
            id=encoded.type_ids[kind],
            spare=encoded.kinds[len(encoded.current) :].count(kind),
            earliest=float(self._tasks[kind]["opens"][self._depot]),
            refills=tuple(way for way in self.refills if allowed[self.numbers[way]]),
            depot=fleet.depot,
            ends=fleet.ends or (fleet.depot,),
            capacity=fleet.capacity,
            fixed_cost=fleet.fixed_cost,
            deadline=fleet.deadline,
            shift=fleet.shift,
            waiting=fleet.waiting,
            slowness=fleet.slowness,
            cost_factor=fleet.cost_factor,
            switch_cost=fleet.switch_cost,
        )


def _pass_ids(encoded: Encoded, town: Town, streets: Mapping[str, Street]) -> Iterator[str]:
    """Of a street's passes that are alike, those that are left keep the last numbers."""
    passes = list(zip((way.street for way in encoded.ways[::2]), encoded.dues, strict=True))
    left: Counter[tuple[str, Due]] = Counter(passes)
    taken = set(streets)
    for name, due in passes:
        if len(every := town.passes(streets[name])) == 1:
            yield name
            continue
        number = every.index(due) + every.count(due) - left[name, due] + 1
        left[name, due] -= 1
        mark = "#"
        while (label := f"{name}{mark}{number}") in taken:  # A street may be called that.
            mark += "#"
        taken.add(label)
        yield label
