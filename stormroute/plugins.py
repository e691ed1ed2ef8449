"""The types that a planner or a strategy of your own is written against."""

from collections.abc import Sequence
from typing import Protocol

from stormroute.clashes import refuse_clashes

refuse_clashes()

from decision_center.strategies import Moment, Strategy  # noqa: E402
from solver.model import Pass  # noqa: E402
from solver.rescue.model import UNLOAD, Need, Visit  # noqa: E402
from stormroute.kinds.gritting.plugin_terms import Job, Route, TypeInfo, Vehicle  # noqa: E402
from stormroute.kinds.gritting.plugin_view import GrittingProblem  # noqa: E402
from stormroute.kinds.plugin_calls import NoPlanError  # noqa: E402
from stormroute.kinds.rescue.plugin_view import RescueProblem, Unit  # noqa: E402

__all__ = [
    "UNLOAD",
    "GrittingPlanner",
    "GrittingProblem",
    "Job",
    "Moment",
    "Need",
    "NoPlanError",
    "Pass",
    "RescuePlanner",
    "RescueProblem",
    "Route",
    "Strategy",
    "TypeInfo",
    "Unit",
    "Vehicle",
    "Visit",
]


class GrittingPlanner(Protocol):
    """Its class may list, as `understands`, any of "types", "passes", "rounds" and "shift".

    It is not given a scenario that has one which it leaves out. Real weather needs no entry.
    """

    def plan(self, problem: GrittingProblem, /) -> Sequence[Sequence[Pass]]:
        """The streets to serve: a route for each of `problem.vehicles`, then any new ones."""


class RescuePlanner(Protocol):
    def plan(self, problem: RescueProblem, /) -> Sequence[Sequence[Visit]]:
        """A route for each of `problem.units`. The last return to the depot is added."""
