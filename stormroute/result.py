"""What `run` and `solve` return, and its stored form."""

import json
from dataclasses import dataclass
from typing import Any

import msgspec

from decision_center.gritting.ledger import Costs, Route
from decision_center.timeline import Computation

FORMAT = 1


@dataclass(frozen=True, repr=False)
class Result:
    """Routes and what they cost. `computations` is None unless a run was simulated."""

    costs: Costs
    routes: tuple[Route, ...]
    computations: tuple[Computation, ...] | None
    solve_seconds: float

    @property
    def cost(self) -> float:
        return self.costs.total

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
            "unserved": [],
        }
        if self.computations is not None:
            fields |= {"overtimes": self.overtimes, "computations": self.computations}
        fields["solve_seconds"] = self.solve_seconds
        # Escaped to ASCII, so that it survives a pipe in any encoding.
        return json.dumps(msgspec.to_builtins(fields)) + "\n"

    def to_dict(self) -> dict[str, Any]:
        """What `json.load` makes of `result.json`."""
        fields: dict[str, Any] = json.loads(self.to_json())
        return fields

    def __repr__(self) -> str:
        return f"Result(cost={self.cost:.2f}, vehicles={self.vehicles})"
