from msgspec.structs import replace

import stormroute
from agents.messages import Leg
from stormroute.kinds.periodic.week import Day, DayRoute, PeriodicCosts, Tariff
from tests.support.examples import MARKET_WEEK


def test_a_week_is_priced_by_what_has_built_up_and_by_the_cost_of_driving():
    week = stormroute.read(MARKET_WEEK)
    market, mill, back = week.streets
    week = replace(week, streets=(market, mill, replace(back, cost=8)))

    def trip(day, *legs):
        return DayRoute(day, "v1", tuple(Leg(name, "", "", 0, 0, served) for name, served in legs))

    routes = [
        trip(1, ("s1", True), ("s1", False)),
        trip(4, ("s1", True), ("s2", True), ("s3", False)),
    ]
    tariff = Tariff(week, [("s1", 1), ("s1", 4), ("s2", 4)])
    # Market Street gathers 20 a day, for four days and then three. Mill Lane gathers 35 in the
    # week, which adds 0.2 x 35 to its cost of 40. Back Road takes 50, but costs 8.
    assert tariff.costs(routes) == PeriodicCosts(travel=30 + 8, service=30 + 30 + 47)
    monday, tuesday, _, thursday, _ = tariff.table(routes)
    assert monday == Day(1, vehicles=1, streets=1, load=80, cost=60)
    assert tuesday == Day(2, vehicles=0, streets=0, load=0, cost=0)
    assert thursday == Day(4, vehicles=1, streets=2, load=95, cost=85)
