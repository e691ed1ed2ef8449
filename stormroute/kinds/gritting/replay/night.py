"""A night's priced legs, and what every part of its replay asks about them."""

from decision_center.gritting.outlook import Outlook
from decision_center.gritting.pricing import Tariff
from decision_center.gritting.tally import Usage, tally
from solver.model import Service
from stormroute.kinds.gritting.answers import answers, has_units
from stormroute.kinds.gritting.briefings import town, weather
from stormroute.kinds.gritting.replay.forecasts import Forecasts
from stormroute.kinds.gritting.replay.pricing import PricedLeg, Routes
from stormroute.kinds.gritting.weather_summary import weather_summary
from stormroute.outputs.replay.clock import Clock, clock_from
from stormroute.outputs.replay.geometry import node_names, street_metres
from stormroute.outputs.replay.quantities import amount, distance
from stormroute.scenario import Scenario

_SHORT_NIGHT = 1800  # Seconds. Its times are told to the second. scene.js has the same.


class Night:
    """A replay shows types, passes, priorities and lengths only if its scenario has them."""

    def __init__(
        self, scenario: Scenario, routes: Routes, reported: bool, clock: Clock | None = None
    ) -> None:
        self.scenario, self.routes = scenario, routes
        self._names = node_names(scenario)
        self.names: dict[str, str] = {}
        """What a service calls the route of each vehicle, if the routes are its own."""
        self.tariff = Tariff(town(scenario))
        driven = {name: [each.leg for each in legs] for name, legs in routes.items()}
        charges = {name: [each.charge for each in legs] for name, legs in routes.items()}
        self.weather = weather(scenario, reported=reported)
        """What the legs were priced under."""
        self.tally = tally(self.tariff, driven, charges, self.weather)
        real = has_units(scenario) or street_metres(scenario)
        self.answers = (
            answers(scenario, self.tariff, driven, charges, self.weather, clock) if real else None
        )
        self._clock = clock or clock_from(scenario.start)
        self.forecasts: Forecasts | None = None
        """Real weather, if the scenario has that."""
        if scenario.weather and isinstance(self.weather, Outlook):
            summary = weather_summary(
                scenario, driven, charges, self.weather, reported=reported, clock=clock
            )
            self.forecasts = Forecasts(scenario.weather, self.weather, summary)
        self.home = max((legs[-1].end for legs in driven.values()), default=0.0)
        self._span = max(self.home, self.forecasts.end() if self.forecasts else 0.0)
        self.passes: dict[str, list[PricedLeg]] = {}
        """Those made of each street that has any, in order of time."""
        served = (each for legs in routes.values() for each in legs if each.service)
        for each in sorted(served, key=lambda each: (each.leg.start, each.vehicle)):
            self.passes.setdefault(each.leg.street, []).append(each)
        self.repeats = any(self.needed(street.id) > 1 for street in scenario.streets)
        """Whether some street needs more than one pass."""
        timed = any(each.charge.timing.window for legs in routes.values() for each in legs)
        detailed = self.repeats or bool(scenario.fleet.types)
        self.windows = bool(scenario.priorities) or (detailed and timed)
        """Whether a route sheet gives each pass's window."""

    def salt(self, demand: float) -> str:
        """A load by its weight, if the scenario says what a unit weighs."""
        if self.scenario.kg_per_unit is None:
            return amount(demand)
        kg = demand * self.scenario.kg_per_unit
        return f"{kg:,.0f} kg" if kg < 999.5 else f"{kg / 1000:,.1f} t"

    def place(self, node: str) -> str:
        return self._names.get(node, node)

    def at(self, time: float) -> str:
        unit = self.scenario.seconds_per_unit
        return self._clock.brief(time * unit, with_seconds=self._span * unit < _SHORT_NIGHT)

    def between(self, first: float, last: float) -> str:
        """Such as "from 01:00 to 02:30", or "at 01:00" if they read the same."""
        since, until = self.at(first), self.at(last)
        return f"at {since}" if since == until else f"from {since} to {until}"

    def needed(self, street: str) -> int:
        """The passes that a street needs, if the weather calls for it."""
        return len(self.tariff.town.passes(self.tariff.streets[street]))

    def rounds(self, service: Service) -> int:
        return self.tariff.town.promise(service).rounds

    def number(self, served: PricedLeg) -> int:
        """Which of its street's passes a leg is, from 1."""
        return self.passes[served.leg.street].index(served) + 1

    def which_pass(self, served: PricedLeg) -> str:
        """Such as "pass 3 of 4, round 2". Nothing if the street needs only one."""
        assert served.service
        if (needed := self.needed(served.leg.street)) == 1:
            return ""
        within = f", round {served.charge.round + 1}" if self.rounds(served.service) > 1 else ""
        return f"pass {self.number(served)} of {needed}{within}"


def driven(usage: Usage) -> str:
    """A distance, which falls short if some of the streets have no length."""
    return f"{'at least ' * bool(usage.unmeasured)}{distance(usage.metres)}"
