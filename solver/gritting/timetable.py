"""From routes of tasks to every street that is driven, with its times."""

from collections.abc import Iterator, Sequence

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.encode.problem import Problem, Workspace, new_workspace
from solver.gritting.timing.evaluate import price
from solver.jit.kernels import Array
from solver.model import REFILL, Drive, Pass
from solver.roads.network import Network


def keeps_rules(encoded: Encoded, routes: Routes) -> bool:
    problem, work, wholes = _priceable(
        encoded, [encoded.whole(*each) for each in enumerate(routes)]
    )
    return all(price(problem, work, whole)[1] for whole in wholes)


def timetable(network: Network, encoded: Encoded, routes: Routes) -> list[list[Drive]]:
    """The drives of each vehicle that has a route now, even if it loses it, then of new ones."""
    known = len(encoded.current)
    every = enumerate([*routes, *[()] * (known - len(routes))])
    wholes = [encoded.whole(slot, route) for slot, route in every if route or slot < known]
    problem, work, renumbered = _priceable(encoded, wholes)
    ends = encoded.ends.tolist()
    return [
        list(_drives(network, encoded, ends, whole.tolist(), _shifts(problem, work, priced)))
        for whole, priced in zip(wholes, renumbered, strict=True)
    ]


def _priceable(encoded: Encoded, wholes: list[Array]) -> tuple[Problem, Workspace, Sequence[Array]]:
    problem, renumbered = encoded.along(wholes)
    return problem, new_workspace(problem, max(map(len, wholes), default=2)), renumbered


def _shifts(problem: Problem, work: Workspace, whole: Array) -> list[float]:
    """For each service, its start less the time that it takes to get there without waiting."""
    rules, tasks, size = problem.rules[0], problem.tasks, len(whole) - 2
    ready = float(tasks["opens"][whole[0]])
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


def _drives(
    network: Network, encoded: Encoded, ends: list[list[int]], whole: list[int], shifts: list[float]
) -> Iterator[Drive]:
    tasks, (after, before) = encoded.problem.tasks, ends
    on_demand = None if encoded.problem.cost.size else encoded.landmarks
    path = (on_demand or network).path
    clock = waited_until = float(tasks["opens"][whole[0]])

    def drive(way: Pass, served: bool = False) -> Drive:
        nonlocal clock
        street = network.streets[way.street]
        start, clock = clock, clock + (street.service_time if served else street.time)
        return Drive(way.street, way.origin, street.other_end(way.origin), start, clock, served)

    for last, task, shift in zip(whole, whole[1:], shifts, strict=False):
        # It waits where it stands, so that a new forecast can still send it elsewhere.
        clock += shift - waited_until
        waited_until, service = shift, encoded.way(task)
        yield from map(drive, path(after[last], before[task]))
        if service.street == REFILL:
            start, clock = clock, clock + float(tasks["duration"][task])
            yield Drive(REFILL, service.origin, service.origin, start, clock, False)
        else:
            yield drive(service, served=True)
    yield from map(drive, path(after[whole[-2]], before[whole[-1]]))
