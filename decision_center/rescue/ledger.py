"""What stops cost, and which deadlines they miss."""

from collections.abc import Iterable, Mapping

import msgspec

from agents.rescue import Request, Stop
from solver.rescue.model import GRACE


class RescueCosts(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    flow_time: float

    @property
    def total(self) -> float:
        return self.flow_time


class RescueRoute(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    vehicle: str
    stops: tuple[Stop, ...]


def visit_cost(request: Request, stop: Stop) -> float:
    """The wait since the call, weighted by the priority and the people taken."""
    return (stop.arrive - request.release) * request.priority * stop.people


def costs(requests: Mapping[str, Request], stops: Iterable[Stop]) -> RescueCosts:
    return RescueCosts(sum((visit_cost(requests[s.request], s) for s in stops if s.request), 0.0))


def missed(requests: Mapping[str, Request], stops: Iterable[Stop]) -> set[str]:
    """The requests that any of these stops reaches after their deadline."""
    return {
        stop.request
        for stop in stops
        if stop.request and stop.arrive > requests[stop.request].deadline + GRACE
    }
