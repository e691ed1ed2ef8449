"""The values that a gritting plug-in is shown, and the routes that it answers with.

Programs unpack a `Job` and a `Vehicle`, so their newer attributes are not fields of the tuples.
"""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple, TypeVar

from solver.gritting.situation import Window
from solver.model import Ends, Pass

Term = TypeVar("Term")


class _Job(NamedTuple):
    ways: tuple[Pass, ...]
    demand: float
    time: float
    window: Window | None
    early: float
    late: float


class Job(_Job):
    """A pass of a street that is left to make. It unpacks into its first six attributes.

    Attributes:
        ways: The directions in which it can be made.
        demand: The salt that it uses.
        time: How long it takes, for the quickest type that can make it.
        window: When it should start, as now forecast. For a curve, its lowest point. Of several
            `windows`, the times at which it is expected to cost least.
        early: The cost of each time unit before the window, multiplied by `chance`.
        late: The same, after it.
        id: Its key in `problem.jobs`: the street's id, with `#1`, `#2`, … if it needs several.
        street: The id of its street.
        round: Which of its priority's rounds it belongs to, from 0.
        priority: The id of its street's priority, or None.
        times: How long it takes, by the id of each type that can make it.
        windows: Each window that it may turn out to have, with its chance, in order of time.
            Only the members of a `Weather` give it more than one.
        chance: The sum of those chances. Otherwise it has no window, and no time is dearer.
    """

    id: str = ""
    street: str = ""
    round: int = 0
    priority: str | None = None
    times: Mapping[str, float] = MappingProxyType({})
    windows: tuple[tuple[Window, float], ...] = ()
    chance: float = 0.0


class _Vehicle(NamedTuple):
    number: int
    underway: bool
    ready: float
    load: float
    planned: tuple[Pass, ...]


class Vehicle(_Vehicle):
    """One that has a route, at the end of its frozen legs. The first five attributes unpack.

    Attributes:
        number: Its place in `problem.vehicles`, and that of its route in a plan.
        underway: Whether it has left its depot.
        ready: When it can begin something new.
        load: The demand that it has served since it last loaded.
        planned: What the current plan has it serve afterwards, and where it refills.
        type: The id of its type.
        deadline: When it must be home, or None. Once it is under way, this includes its shift.
    """

    type: str = ""
    deadline: float | None = None


class TypeInfo(NamedTuple):
    """A type of vehicle, with all that it takes from the fleet. A fleet with no types has one.

    Attributes:
        id: The scenario's name for it, or "" if the fleet has no types.
        spare: How many more of it may leave the depot. It is a number even if there is no limit.
        earliest: None leaves before this time.
        refills: A `Pass` for each place where it can refill.
        ends: The nodes at which it may finish, or "anywhere".
    """

    id: str
    spare: int
    earliest: float
    refills: tuple[Pass, ...]
    depot: str
    ends: Ends
    capacity: float
    fixed_cost: float
    deadline: float | None
    shift: float | None
    waiting: bool
    slowness: float
    cost_factor: float
    switch_cost: float


class Route(list[Pass]):
    """A list of passes that also says which type of vehicle drives it.

    Args:
        passes: What it serves, and where it refills.
        type: The id of a type. Only a new route in a fleet of several types needs one.
    """

    def __init__(self, passes: Iterable[Pass] = (), type: str | None = None) -> None:
        super().__init__(passes)
        self.type = type


class JobPass(Pass):
    """A way to make one of a street's several passes. It differs from the other passes' ways."""

    job: str = ""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, JobPass) and (*self, self.job) == (*other, other.job)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self.job))

    def __repr__(self) -> str:
        return f"Pass(street={self.street!r}, origin={self.origin!r}, job={self.job!r})"


def with_attributes(term: Term, **attributes: object) -> Term:
    vars(term).update(attributes)
    return term
