"""What `run` and `solve` return, and its stored form."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import msgspec

from decision_center.timeline import Computation

FORMAT = 1
Rows = Sequence[Sequence[str]]


@dataclass(frozen=True, repr=False)
class Result:
    """What `run` and `solve` return: routes, and what they cost."""

    costs: Any
    """The parts of the cost, and their `total`. Each kind's subclass gives the types."""
    routes: tuple[Any, ...]
    """One for each vehicle used: its `legs` or, in a flood, its `stops`."""
    computations: tuple[Computation, ...] | None
    """Each re-planning of a run. None from `solve`."""
    solve_seconds: float
    """Wall-clock time in the solver."""
    lower_bound: float | None = None
    """From `solve` with `exact`: no plan costs less."""
    optimal: bool | None = None
    """From `solve` with `exact`: whether it proved that no plan is cheaper than this one."""

    _JOBS: ClassVar[str] = "Streets"

    @property
    def cost(self) -> float:
        return float(self.costs.total)

    @property
    def vehicles(self) -> int:
        return len(self.routes)

    @property
    def overtimes(self) -> int:
        return sum(computation.outcome == "overtime" for computation in self.computations or ())

    def to_json(self) -> str:
        """The text of `result.json`."""
        fields: dict[str, Any] = {
            "format": FORMAT,
            "cost": self.cost,
            "costs": self.costs,
            "vehicles": self.vehicles,
            "routes": self.routes,
            **self._details(),
        }
        if self.computations is not None:
            fields |= {"overtimes": self.overtimes, "computations": self.computations}
        if self.lower_bound is not None:
            fields |= {"lower_bound": self.lower_bound, "optimal": self.optimal}
        fields["solve_seconds"] = self.solve_seconds
        # Escaped to ASCII, so that it survives a pipe in any encoding.
        return json.dumps(msgspec.to_builtins(fields)) + "\n"

    def to_dict(self) -> dict[str, Any]:
        """What `json.load` makes of `result.json`."""
        fields: dict[str, Any] = json.loads(self.to_json())
        return fields

    def __repr__(self) -> str:
        return f"Result(cost={self.cost:.2f}, vehicles={self.vehicles})"

    def _tables(self) -> list[Rows]:
        """What the command prints ahead of the costs, if the scenario has real units."""
        return []

    def _details(self) -> dict[str, Any]:
        """The keys of `result.json` that only this kind has."""
        return {}

    def _rows(self) -> list[tuple[str, str]]:
        """The lines of the command's table that only this kind has."""
        return []


def tables(result: Result) -> list[Rows]:
    """What the command prints for people."""
    return [*result._tables(), table(result)]


def table(result: Result) -> list[tuple[str, str]]:
    """The costs and counts, in the scenario's own units."""
    rows = [("Cost", f"{result.cost:,.2f}"), *result._rows()]
    if result.lower_bound is not None:
        rows += [
            ("Lower bound", f"{result.lower_bound:,.2f}"),
            ("Proved optimal", "yes" if result.optimal else "no"),
        ]
    if (computations := result.computations) is not None:
        outcomes = [computation.outcome for computation in computations]
        rows += [
            ("Plans applied", f"{outcomes.count('applied'):,}"),
            (f"{result._JOBS} reassigned", f"{sum(c.reassigned for c in computations):,}"),
            ("Interrupted", f"{outcomes.count('interrupted'):,}"),
            ("Overtimes", f"{result.overtimes:,}"),
        ]
    return [*rows, ("Seconds in the solver", f"{result.solve_seconds:,.2f}")]
