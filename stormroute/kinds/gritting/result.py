"""A gritting result: its stored form, and the tables that the commands print of it."""

from dataclasses import dataclass, field
from typing import Any

from msgspec import structs

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, Route
from decision_center.gritting.losses import Losses
from decision_center.gritting.operation import GrittingAccount
from decision_center.gritting.outlook import Outlook
from decision_center.gritting.pricing import Tariff
from stormroute.kinds.gritting import briefings
from stormroute.kinds.gritting.answers import answers, has_units
from stormroute.kinds.gritting.weather_summary import weather_summary
from stormroute.outputs.replay.answers import Answers, figures, promise_rows
from stormroute.outputs.replay.weather import WeatherSummary, lead_rows, weather_figures
from stormroute.result import Result, Rows
from stormroute.scenario import Scenario


@dataclass(frozen=True, repr=False)
class GrittingResult(Result):
    costs: Costs
    routes: tuple[Route, ...]
    _losses: Losses = field(default_factory=Losses, kw_only=True)
    summary: Answers | None = field(default=None, kw_only=True)
    """The night in kilometres, hours, tonnes and money, if the scenario has real units."""
    weather: WeatherSummary | None = field(default=None, kw_only=True)
    """When the trucks went and the weather came, and what was in vain, under real weather."""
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
        weather = {"weather": self.weather} if self.weather else {}
        return {"routes": routes, **structs.asdict(self._losses), **summary, **weather}

    def _tables(self) -> list[Rows]:
        tables: list[Rows] = []
        if self.summary:
            tables.append([("Trucks out", f"{self.vehicles:,}"), *figures(self.summary).items()])
            tables.append(list(promise_rows(self.summary, self._seconds_per_unit)))
        if self.weather:
            unit = self._seconds_per_unit if self.summary else None
            tables.append(list(weather_figures(self.weather, unit).items()))
            tables.append(list(lead_rows(self.weather, unit)))
        return [rows for rows in tables if rows]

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
        untimed = self.summary or (self.weather and not routes)
        return [
            *((f"  {part}", f"{cost:,.2f}") for part, cost in parts.items()),
            ("Vehicles", f"{self.vehicles:,}"),
            ("Streets served", f"{streets:,}"),
            *([("Passes", f"{len(passes):,}")] if len(passes) > streets else []),
            *((label, f"{count:,}") for label, count in counts.items() if count),
            *([] if untimed else [("Last vehicle home", f"{home:,.2f}")]),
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
    """Without `reported`, the account was priced under the first forecast."""
    summary = weather = None
    if has_units(scenario) or scenario.weather:
        summary, weather = _summaries(scenario, account.routes, reported)
    return GrittingResult(
        account.costs,
        account.routes,
        account.computations,
        account.solve_seconds,
        _losses=account.losses,
        summary=summary if has_units(scenario) else None,
        weather=weather,
        _seconds_per_unit=scenario.seconds_per_unit,
    )


def summary_of(scenario: Scenario, routes: tuple[Route, ...], *, reported: bool) -> Answers:
    return _summaries(scenario, routes, reported)[0]


def _summaries(
    scenario: Scenario, routes: tuple[Route, ...], reported: bool
) -> tuple[Answers, WeatherSummary | None]:
    tariff, legs = Tariff(briefings.town(scenario)), {each.vehicle: each.legs for each in routes}
    weather = briefings.weather(scenario, reported=reported)
    charges = tariff.charges(legs, weather)
    summary = answers(scenario, tariff, legs, charges, weather)
    if not isinstance(weather, Outlook):
        return summary, None
    return summary, weather_summary(scenario, legs, charges, weather, reported=reported)
