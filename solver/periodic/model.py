"""A periodic problem, with the field names of the scenario format. This is quick to import."""

from solver.model import Part, Street

METHODS = ("search", "two-phase", "two-phase-search", "genetic")

Days = tuple[int, ...]
"""Days of the horizon, counted from 1."""


class Horizon(Part, frozen=True):
    """The `days` of a plan, counted from 1. Vehicles go out on `working_days`: by default, all."""

    days: int = 7
    working_days: Days | None = None
    cyclic: bool = True
    """Whether day 1 follows the last day, for spacings and build-up."""
    builds_up: bool = False
    """Whether demand accumulates between visits."""
    growth: tuple[float, ...] | None = None
    """For each day, a factor on what every street produces."""
    combinations: tuple[Days, ...] | None = None
    """For the streets that list none: each takes those as long as its frequency."""

    @property
    def open_days(self) -> Days:
        every = range(1, self.days + 1)
        return tuple(sorted(every if self.working_days is None else self.working_days))


class PeriodicService(Part, frozen=True):
    """A street's need for `frequency` visits in the horizon, on one of `combinations` of days.

    Visits are `min_spacing` to `max_spacing` days apart. Each takes `time` and `cost` (by default
    the street's), plus `time_per_unit` and `cost_per_unit` for each unit of demand that it finds.
    """

    frequency: int | None = None
    combinations: tuple[Days, ...] | None = None
    min_spacing: int | None = None
    max_spacing: int | None = None
    demand: float | tuple[float, ...] = 0.0
    """At each visit or, if it builds up, on each day. A list has what each day produces."""
    time: float | None = None
    cost: float | None = None
    time_per_unit: float = 0.0
    cost_per_unit: float = 0.0

    @property
    def visits(self) -> int:
        if self.frequency is not None:
            return self.frequency
        return len(self.combinations[0]) if self.combinations else 1


class PeriodicStreet(Street, frozen=True):
    # The road code reads only the `time` and `cost` of a service, which both kinds have.
    """A `Street` whose `service` is periodic."""

    service: PeriodicService | None = None  # type: ignore[assignment]


class PeriodicFleet(Part, frozen=True):
    """At most `vehicles` a day (None is no limit), each of `capacity`, from the node `depot`."""

    depot: str
    capacity: float
    vehicles: int | None = None
    deadline: float | None = None
    """The longest trip: each day's clock starts at 0, when its vehicles leave."""
