"""The types that a planner or a strategy of your own is written against."""

from collections.abc import Sequence
from typing import Protocol

from stormroute.clashes import refuse_clashes

refuse_clashes()

from decision_center.strategies import Moment, Strategy  # noqa: E402
from solver.model import Pass  # noqa: E402
from solver.rescue.model import UNLOAD, Need, Visit  # noqa: E402
from stormroute.kinds.gritting.plugin_view import GrittingProblem, Job, Vehicle  # noqa: E402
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
    "Strategy",
    "Unit",
    "Vehicle",
    "Visit",
]


class GrittingPlanner(Protocol):
    def plan(self, problem: GrittingProblem, /) -> Sequence[Sequence[Pass]]:
        """The streets to serve: a route for each of `problem.vehicles`, then any new ones."""


class RescuePlanner(Protocol):
    def plan(self, problem: RescueProblem, /) -> Sequence[Sequence[Visit]]:
        """A route for each of `problem.units`. The last return to the depot is added."""
