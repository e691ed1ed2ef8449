"""What every format writes: a trip for each vehicle and day, and a record for each step."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from stormroute.errors import InputError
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

    def records(self) -> Iterator[tuple[Step, Record]]:
        for trip in self.trips:
            # Without a date, the day has a column of its own and each day's clock starts again.
            timed = trip if self.clock.dated else trip._replace(day=None)
            for number, step in enumerate(trip.truck.steps, 1):
                road = self.replay.town.roads[step.road]
                record: Record = {} if trip.day is None else {"day": trip.day}
                record |= {
                    "vehicle": trip.truck.name,
                    "step": number,
                    "start": self.clock.text(self.seconds(timed, step.start)),
                    "end": self.clock.text(self.seconds(timed, step.end)),
                    "action": step.action,
                    "name": road.name,
                    "street": road.id,
                }
                times = {column: self._limit(timed, time) for column, time in step.times.items()}
                yield step, record | step.details | times

    def _limit(self, trip: Trip, time: float | None) -> str | None:
        """A time that a step should keep to. One beyond the calendar is as good as none."""
        try:
            return None if time is None else self.clock.text(self.seconds(trip, time))
        except (InputError, OverflowError):
            return None
