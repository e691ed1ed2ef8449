"""The gritting operation, with its briefing and its output."""

from collections.abc import Iterator, Sequence
from functools import partial

from msgspec import UNSET, UnsetType

from agents.call_center import HangUp
from agents.incidents import Breakdown, Closure, Incident, Reopening
from agents.messages import LegDriven, NewForecast, Observation, Order, StandDown, WeatherReport
from agents.vehicle import Itinerary
from decision_center.gritting.call_out import CallOut
from decision_center.gritting.front import Forecast, Front
from decision_center.gritting.ledger import Costs, Ledger, Route
from decision_center.gritting.losses import (
    Losses,
    losses,
    put_off_warning,
    street_warnings,
    vehicle_warnings,
)
from decision_center.gritting.outlook import FirstForecast, Outlook
from decision_center.gritting.planning import GrittingPlan, Planning
from decision_center.gritting.status import Status, snapshot
from decision_center.gritting.timetable import Timetable
from decision_center.gritting.tries import Tries
from decision_center.gritting.watch import Review, Watch
from decision_center.gritting.weather import onset_window
from decision_center.operation import Briefing, Plan, Planners, Task
from decision_center.timeline import Computation
from metronome.agent import Message, Step
from solver.gritting.town import Town
from solver.model import Fleet, Priority, Street, Timing, Turn, TurnCost


class GrittingBriefing(
    Briefing, frozen=True, tag="GrittingBriefing", rename={"incidents": "mishaps"}
):
    streets: tuple[Street, ...]
    fleet: Fleet
    timing: Timing
    forecast: Forecast | None
    forbidden_turns: tuple[Turn, ...] = ()
    incidents: tuple[Incident, ...] = ()
    """The incidents of time 0. Later ones come from the call centre."""
    call_center: bool = False
    """Whether there is a call centre to tell when the run is over. No decision depends on it."""
    turn_costs: tuple[TurnCost, ...] | UnsetType = UNSET
    """Unset if there are none, so that the journal of a format 1 scenario does not name them."""
    priorities: tuple[Priority, ...] | UnsetType = UNSET
    weather: FirstForecast | UnsetType = UNSET
    """In place of a `forecast` of the storm."""

    def town(self) -> Town:
        costs = () if self.turn_costs is UNSET else self.turn_costs
        priorities = () if self.priorities is UNSET else self.priorities
        return Town(self.streets, self.fleet, self.timing, self.forbidden_turns, costs, priorities)

    def open(self, planners: Planners) -> "Gritting":
        return Gritting(self, planners)


class GrittingAccount(Message, frozen=True, tag="GrittingAccount"):
    """The output of a run."""

    costs: Costs
    routes: tuple[Route, ...]
    computations: tuple[Computation, ...]
    solve_seconds: float
    losses: Losses = Losses()


class Gritting:
    """The `Operation` that grits a town."""

    def __init__(self, briefing: GrittingBriefing, other_planners: Planners) -> None:
        self._briefing = briefing
        self._town = briefing.town()
        self._timetable = Timetable(self._town, on_call=briefing.weather is not UNSET)
        work = self._timetable.work
        storm = briefing.forecast is not None or briefing.weather is not UNSET
        self._planning = Planning(self._town, work, briefing.policy.planner, other_planners, storm)
        self._weather: Front | Outlook = Front(briefing.forecast)
        self._call_out: CallOut | None = None
        self._watch: Watch | None = None
        self._replans = briefing.policy.strategy != "never"
        if (first := briefing.weather) is not UNSET:
            self._weather = Outlook(first.points, first.members, first.chance, first.hedged)
            self._call_out = CallOut(self._weather, work, briefing.fleet)
            corrects = first.hedged and self._replans
            self._watch = Watch(self._weather, briefing.policy.window, corrects)
        self._ledger = Ledger(self._town)
        self._stand_downs: list[Message] = [StandDown()] if briefing.forecast else []
        self._stand_downs += [HangUp()] if briefing.call_center else []
        self._warnings: list[str] = []
        self._warned = 0
        self._only_planned = False
        """Whether the night was only planned, so that it is priced under the forecast."""
        self._over = False
        """Whether the run has ended, so that weather which has not come never will."""
        self._new_forecast = False
        """Whether a forecast has been issued since the last task."""
        for incident in briefing.incidents:
            self._timetable.add_incident(incident)

    def receive(self, message: Message) -> bool:
        if isinstance(message, LegDriven):
            self._ledger.record(message.vehicle, message.leg)
        if isinstance(message, NewForecast | Observation | Review) and self._watch:
            self._new_forecast |= isinstance(message, NewForecast)
            return self._watch.hear(message, self._unserved(), self._timetable.unplanned())
        if isinstance(message, WeatherReport) and isinstance(self._weather, Front):
            self._weather.update(message)
        if isinstance(message, Breakdown | Closure):
            self._timetable.add_incident(message)
        return isinstance(message, WeatherReport | Breakdown | Closure | Reopening)

    def warm_up(self) -> None:
        self._planning.warm_up()

    def task(self, frozen_until: float) -> Task | None:
        timetable, call_out = self._timetable, self._call_out
        # Not sooner, or a plan that was under way could still give streets up for the old forecast.
        if self._new_forecast:
            self._new_forecast = False
            timetable.work.reconsider()
        whole = timetable.project(frozen_until, partial(onset_window, self._weather, self._town))
        projection = call_out.plain(whole) if call_out else whole
        if not (projection.has_work or timetable.blocked):
            return None
        if call_out is None:
            return partial(self._planning.plan, projection)
        careful = call_out.with_reserve(whole) if self._replans else None
        # A first plan that is impossible is bad input. Later, the night goes on as best it can.
        trouble = timetable.trouble() if frozen_until > 0 else None
        fleets, firm = self._ledger.tariff.fleets, call_out.firm(projection)
        return Tries(self._planning.plan, fleets, careful, projection, trouble, firm)

    def apply(self, plan: Plan) -> Sequence[Order]:
        assert isinstance(plan, GrittingPlan)
        for order in plan.orders:
            self._timetable.follow(order)
            if self._timetable.incidents or self._call_out:
                self._warn_of(self._timetable.itineraries[order.vehicle])
        forgone = {} if plan.forgone is UNSET else plan.forgone
        for name in plan.abandoned:
            self._timetable.work.abandon(name, forgone.get(name))
        given = self._warnings if self._call_out else ()
        news = list(street_warnings(plan.abandoned, self._ledger.tariff.streets, forgone))
        news += [] if plan.put_off is UNSET else [put_off_warning(plan.put_off)]
        self._warnings += [sentence for sentence in news if sentence not in given]
        return plan.orders

    def drive_all(self) -> None:
        """Record every leg in the ledger as it was ordered, in place of a simulation."""
        self._only_planned = True
        for vehicle, itinerary in self._timetable.itineraries.items():
            for leg in itinerary.legs[: itinerary.clear]:
                self._ledger.record(vehicle, leg)

    def follow_up(self, now: float) -> Step:
        """End the run when every leg is driven and no report can change the cost any more.

        Under real weather more work may always come, so the run ends when the news does.
        """
        timetable, alerts = self._timetable, self._timetable.alerts()
        if isinstance(self._weather, Outlook):
            assert self._watch is not None
            review = self._watch.follow_up(now, timetable.working())
            return Step([*alerts, *review.send], review.wake_at)
        driven = timetable.leg_count == self._ledger.leg_count
        if not (self._stand_downs and driven) or self._remaining() or timetable.blocked:
            return Step(alerts)
        if (end := self._weather.last_onset()) > now:
            return Step(alerts, wake_at=end)
        stand_downs, self._stand_downs = self._stand_downs, []
        return Step([*alerts, *stand_downs])

    def warnings(self) -> Sequence[str]:
        new, self._warned = self._warnings[self._warned :], len(self._warnings)
        return new

    def account(self, computations: Sequence[Computation], solve_seconds: float) -> GrittingAccount:
        weather = self._weather
        if isinstance(weather, Outlook) and not self._only_planned:
            weather, self._over = weather.as_it_came(), True
        costs, routes = self._ledger.costs(weather), self._ledger.routes()
        lost = losses(self._town, routes, self._timetable.broken, weather)
        return GrittingAccount(costs, routes, tuple(computations), solve_seconds, lost)

    def status(self, now: float) -> Status:
        stormy = self._briefing.forecast is not None
        return snapshot(self._timetable, self._ledger, self._weather, stormy, now, over=self._over)

    def _unserved(self) -> Iterator[str]:
        made = self._ledger.passes
        return (name for name, dues in self._timetable.work.needs.items() if made[name] < len(dues))

    def _remaining(self) -> int:
        return self._timetable.work.count - self._ledger.served

    def _warn_of(self, itinerary: Itinerary) -> None:
        if itinerary.legs and not itinerary.blocked:
            fleet = self._ledger.tariff.fleet_of(itinerary.vehicle)
            news = vehicle_warnings(itinerary.vehicle, itinerary.legs, fleet)
            self._warnings += [sentence for sentence in news if sentence not in self._warnings]
