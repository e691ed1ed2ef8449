"""How the search for towns proposes changes. Tuned by benchmarks/towns.py.

Costs are in *typical streets*: the mean cost of driving one.
"""

from typing import NamedTuple, get_type_hints

from solver.jit.kernels import record


class Moves(NamedTuple):
    """Where a chain of exchanges starts, where it goes on, and when it gives up."""

    idle_start: float = 0.1
    """The chance that a chain may start where there is no empty driving to save."""
    mistimed: float = 0.05
    """The chance that such a start moves to a badly timed street of the same route."""
    refill: float = 0.05
    """The chance that a change adds, drops or moves a refill."""
    relieve: float = 0.1
    """The chance that a change to an infeasible route may drive as far as mending it pays."""
    split: float = 0.25
    """The chance that such a change gives the rest of the route to a spare vehicle."""

    hope: float = 0.6
    """Scales the driving that a chain may add in the hope of better timing or less overload."""
    mistimed_hope: float = 100.0
    """The most that it may add when it starts at a badly timed street."""
    depth: int = 5
    """The most links that a chain replaces, beyond its first."""
    breadth: int = 16
    """Of so many neighbours, a chain goes on to the one that saves most."""
    noise: float = 2.5
    """The most that is added at random to each one's saving. Lower is greedier."""
    most_saving: float = 15.0
    """No saving counts for more, or every chain would go to the same long drives."""
    marks: int = 12
    """How many neighbours of a chain's first cut are marked as places where it can close."""
    bonus: float = 6.0
    """What is added to a neighbour's saving if the chain could then close with a gain."""
    hop: float = 0.33
    """The chance that a chain goes on along its own route, which moves a few streets together."""
    longest_hop: int = 4
    far: float = 0.1
    """The chance that it goes on to any route, perhaps an empty one."""
    timely: float = 0.7
    """The chance that it then cuts where that route is at the right time, and not at its end."""
    wayside: float = 0.0
    """The chance that a chain which starts at a long drive goes on to a street along that drive."""
    long_drive: float = 3.0
    """A drive is long from this cost on."""
    wayside_tries: int = 80
    """How many streets are drawn, at most, to find one that lies along it."""
    longest_reversal: int = 40
    foreign_length: int = 20
    """A longer segment is tried less often with a type of vehicle that drives in another way."""

    border_start: float = 0.3
    """With territories, the chance that a chain may start at a street that borders another's."""
    border_hope: float = 2.0
    """It may add driving worth up to so many shared junctions, in the hope of saving them."""
    few_moved: int = 12
    """Sharing is priced first if so few streets change hands. Otherwise it is priced last."""
    most_unshared: float = 3.0
    """Until then, such a change is taken to save so many shared junctions."""

    patches: int = 4
    """How many second exchanges are tried, to join up a loop that the first has cut off."""
    idle_patches: int = 1
    """How many are tried if the first saved no driving."""
    mend: float = 0.1
    """The chance of such tries when the first exchange is merely too dear."""
    reach: int = 30
    """How far along a route from the first exchange they may then be."""


WITHOUT_WINDOWS = Moves(mistimed=0.0, wayside=0.85)
"""Any street along a drive can then be served on the way, whenever the vehicle passes."""

MOVES = record(**get_type_hints(Moves))
