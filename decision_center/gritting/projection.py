"""The fleet at the end of a frozen window, and how a plan from there becomes orders."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from agents.addresses import vehicle_id
from agents.messages import Leg, Order
from solver.gritting.recovery.recovery import Trouble
from solver.gritting.situation import Situation
from solver.model import Drive


@dataclass(frozen=True)
class Projection:
    situation: Situation
    current: Sequence[Order]
    """The open part of each route as it stands: vehicles under way, then parked ones."""
    orphaned: Sequence[Order]
    """What the vehicles that have broken down were still to do."""
    taken: frozenset[str]
    """The vehicles that have left the depot, or will have, or have broken down."""
    reloads: Mapping[str, Leg]
    """The refill with which a vehicle that has come home would begin again."""
    trouble: Trouble | None
    """None until something has gone wrong."""
    usual_type: str = ""
    """That of a new route whose type a planner does not name."""
    stood_down: Sequence[Order] = ()
    """The routes of parked vehicles that the planner is not offered, and that stay at home."""

    @property
    def has_work(self) -> bool:
        """Whether there are streets to plan for, or services to call off."""
        planned = (leg.served for order in self.current for leg in order.legs)
        return bool(self.situation.streets) or any(planned)

    def orders(
        self, routes: Sequence[Sequence[Drive]], types: Sequence[str] = ()
    ) -> tuple[Order, ...]:
        """The orders for the vehicles whose legs change. `types` has the type of each route."""
        answers = [tuple(Leg(*drive) for drive in route) for route in routes]
        known = len(self.current)
        orders = {old.vehicle: Order(old.vehicle, 0, ()) for old in self.stood_down}
        for old, legs in zip(self.current, answers[:known], strict=True):
            reload = (self.reloads[old.vehicle],) if legs and old.vehicle in self.reloads else ()
            orders[old.vehicle] = Order(old.vehicle, old.keep, reload + legs)
        busy = {*self.taken, *(vehicle for vehicle, order in orders.items() if order.legs)}
        typed = zip(answers, types or [self.usual_type] * len(answers), strict=True)
        for legs, type_id in list(typed)[known:]:
            if legs:
                names = (vehicle_id(number, type_id) for number in count(1))
                busy.add(vehicle := next(name for name in names if name not in busy))
                orders[vehicle] = Order(vehicle, 0, legs)
        unchanged = set(self.current)
        return tuple(order for order in orders.values() if order not in unchanged)

    def reassigned(self, orders: Iterable[Order]) -> int:
        """How many passes these orders take from one vehicle and give to another."""
        before = _assignment([*self.orphaned, *self.current, *self.stood_down])
        assigned = Counter(street for street, _ in before.elements())
        gained = Counter(street for street, _ in (_assignment(orders) - before).elements())
        return (gained & assigned).total()


def _assignment(orders: Iterable[Order]) -> Counter[tuple[str, str]]:
    """How many passes of each street each vehicle has."""
    return Counter((x.street, order.vehicle) for order in orders for x in order.legs if x.served)
