"""A gritting result: its stored form, and the tables that the commands print of it."""

from dataclasses import dataclass, field
from typing import Any

from msgspec import structs

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, Route
from decision_center.gritting.losses import Losses
from decision_center.gritting.operation import GrittingAccount
from decision_center.gritting.pricing import Tariff
from stormroute.kinds.gritting import briefings
from stormroute.kinds.gritting.answers import answers, has_units
from stormroute.outputs.replay.answers import Answers, figures, promise_rows
from stormroute.result import Result, Rows
from stormroute.scenario import Scenario


@dataclass(frozen=True, repr=False)
class GrittingResult(Result):
    costs: Costs
    routes: tuple[Route, ...]
    _losses: Losses = field(default_factory=Losses, kw_only=True)
    summary: Answers | None = field(default=None, kw_only=True)
    """The night in kilometres, hours, tonnes and money, if the scenario has real units."""
    _seconds_per_unit: float = field(default=1.0, kw_only=True)

    @property
    def unserved(self) -> tuple[str, ...]:
        """The streets that incidents left without one of their passes."""
        return self._losses.unserved

    @property
    def stranded(self) -> tuple[str, ...]:
        """The vehicles that closures left with no way home."""
        return self._losses.stranded

    @property
    def late_vehicles(self) -> tuple[str, ...]:
        """The vehicles whose last leg ended after their deadline or their shift."""
        return self._losses.late_vehicles

    def _details(self) -> dict[str, Any]:
        routes = [{"vehicle": r.vehicle, "legs": list(map(_stored, r.legs))} for r in self.routes]
        summary = {"summary": self.summary} if self.summary else {}
        return {"routes": routes, **structs.asdict(self._losses), **summary}

    def _tables(self) -> list[Rows]:
        if self.summary is None:
            return []
        work = [("Trucks out", f"{self.vehicles:,}"), *figures(self.summary).items()]
        promises = list(promise_rows(self.summary, self._seconds_per_unit))
        return [work, promises] if promises else [work]

    def _rows(self) -> list[tuple[str, str]]:
        routes, parts = self.routes, self.costs.parts()
        counts = {
            "Refills": sum(leg.refill for route in routes for leg in route.legs),
            "Streets unserved": len(self.unserved),
            "Vehicles stranded": len(self.stranded),
            "Vehicles late": len(self.late_vehicles),
        }
        passes = [leg.street for route in routes for leg in route.legs if leg.served]
        streets = len(set(passes))
        home = max((route.legs[-1].end for route in routes), default=0)
        return [
            *((f"  {part}", f"{cost:,.2f}") for part, cost in parts.items()),
            ("Vehicles", f"{self.vehicles:,}"),
            ("Streets served", f"{streets:,}"),
            *([("Passes", f"{len(passes):,}")] if len(passes) > streets else []),
            *((label, f"{count:,}") for label, count in counts.items() if count),
            *([] if self.summary else [("Last vehicle home", f"{home:,.2f}")]),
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


def result_of(
    scenario: Scenario, account: GrittingAccount, *, reported: bool = True
) -> GrittingResult:
    """Without `reported`, the account was priced under the storm's first forecast."""
    summary = None
    if has_units(scenario):
        summary = summary_of(scenario, account.routes, reported=reported)
    return GrittingResult(
        account.costs,
        account.routes,
        account.computations,
        account.solve_seconds,
        _losses=account.losses,
        summary=summary,
        _seconds_per_unit=scenario.seconds_per_unit,
    )


def summary_of(scenario: Scenario, routes: tuple[Route, ...], *, reported: bool) -> Answers:
    tariff, legs = Tariff(briefings.town(scenario)), {each.vehicle: each.legs for each in routes}
    charges = tariff.charges(legs, briefings.weather(scenario, reported=reported))
    return answers(scenario, tariff, legs, charges)
