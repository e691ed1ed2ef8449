"""The result of a gritting run or plan."""

from dataclasses import dataclass, field
from typing import Any

import msgspec

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, Route
from decision_center.gritting.losses import Losses
from stormroute.result import Result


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
