"""Tiny random towns on which things go wrong, and what must hold on any such night."""

import json
from collections import Counter
from random import Random

import pytest
from msgspec.structs import replace

import stormroute
from solver.model import Fleet, Refill, Service, Street, Timing
from stormroute.formats.writing import write_scenario
from stormroute.kinds.reading import validate
from stormroute.scenario import Incident, Node, Report, Scenario, Storm
from tests.support.outside import judge

THINKING = [(0, 0), (5, 0), (5, 5), (5, 12), (10, 5), (20, 15), (0.3, 2.2), (4, "work")]


def _time(draw, most=12):
    """Round times make incidents, legs and the ends of windows fall on the same instant."""
    return (
        5.0 * draw.randint(0, most) if draw.random() < 0.7 else round(draw.uniform(0, 5 * most), 2)
    )


def _service(draw):
    opens = _time(draw)
    curve = ((0.0, 9.0), (opens + 5, 1.0), (opens + 20, 6.0), (opens + 40, 6.0))
    timing = draw.choice([{}, {}, {"late": 3.0}, {"window": (opens, opens + 10)}, {"curve": curve}])
    return Service(float(draw.randint(0, 4)), time=draw.choice([None, _time(draw, 4)]), **timing)


def _incident(draw, streets, vehicles):
    time = _time(draw, 16)
    if draw.random() < 0.35:
        return Incident("breakdown", time, vehicle=f"v{draw.randint(1, vehicles or 3)}")
    until = draw.choice([None, time + 5 + _time(draw), time + 5 + _time(draw, 40)])
    return Incident("closure", time, street=draw.choice(streets).id, until=until)


def _town(draw, refills):
    nodes = [f"n{number}" for number in range(draw.randint(2, 6))]
    ends = [*zip(nodes, [*nodes[1:], "n0"], strict=True)]
    ends += [(draw.choice(nodes), draw.choice(nodes)) for _ in range(draw.randint(0, 6))]
    streets = tuple(
        Street(
            f"s{number}",
            *pair,
            time=_time(draw, 4),
            cost=draw.choice([None, _time(draw)]),
            two_way=draw.random() < 0.6,
            service=_service(draw) if draw.random() < 0.75 else None,
        )
        for number, pair in enumerate(ends)
    )
    turns = [(a.id, a.target, b.id) for a in streets for b in streets if a.target == b.origin]
    turns += [(a.id, end, a.id) for a in streets for end in (a.origin, a.target)]
    vehicles = draw.choice([None, 1, 2, 2, 3])
    stores = ("n0", *draw.sample(nodes[1:], draw.randint(0, 1)))
    refill = Refill(stores, _time(draw, 2)) if refills and draw.random() < 0.6 else None
    return Scenario(
        nodes=tuple(Node(name, _time(draw, 20), _time(draw, 20)) for name in nodes),
        streets=streets,
        fleet=Fleet(
            "n0",
            draw.choice([4.0, 7.0, 12.0, 40.0]),
            vehicles,
            fixed_cost=draw.choice([0.0, 15.0]),
            deadline=draw.choice([None, None, None, 120.0, 250.0]),
            waiting=draw.random() < 0.3,
            refill=refill,
        ),
        timing=Timing(draw.choice([0.0, 5.0]), draw.choice([0.25, 1.0]), draw.choice([0.5, 2.0])),
        storm=draw.choice(
            [None, *[Storm(1.0, reports=(Report(_time(draw), 0.5), Report(70.0, 1.7)))] * 3]
        ),
        forbidden_turns=tuple(draw.sample(turns, draw.choice([0, 0, 1, 3]))),
        incidents=tuple(_incident(draw, streets, vehicles) for _ in range(draw.randint(0, 5))),
    )


def bad_night(seed, refills=True):
    """A scenario that passes the checks, and the settings of a run."""
    draw = Random(seed)
    while True:
        town = _town(draw, refills)
        try:
            validate(town)
            # The checks let a vehicle turn round at a refill, which a first plan does not rely on.
            validate(replace(town, fleet=replace(town.fleet, refill=None, vehicles=None)))
        except stormroute.InputError:
            continue
        window, compute = draw.choice(THINKING)
        strategy = draw.choice(["preemptive", "continuous", "buffered"])
        return town, {"strategy": strategy, "window": window, "compute": compute}


def assert_lawful(town, result, folder):
    """The promises, checked here and then by the judge."""
    services = {street.id: street.service for street in town.streets if street.service}
    legs = [leg for route in result.routes for leg in route.legs]
    served = Counter(leg.street for leg in legs if leg.served)
    assert served + Counter(result.unserved) == Counter(list(services))
    for closure in town.incidents:
        entries = [leg.start for leg in legs if leg.street == closure.street]
        assert not [time for time in entries if closure.time < time < (closure.until or 1e99)]
    for route in result.routes:
        salt = town.fleet.capacity
        for leg in route.legs:
            salt -= services[leg.street].demand if leg.served else 0
            salt = town.fleet.capacity if leg.refill else salt
            assert salt >= 0
    write_scenario(town, folder / "night.json")
    assert judge(folder / "night.json", json.loads(result.to_json())) == pytest.approx(result.cost)
