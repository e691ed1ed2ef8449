"""Each vehicle's legs, past and planned, and their projection to the end of a frozen window."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from agents.addresses import vehicle_id
from agents.messages import Leg, Order
from decision_center.frozen_window import freeze
from solver.model import Service
from solver.situation import Drive, Pass, Situation, Underway, Window


@dataclass(frozen=True)
class Projection:
    """A question for a planner, and what is needed to turn its answer into orders."""

    situation: Situation
    current: Sequence[Order]
    """The open part of each route as it stands: vehicles under way, then parked ones."""
    out: frozenset[str]
    """The vehicles that have left the depot, or will have."""

    def orders(self, routes: Sequence[Sequence[Drive]]) -> tuple[Order, ...]:
        """The orders for the vehicles whose legs change."""
        answers = [tuple(Leg(*drive) for drive in route) for route in routes]
        orders = {
            old.vehicle: Order(old.vehicle, old.keep, legs)
            for old, legs in zip(self.current, answers[: len(self.current)], strict=True)
        }
        free = _free(self.out | {vehicle for vehicle, order in orders.items() if order.legs})
        for legs in filter(None, answers[len(self.current) :]):
            vehicle = next(free)
            orders[vehicle] = Order(vehicle, 0, legs)
        unchanged = set(self.current)
        return tuple(order for order in orders.values() if order not in unchanged)

    def reassigned(self, orders: Iterable[Order]) -> int:
        """How many streets these orders take from one vehicle and give to another."""
        before = _servers(self.current)
        return sum(before.get(street, new) != new for street, new in _servers(orders).items())


class Timetable:
    def __init__(self, services: Mapping[str, Service], vehicles: int | None) -> None:
        self._services = services
        self._vehicles = vehicles
        self._legs: dict[str, list[Leg]] = {}
        self.entries = 0

    def enter(self, order: Order) -> None:
        legs = self._legs.setdefault(order.vehicle, [])
        self.entries += order.keep + len(order.legs) - len(legs)
        legs[order.keep :] = order.legs

    def routes(self) -> Mapping[str, Sequence[Leg]]:
        return {vehicle: legs for vehicle, legs in self._legs.items() if legs}

    def project(self, until: float, window: Callable[[str], Window | None]) -> Projection:
        """Where things will stand once the legs that begin by `until` have been driven."""
        served: set[str] = set()
        out: set[str] = set()
        underway: list[Underway] = []
        on_the_road: list[Order] = []
        parked: list[Order] = []
        for vehicle, legs in self._legs.items():
            frozen, rest = freeze(legs, until)
            done = [leg.street for leg in frozen if leg.served]
            served.update(done)
            if frozen:
                out.add(vehicle)
            if rest:
                (on_the_road if frozen else parked).append(Order(vehicle, len(frozen), tuple(rest)))
            if frozen and rest:
                last = frozen[-1]
                load = sum(self._services[street].demand for street in done)
                underway.append(
                    Underway(Pass(last.street, last.origin), last.end, load, _passes(rest))
                )
        situation = Situation(
            streets={street: window(street) for street in self._services if street not in served},
            earliest=until,
            underway=underway,
            parked=[_passes(order.legs) for order in parked],
            spare=None if self._vehicles is None else self._vehicles - len(out) - len(parked),
        )
        return Projection(situation, on_the_road + parked, frozenset(out))


def _passes(legs: Iterable[Leg]) -> list[Pass]:
    return [Pass(leg.street, leg.origin) for leg in legs if leg.served]


def _servers(orders: Iterable[Order]) -> dict[str, str]:
    return {leg.street: order.vehicle for order in orders for leg in order.legs if leg.served}


def _free(taken: frozenset[str]) -> Iterator[str]:
    return (vehicle for vehicle in map(vehicle_id, count(1)) if vehicle not in taken)
