"""From a sequence of tasks to every street that is driven, with its times."""

from collections.abc import Sequence

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.problem import Workspace
from solver.gritting.timing.evaluate import price
from solver.jit.kernels import Array
from solver.model import REFILL, Drive, Pass
from solver.roads.network import Network


def _shifts(encoded: Encoded, work: Workspace, whole: Array, ready: float) -> list[float]:
    problem, size = encoded.problem, len(whole) - 2
    rules, tasks = problem.rules[0], problem.tasks
    if not rules["timed"]:
        return [ready] * size
    one_block = not (rules["curved"] or rules["waiting"] or rules["refills"])
    if rules["centred"] and one_block and not tasks["pinned"][whole[0]]:
        # The middle of all the best times, past ones too. The middle of those still to come
        # would move later with each re-plan, and end at the very edge.
        tasks["opens"][whole[0]] = -1e18
    price(problem, work, whole)
    tasks["opens"][whole[0]] = ready
    return [max(shift, ready) for shift in work.chain["shift"][:size].tolist()]


def timetable(
    network: Network,
    encoded: Encoded,
    work: Workspace,
    slot: int,
    route: Sequence[int],
    ends: tuple[int, int],
) -> list[Drive]:
    """The drives of one route. `ends` are the vertices where the vehicle is, and of its depot."""
    whole = encoded.whole(slot, route)
    clock = ready = float(encoded.problem.tasks["opens"][whole[0]])
    shifts = _shifts(encoded, work, whole, ready)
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
        waited_until, service = shift, encoded.way(task)
        for way in network.path(vertex, network.before(service)):
            drive(way, served=False)
        if service.street == REFILL:
            start, clock = clock, clock + float(encoded.problem.tasks["duration"][task])
            drives.append(Drive(REFILL, service.origin, service.origin, start, clock, False))
        else:
            drive(service, served=True)
        vertex = network.after(service)
    for way in network.path(vertex, ends[1]):
        drive(way, served=False)
    return drives
