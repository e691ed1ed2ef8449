"""A periodic problem, with the field names of the scenario format. This is quick to import."""

from solver.model import Part, Street

METHODS = ("search", "two-phase", "two-phase-search", "genetic")

Days = tuple[int, ...]
"""Days of the horizon, counted from 1."""


class Horizon(Part, frozen=True):
    """Demand is of class A unless it `builds_up`; then it is B2 if `cyclic`, and otherwise B1."""

    days: int = 7
    working_days: Days | None = None
    cyclic: bool = True
    builds_up: bool = False
    growth: tuple[float, ...] | None = None
    """For each day, a factor on what every street produces."""
    combinations: tuple[Days, ...] | None = None
    """For the streets that list none: each takes those as long as its frequency."""

    @property
    def open_days(self) -> Days:
        every = range(1, self.days + 1)
        return tuple(sorted(every if self.working_days is None else self.working_days))


class PeriodicService(Part, frozen=True):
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
    service: PeriodicService | None = None  # type: ignore[assignment]


class PeriodicFleet(Part, frozen=True):
    depot: str
    capacity: float
    vehicles: int | None = None
    deadline: float | None = None
    """The longest trip: each day's clock starts at 0, when its vehicles leave."""
