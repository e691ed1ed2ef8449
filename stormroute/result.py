"""What `run` and `solve` return, and its stored form."""

import json
from dataclasses import dataclass, field
from typing import Any, ClassVar

import msgspec

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, Route
from decision_center.gritting.losses import Losses
from decision_center.timeline import Computation

FORMAT = 1


@dataclass(frozen=True, repr=False)
class Result:
    """Routes and what they cost. `computations` is None unless a run was simulated."""

    costs: Any
    """The parts of the cost, and their `total`. Each kind's subclass gives the types."""
    routes: tuple[Any, ...]
    computations: tuple[Computation, ...] | None
    solve_seconds: float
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

    def _details(self) -> dict[str, Any]:
        """The keys of `result.json` that only this kind has."""
        return {}

    def _rows(self) -> list[tuple[str, str]]:
        """The lines of the command's table that only this kind has."""
        return []


@dataclass(frozen=True, repr=False)
class GrittingResult(Result):
    costs: Costs
    routes: tuple[Route, ...]
    _losses: Losses = field(default_factory=Losses, kw_only=True)

    @property
    def unserved(self) -> tuple[str, ...]:
        """The streets that incidents left unserved."""
        return self._losses.unserved

    @property
    def stranded(self) -> tuple[str, ...]:
        """The vehicles that closures left with no way home."""
        return self._losses.stranded

    @property
    def late_vehicles(self) -> tuple[str, ...]:
        """The vehicles whose last leg ended after the deadline."""
        return self._losses.late_vehicles

    def _details(self) -> dict[str, Any]:
        routes = [{"vehicle": r.vehicle, "legs": list(map(_stored, r.legs))} for r in self.routes]
        return {"routes": routes, **msgspec.structs.asdict(self._losses)}

    def _rows(self) -> list[tuple[str, str]]:
        routes, parts = self.routes, msgspec.structs.asdict(self.costs)
        counts = {
            "Refills": sum(leg.refill for route in routes for leg in route.legs),
            "Streets unserved": len(self.unserved),
            "Vehicles stranded": len(self.stranded),
            "Vehicles late": len(self.late_vehicles),
        }
        return [
            *((f"  {part}", f"{cost:,.2f}") for part, cost in parts.items()),
            ("Vehicles", f"{self.vehicles:,}"),
            ("Streets served", f"{sum(leg.served for route in routes for leg in route.legs):,}"),
            *((label, f"{count:,}") for label, count in counts.items() if count),
            ("Last vehicle home", f"{max((r.legs[-1].end for r in routes), default=0):,.2f}"),
        ]


def _stored(leg: Leg) -> Leg | dict[str, Any]:
    if not leg.refill:
        return leg
    return {
        "refill": True,
        "from": leg.origin,
        "to": leg.target,
        "start": leg.start,
        "end": leg.end,
    }


def table(result: Result) -> list[tuple[str, str]]:
    """What the command prints for people."""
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
