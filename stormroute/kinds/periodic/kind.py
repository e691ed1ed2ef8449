"""Periodic arc routing, as a kind of scenario. It is solved, and never run."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

from agents.messages import Leg
from decision_center.operation import announce_compiling
from solver.budget import Budget
from solver.jit.compiling import announcing
from solver.model import InfeasibleError
from solver.periodic.model import METHODS
from stormroute.errors import InputError, RunError
from stormroute.kinds.first_plan import STOPPED
from stormroute.kinds.interface import Kind, MakeReplay, SolveSettings
from stormroute.kinds.periodic.checks import faults
from stormroute.kinds.periodic.week import Day, DayRoute, PeriodicCosts, Tariff
from stormroute.result import Result
from stormroute.scenario import PeriodicScenario

if TYPE_CHECKING:
    from solver.periodic.planner import Trip


@dataclass(frozen=True, repr=False)
class PeriodicResult(Result):
    costs: PeriodicCosts
    routes: tuple[DayRoute, ...]
    _: KW_ONLY
    days: tuple[Day, ...]

    @property
    def vehicles(self) -> int:
        """On the busiest day."""
        return max(day.vehicles for day in self.days)

    def _details(self) -> dict[str, Any]:
        return {"days": self.days}

    def _rows(self) -> list[tuple[str, str]]:
        cells = [("vehicles", "streets", "load", "cost")]
        cells += [
            (f"{day.vehicles:,}", f"{day.streets:,}", f"{day.load:,.2f}", f"{day.cost:,.2f}")
            for day in self.days
        ]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ("  ".join(map(str.rjust, row, widths)) for row in cells)
        return [
            ("  travel", f"{self.costs.travel:,.2f}"),
            ("  service", f"{self.costs.service:,.2f}"),
            ("Vehicles, busiest day", f"{self.vehicles:,}"),
            *zip(("", *(f"Day {day.day}" for day in self.days)), lines, strict=True),
        ]


def _solve(scenario: PeriodicScenario, settings: SolveSettings) -> Result:
    """All is known beforehand, so hindsight changes nothing."""
    trips, seconds = _plan(scenario, settings.source, settings.policy.planner, settings.budget)
    visits = ((way.street, trip.day) for trip in trips for way, served in trip.drives if served)
    tariff = Tariff(scenario, visits)
    routes = tuple(_routes(trips, tariff))
    return PeriodicResult(tariff.costs(routes), routes, None, seconds, days=tariff.table(routes))


def _plan(
    town: PeriodicScenario, source: str, method: str, budget: Budget
) -> tuple[list["Trip"], float]:
    if all(street.service is None for street in town.streets):
        return [], 0.0
    # These load numba, which checking a scenario does without.
    from solver.budget import CancelledError, Stopwatch
    from solver.periodic.encoding import Encoded
    from solver.periodic.planner import plan

    try:
        with announcing(announce_compiling):
            check_cancel = Stopwatch(budget).raise_if_cancelled
            encoded = Encoded(
                town.streets, town.forbidden_turns, town.fleet, town.horizon, check_cancel
            )
            return plan(encoded, method, budget)
    except InfeasibleError as error:
        raise InputError(f"{source}: {error}") from error
    except CancelledError:
        raise RunError(STOPPED) from None


def _routes(trips: Sequence["Trip"], tariff: Tariff) -> Iterator[DayRoute]:
    sent = Counter[int]()
    for day, drives in trips:
        legs, now = [], 0.0
        for way, served in drives:
            street = tariff.streets[way.street]
            target = street.target if way.origin == street.origin else street.origin
            end = now + (tariff.visits[street.id, day].time if served else street.time)
            legs.append(Leg(street.id, way.origin, target, now, end, served))
            now = end
        sent[day] += 1
        yield DayRoute(day, f"v{sent[day]}", tuple(legs))


def _load_replay() -> MakeReplay:
    from stormroute.kinds.periodic.replay import replay

    return replay


PERIODIC = Kind(
    scenario=PeriodicScenario,
    planners=METHODS,
    faults=faults,
    solve=_solve,
    load_replay=_load_replay,
    counts_vehicles=True,
)
