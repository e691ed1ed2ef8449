"""What every format writes: a trip for each vehicle and day, and a record for each step."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.outputs.export.ground.streets import Ground
from stormroute.outputs.export.ground.upright import axes_of
from stormroute.outputs.replay.clock import Clock
from stormroute.outputs.replay.model import Replay, Step, Truck

Record = dict[str, str | float | None]
_SECONDS_A_DAY = 86_400


class Trip(NamedTuple):
    day: int | None
    truck: Truck

    @property
    def name(self) -> str:
        return self.truck.name if self.day is None else f"day {self.day} {self.truck.name}"


def trips_of(replay: Replay) -> list[Trip]:
    return [Trip(scene.day, truck) for scene in replay.scenes for truck in scene.trucks]


@dataclass(frozen=True)
class Export:
    """The trips that go into one file, with the run's folder (`source`) for error messages."""

    source: Path
    replay: Replay
    clock: Clock
    trips: list[Trip]

    def seconds(self, trip: Trip, time: float) -> float:
        """A time of a trip, in seconds since time 0 of the first day."""
        return ((trip.day or 1) - 1) * _SECONDS_A_DAY + time * self.replay.seconds_per_unit

    def text(self, trip: Trip, time: float) -> str:
        """A time for a sheet. Without a date, each day's clock starts again."""
        return self.clock.text(self.seconds(self._timed(trip), time))

    def hour(self, trip: Trip, time: float) -> str:
        """A time of day for a driver: "06:10"."""
        return self.clock.moment(self.seconds(trip, time))[-5:]

    @cached_property
    def ground(self) -> Ground:
        return Ground(self.replay.town, axes_of(self.replay.town, self.source))

    @cached_property
    def tool(self) -> str:
        """What is on while a street is served. Nothing, if no street ever is."""
        actions = {step.action for trip in trips_of(self.replay) for step in trip.truck.steps}
        return "spreader" if "grit" in actions else "service" if "serve" in actions else ""

    def steps(self) -> Iterator[Step]:
        return (step for trip in self.trips for step in trip.truck.steps)

    def records(self) -> Iterator[tuple[Step, Record]]:
        for trip in self.trips:
            for number, step in enumerate(trip.truck.steps, 1):
                road = self.replay.town.roads[step.road]
                record: Record = {} if trip.day is None else {"day": trip.day}
                record |= {
                    "vehicle": trip.truck.name,
                    "step": number,
                    "start": self.text(trip, step.start),
                    "end": self.text(trip, step.end),
                    "action": step.action,
                    "name": road.name,
                    "street": road.id,
                }
                times = {column: self._limit(trip, time) for column, time in step.times.items()}
                yield step, record | step.details | times

    def _timed(self, trip: Trip) -> Trip:
        return trip if self.clock.dated else trip._replace(day=None)

    def _limit(self, trip: Trip, time: float | None) -> str | None:
        """A time that a step should keep to. One beyond the calendar is as good as none."""
        try:
            return None if time is None else self.text(trip, time)
        except (InputError, OverflowError):
            return None
