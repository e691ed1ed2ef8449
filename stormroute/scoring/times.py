"""The best times for routes whose streets are settled.

The planners' own evaluator chooses them. It is shown each route as a ring of one-way streets, on
which the only path is the route, whatever rules that breaks in the real town.
"""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from agents.messages import Leg
from decision_center.gritting.pricing import Charge, Tariff
from decision_center.gritting.weather import Weather
from solver.gritting.situation import CERTAIN, Situation, Spread, Window
from solver.gritting.town import Town
from solver.model import REFILL, Fleet, Pass, Refill, Service, Street, Timing
from stormroute.scoring.model import Move


def timed(
    moves: Mapping[str, Sequence[Move]], tariff: Tariff, weather: Weather
) -> dict[str, list[Leg]]:
    """Each vehicle's legs. A pass's round is the one that it has if no truck waits."""
    prompt = {v: _at_once(own, tariff.fleet_of(v), tariff) for v, own in moves.items()}
    charges = tariff.charges(prompt, weather)
    return {
        vehicle: _at_best(legs, charges[vehicle], tariff.fleet_of(vehicle), tariff, weather)
        if any(charge.timing.cost for charge in charges[vehicle])
        else legs
        for vehicle, legs in prompt.items()
    }


def _at_once(moves: Sequence[Move], fleet: Fleet, tariff: Tariff) -> list[Leg]:
    legs, clock = [], fleet.available
    for (name, origin), treats, _ in moves:
        target, time = origin, fleet.refill.time if fleet.refill else 0.0
        if name != REFILL:
            street = tariff.streets[name]
            target = street.other_end(origin)
            time = fleet.slowness * (street.service_time if treats else street.time)
        legs.append(Leg(name, origin, target, clock, clock + time, bool(treats)))
        clock += time
    return legs


def _at_best(
    legs: Sequence[Leg], charges: Sequence[Charge], fleet: Fleet, tariff: Tariff, weather: Weather
) -> list[Leg]:
    # These load numba.
    from solver.gritting.encode.encoder import Encoder
    from solver.gritting.timetable import timetable

    ring: list[Street] = []
    stops = []
    windows: dict[str, Window | None] = {}
    spreads: dict[str, Spread] = {}
    for leg, charge in zip(legs, charges, strict=True):
        here = str(len(ring))
        if leg.refill or leg.served:
            stops.append(Pass(REFILL if leg.refill else here, here))
        if not leg.refill:
            street, service = tariff.streets[leg.street], None
            if leg.served:
                service, windows[here] = _service(street, charge, tariff), None
                if spread := _uncertainty(street, weather):
                    # A service's own window is certain, so this one goes in the situation.
                    windows[here], spreads[here] = service.window, spread
                    service = replace(service, window=None)
            time = leg.end - leg.start
            ring.append(Street(here, here, str(len(ring) + 1), time, 1.0, service=service))
    stores = tuple(stop.origin for stop in stops if stop.street == REFILL)
    truck = Fleet(
        "0",
        capacity=1.0,
        vehicles=1,
        deadline=fleet.deadline,
        waiting=fleet.waiting,
        refill=Refill(stores, fleet.refill.time if fleet.refill else 0.0) if stores else None,
        ends=(str(len(ring)),),
        available=fleet.available,
        shift=fleet.shift,
    )
    situation = Situation(windows, spreads=spreads)
    encoded = Encoder(Town(ring, truck, Timing())).encode(situation, tables=False, landmarks=True)
    (drives,) = timetable(encoded, encoded.number([stops]))
    pairs = zip(legs, drives, strict=True)
    return [replace(leg, start=drive.start, end=drive.end) for leg, drive in pairs]


def _uncertainty(street: Street, weather: Weather) -> Spread:
    """The spread of a street's window. It is empty if that is certain, or if there is none."""
    own = street.service
    if own is None or own.window or own.curve or weather.spread(street.id) == CERTAIN:
        return ()
    return weather.spread(street.id)


def _service(street: Street, charge: Charge, tariff: Tariff) -> Service:
    """One pass, with the window or the curve of its round."""
    own = street.service
    assert own is not None
    promise = tariff.town.promise(own)
    later = charge.round * promise.every
    return Service(
        window=charge.timing.window,
        early=promise.early if own.early is None else own.early,
        late=promise.late if own.late is None else own.late,
        curve=own.curve and tuple((time + later, cost) for time, cost in own.curve),
    )
