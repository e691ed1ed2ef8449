"""From a sequence of tasks to every street that is driven, with its times."""

from collections.abc import Sequence

from solver.evaluate import price
from solver.posing import Posed
from solver.problem import Desk
from solver.roads.network import Network
from solver.situation import REFILL, Drive, Pass


def timetable(
    network: Network,
    posed: Posed,
    desk: Desk,
    slot: int,
    route: Sequence[int],
    ends: tuple[int, int],
) -> list[Drive]:
    """`ends` are the vertices where the vehicle is, and where it comes home."""
    whole = posed.whole(slot, route)
    price(posed.problem, desk, whole)
    clock = ready = float(posed.problem.tasks["opens"][whole[0]])
    timed = posed.problem.rules[0]["timed"]
    shifts = desk.chain["shift"][: len(route)].tolist() if timed else [ready] * len(route)
    drives: list[Drive] = []

    def drive(way: Pass, served: bool) -> None:
        nonlocal clock
        street = network.streets[way.street]
        start, clock = clock, clock + (street.service_time if served else street.time)
        drives.append(Drive(way.street, way.origin, network.target(way), start, clock, served))

    vertex, waited_until = ends[0], ready
    for task, shift in zip(route, shifts, strict=True):
        # It waits where it stands, so that a new forecast can still send it elsewhere.
        clock += shift - waited_until
        waited_until, service = shift, posed.way(task)
        for way in network.path(vertex, network.before(service)):
            drive(way, served=False)
        if service.street == REFILL:
            start, clock = clock, clock + float(posed.problem.tasks["duration"][task])
            drives.append(Drive(REFILL, service.origin, service.origin, start, clock, False))
        else:
            drive(service, served=True)
        vertex = network.after(service)
    for way in network.path(vertex, ends[1]):
        drive(way, served=False)
    return drives
