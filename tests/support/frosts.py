"""Nights of frost in a one-way triangle of three half hours, which one truck drives without a stop.

Time 0 is 22:00. With the first forecast, the truck leaves at midnight and begins its streets at
120, 150 and 180 minutes: each an hour ahead of the frost.
"""

from stormroute import (
    Decision,
    Fleet,
    Forecast,
    Node,
    Prices,
    Priority,
    Scenario,
    Service,
    Street,
    Weather,
)

_FIRST = Forecast(0, ((180, 210, 240), (180, 210, 240), (180, 210, 240), (200, None, None)))
_LATER = Forecast(125, ((180, 210, 240), (190, 220, 250)))

PATCHY = ((_FIRST, _LATER), (180, None, 140))
"""High Street freezes as forecast, Mill Lane never, and Back Lane before the truck gets there."""
BELATED = ((_FIRST, _LATER), (1020, 1050, 240))
"""The frost comes to the main roads 14 hours after its forecast, and to Back Lane on time."""
FALSE_ALARM = ((_FIRST, _LATER), (None, None, None))
EMPTY = ((_FIRST, Forecast(60, ((None, None, None),))), (None, None, None))
"""The alarm is withdrawn in time."""


def frost(night, observed=True):
    def street(name, ends, demand, priority):
        service = Service(demand=demand, priority=priority)
        return Street(name.split()[0].lower(), *ends, 30, name=name, length=4000, service=service)

    return Scenario(
        name="triangle",
        seconds_per_unit=60,
        start="2027-01-15T22:00:00+01:00",
        kg_per_unit=100,
        prices=Prices("£", km=2, hour=40, call_out=100, tonne=50),
        nodes=(Node("a", 0, 0), Node("b", 4, 0), Node("c", 2, 4)),
        streets=(
            street("High Street", "ab", 12, "main"),
            street("Mill Lane", "bc", 3, "main"),
            street("Back Lane", "ca", 5, "side"),
        ),
        priorities=(Priority("main", before=60, after=-60), Priority("side", before=60, after=-30)),
        fleet=Fleet("a", capacity=20, vehicles=1),
        weather=Weather(((2, 0), (3, 2), (1, 2)), *night, event="frost", observed=observed),
        decision=Decision(window=0, compute=0),
    )
