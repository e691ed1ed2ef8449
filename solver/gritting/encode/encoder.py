"""From a town and a situation to the arrays that the methods work on."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.fleet import refill_tasks, shape_of, slot_kinds, vehicle_tasks
from solver.gritting.encode.hedging import hedge_tasks
from solver.gritting.encode.problem import RULES, TASK, Problem, mixed, of_type
from solver.gritting.encode.services import Services
from solver.gritting.situation import Situation
from solver.gritting.town import Town
from solver.jit.kernels import Array
from solver.model import ROUNDING, Fleet, InfeasibleError
from solver.roads.driving import driving_of
from solver.roads.landmarks import Landmarks
from solver.roads.links import Links, stack
from solver.roads.network import Network


class Encoder:
    """Holds a town's cheapest paths, which types that drive alike share."""

    def __init__(self, town: Town) -> None:
        self._town, self._fleets = town, town.fleet.by_type()
        fleets, drivings = self._fleets.values(), driving_of(town.fleet, town.streets).values()
        self._refills = [*dict.fromkeys(node for each in fleets for node in _refills(each))]
        ends = (node for each in fleets if each.ends != "anywhere" for node in each.ends or ())
        self._stops = [*dict.fromkeys([*(each.depot for each in fleets), *self._refills, *ends])]
        roads = (town.streets, town.turns, town.fleet.direct, town.turn_costs)
        shared = {each: Network(*roads, each, self._stops) for each in dict.fromkeys(drivings)}
        self._networks = [shared[driving] for driving in drivings]
        unreachable = max(network.unreachable for network in self._networks)
        for network in self._networks:
            network.unreachable = unreachable
        self._tables: dict[Network, Links] = {}

    def fill_tables(self, check_cancel: Callable[[], None]) -> None:
        for network, fleet in zip(self._networks, self._fleets.values(), strict=True):
            if network not in self._tables:
                goals = [network.home(fleet), *[network.nowhere] * (len(self._fleets) > 1)]
                count = len(set(self._networks))
                self._tables[network] = Links(network, self._stops, check_cancel, goals, count)

    def encode(self, situation: Situation, *, tables: bool, landmarks: bool) -> Encoded:
        """Number the passes, vehicles and refills of a situation, and size the plans for it."""
        first, type_ids = self._services[0], list(self._fleets)
        chosen = first.choose(situation)
        ways = [first.ways[2 * number + side] for number in chosen for side in (0, 1)]
        tasks = self._tasks(chosen, situation)
        curves, floors = first.curves, 0.0
        if situation.spreads:
            curves, floors = hedge_tasks(tasks, first.spreads(chosen, situation), curves)
        ends = [np.array([own["row"], own["column"]], np.int64) for own in tasks]
        rules = self._rules(tasks, curves, len(ways))
        rules["hedged"] = len(curves) > len(first.curves) and first.convex
        cost, time = self._index(tasks, rules, chosen) if tables else [np.zeros((0, 0))] * 2
        problems = [Problem(cost, time, own, curves, rules[[k]]) for k, own in enumerate(tasks)]
        problem = mixed(problems) if len(problems) > 1 else problems[0]

        planned = [*(vehicle.services for vehicle in situation.underway), *situation.parked]
        demands = tasks[0]["demand"][: len(ways) : 2]
        shape, spares = shape_of(demands, self._fleets, situation, list(map(len, planned)))
        lowest = min(fleet.cost_factor for fleet in self._fleets.values())
        base_cost = lowest * math.fsum(first.service_costs[chosen]) + floors
        dues, kinds = [first.passes[n][1] for n in chosen], slot_kinds(type_ids, situation, spares)
        views = [
            Encoded(
                *(of_type(problem, kind), shape, (), ways, base_cost, self._refills, ends[kind]),
                *(self._landmarks[kind] if landmarks else None, network, dues, kinds, type_ids),
            )
            for kind, network in enumerate(self._networks)
        ]
        encoded = replace(views[0], problem=problem, by_type=views if views[1:] else ())
        return replace(encoded, current=encoded.number(planned))

    @cached_property
    def _services(self) -> list[Services]:
        types = zip(self._networks, self._fleets.values(), strict=True)
        return [Services(network, fleet, self._town) for network, fleet in types]

    @cached_property
    def _landmarks(self) -> list[Landmarks]:
        return [
            Landmarks(network, [fleet.depot, *_refills(fleet)], network.home(fleet))
            for network, fleet in zip(self._networks, self._fleets.values(), strict=True)
        ]

    def _tasks(self, chosen: list[int], situation: Situation) -> list[Array]:
        """Each type's, with vertices for their ends."""
        streets = [services.tasks(chosen, situation) for services in self._services]
        able = [own["allowed"][::2] | own["allowed"][1::2] for own in streets]
        if not (servable := np.any(able, axis=0)).all():
            causes = [each.obstacle(chosen[int(np.argmin(servable))]) for each in self._services]
            named = zip(self._fleets, causes, strict=True)
            said = (f"For type {name!r}, {why}" if name else why for name, why in named)
            raise InfeasibleError(" ".join(said))
        every = []
        for own, network, (name, fleet) in zip(
            streets, self._networks, self._fleets.items(), strict=True
        ):
            if len(streets) > 1:
                own["column"][~own["allowed"]] = network.nowhere
            vehicles = vehicle_tasks(network, name, fleet, situation)
            refills = refill_tasks(network, fleet, self._refills)
            every.append(np.concatenate([own, vehicles, refills], dtype=TASK))
        return every

    def _index(
        self, tasks: Sequence[Array], rules: Array, chosen: list[int]
    ) -> tuple[Array, Array]:
        """Turn the tasks' vertices into rows and columns of the tables that are returned."""
        tables = self._tables
        for network, links in tables.items():
            sharing = [own for own, n in zip(tasks, self._networks, strict=True) if n is network]
            rows = links.lend_rows([vertex for own in sharing for vertex in own["row"].tolist()])
            for own, lent in zip(sharing, np.reshape(rows, (len(sharing), -1)), strict=True):
                own["row"] = lent
        offsets = dict(
            zip(tables, np.cumsum([0, *(len(t.cost) for t in tables.values())]), strict=False)
        )
        for own, services in zip(tasks, self._services, strict=True):
            network, vertices = services.network, own["column"].tolist()
            for task in range(2 * len(chosen) if network.driving.surcharge else 0):
                if vertices[task] != network.nowhere:
                    way = services.ways[2 * chosen[task >> 1] + (task & 1)]
                    vertices[task] = network.surcharged(way)
            own["row"] = own["row"] + offsets[network]
            own["column"] = [tables[network].columns[vertex] for vertex in vertices]
        if len(tasks) == 1 and (network := self._networks[0]).symmetric:
            free = all(due.origin is None for _, due in self._services[0].passes)
            rules["symmetric"] = free and tasks[0]["row"].max() < len(tables[network].columns)
        return stack(list(tables.values()))

    def _rules(self, tasks: Sequence[Array], curves: Array, depot: int) -> Array:
        """Each type's limits, with penalties so high that no plan gains by breaking one."""
        table, streets = np.zeros(len(tasks), RULES), tasks[0][:depot]
        fleets = list(self._fleets.values())
        curved, refills = bool((streets["curve_to"] > 0).any()), bool(self._refills)
        penalty = max(
            _penalty(*each, curves, depot) for each in zip(self._services, tasks, strict=True)
        )
        limited = any(each.deadline is not None or each.shift is not None for each in fleets)
        table["depot"], table["first_refill"] = depot, len(tasks[0]) - 2 * len(self._refills)
        table["unreachable"] = self._networks[0].unreachable
        table["min_gain"] = 1e-7 * min(services.mean_cost for services in self._services)
        table["penalty"] = table["overload_base"] = penalty
        table["timed"] = curved or refills or limited or (streets["early"] + streets["late"]).any()
        table["curved"], table["refills"] = curved, refills
        for rules, fleet in zip(table, fleets, strict=True):
            rules["capacity"] = math.inf if refills else fleet.capacity
            rules["trip_capacity"], rules["fixed_cost"] = fleet.capacity, fleet.fixed_cost
            rules["shift"] = math.inf if fleet.shift is None else fleet.shift
            rules["overload_price"] = 1e3 * penalty / max(fleet.capacity, ROUNDING)
            hours = fleet.due_home(0.0) or (1.0 if limited else 0.0)
            rules["overrun_price"] = 1e3 * penalty / max(hours, ROUNDING)
            rules["waiting"] = fleet.waiting
        return table


def _refills(fleet: Fleet) -> Sequence[str]:
    return fleet.refill.nodes if fleet.refill else ()


def _penalty(services: Services, tasks: Array, curves: Array, depot: int) -> float:
    """More than any plan of one type costs."""
    streets = tasks[:depot]
    total_time = services.total_time + math.fsum(tasks["duration"])
    horizon = total_time + float(np.abs(tasks["opens"]).max())
    if (streets["curve_to"] > 0).any():
        horizon += float(np.abs(curves["time"]).max())
    slopes = math.fsum(streets["early"] + streets["late"]) + services.curve_slopes
    timing = slopes * horizon + services.curve_heights
    return 4 * (1 + services.fleet.fixed_cost + services.total_cost + timing)
