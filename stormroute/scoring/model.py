"""A route as it was given, and the moves that are made of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from solver.model import Pass

Chain = tuple[Pass, ...]
"""Streets that are driven one straight after another."""


class Step(NamedTuple):
    """A row of a sheet, or a street of a trace."""

    options: tuple[Chain, ...]
    """The ways in which it may have been driven. There are two if its direction is not given."""
    treats: bool | None = None
    """None is only if the street still needs it."""


class Move(NamedTuple):
    """A street in a known direction, or a refill."""

    way: Pass
    treats: bool | None = False
    given: bool = True
    """False if it was added, to join a gap or to reach a refill."""


@dataclass
class Itinerary:
    """What one truck does, by the service's own account."""

    name: str
    steps: list[Step] = field(default_factory=list)
    type: str | None = None
    """The type of vehicle, if a column names it."""
    depot: str | None = None
    """The id or the name of its depot, if a column gives it."""
    whole: bool = False
    """Whether it has the streets that are only driven too, so that its turns are the driver's."""
    traced: bool = False
    """Whether it comes from positions, which list no street on purpose."""
    zone: bool = False
    """Whether its steps are in no order, and are still to be planned."""

    def ways(self) -> list[Pass]:
        """The first option of each step."""
        return [way for step in self.steps for way in step.options[0]]
