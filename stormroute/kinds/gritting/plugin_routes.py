"""From a plug-in's routes to tasks, with a sentence for whatever is wrong with them."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from solver.gritting.encode.encoding import Encoded
from solver.gritting.timing.evaluate import price
from solver.model import ROUNDING, Pass
from stormroute.kinds.gritting.plugin_catalogue import Catalogue
from stormroute.kinds.gritting.plugin_terms import JobPass
from stormroute.kinds.plugin_calls import BadPlanError


class Numbered(NamedTuple):
    """A route as tasks, with its number in the plug-in's plan, and the number of its type."""

    number: int
    kind: int
    tasks: list[int]


class RouteChecker:
    def __init__(self, encoded: Encoded, catalogue: Catalogue) -> None:
        self.encoded, self._catalogue, self._workspace = encoded, catalogue, encoded.workspace()
        self._known = len(encoded.current)

    def kind(self, named: Any, number: int | None, where: str) -> int:
        """The type that is named, which for a vehicle's own route is that vehicle's."""
        ids = self.encoded.type_ids
        if number is not None and number < self._known:
            own = self.encoded.kinds[number]
            if named is None or named == ids[own]:
                return own
            raise BadPlanError(
                f"{where} is for the type {named!r:.60}, but vehicles[{number}] is a {ids[own]!r}"
            )
        if named is None and len(ids) == 1:
            return 0
        if named in ids:
            return ids.index(named)
        said = (
            "does not say which type drives it" if named is None else f"has the type {named!r:.60}"
        )
        raise BadPlanError(f"{where} {said}. Give type= one of: {', '.join(map(repr, ids))}")

    def task(self, way: Any, where: str, taken: Iterable[int] = ()) -> int:
        """A plain `Pass` of a street that has several means the first whose task is not taken."""
        try:
            return self._catalogue.numbers[way]
        except (KeyError, TypeError):
            if not isinstance(way, Pass):
                raise BadPlanError(
                    f"{where} has the {type(way).__name__} {way!r:.30} in place of a Pass. A route "
                    "is a list of them, each from a job's ways, and a plan is a list of routes"
                ) from None
        if not (all(isinstance(part, str) for part in way) and (tasks := self._alike.get(way))):
            why = "which is neither one of a job's ways nor a refill"
            raise BadPlanError(f"{where} has {way!r:.80}, {why}")
        made = {task >> 1 for task in taken}
        return next((task for task in tasks if task >> 1 not in made), tasks[0])

    def numbered(self, routes: Sequence[Sequence[Any]], first: int = 0) -> list[list[int]]:
        """Routes as tasks, with room made for them: the kernels do not check their bounds."""
        encoded, numbers = self.encoded, self._catalogue.numbers
        try:
            tasks = [[numbers[way] for way in route] for route in routes]
        except (KeyError, TypeError):
            tasks = self._matched(routes, first)
        served = [street for route in tasks for street in encoded.served(route)]
        if len(set(served)) < len(served):
            raise BadPlanError(
                f"{self._named(Counter(served).most_common(1)[0][0])} is served more than once"
            )
        if (width := max(map(len, tasks), default=0) + 2) > encoded.shape.width:
            shape = encoded.shape._replace(width=2 * width)
            views = [replace(view, shape=shape) for view in encoded.by_type]
            self.encoded = replace(encoded, shape=shape, by_type=views)
            self._workspace = self.encoded.workspace()
        return tasks

    def price(self, route: Numbered) -> float:
        whole = self.encoded.whole(route.number, route.tasks)
        value, feasible = price(self.encoded.views[route.kind].problem, self._workspace, whole)
        return value if feasible else math.inf

    def plan(self, routes: Sequence[Sequence[Any]]) -> list[Numbered]:
        """With a route for each vehicle, and no empty one after those."""
        routes = [*routes, *[()] * (self._known - len(routes))]
        return [
            Numbered(
                number, self.kind(getattr(own, "type", None), number, f"route {number}"), tasks
            )
            for number, (own, tasks) in enumerate(zip(routes, self.numbered(routes), strict=True))
            if tasks or number < self._known
        ]

    def by_slot(self, plan: Sequence[Numbered]) -> list[list[int]]:
        """Each new route takes the first free slot of its type."""
        kinds, ids = self.encoded.kinds, self.encoded.type_ids
        placed = {route.number: route.tasks for route in plan[: self._known]}
        for kind, name in enumerate(ids):
            free = [slot for slot in range(self._known, len(kinds)) if kinds[slot] == kind]
            new = [route.tasks for route in plan[self._known :] if route.kind == kind]
            if (excess := len(new) - len(free)) > 0:
                most, which = kinds.count(kind), f" of the type {name!r}" if name else ""
                raise BadPlanError(
                    f"it has {most + excess} routes{which}, but there are vehicles for {most}"
                )
            placed |= zip(free, new, strict=False)
        return [placed.get(slot, []) for slot in range(max(placed, default=-1) + 1)]

    def checked(self, routes: Sequence[Sequence[Any]]) -> list[list[int]]:
        """A whole plan that keeps every rule, by slot."""
        plan = self.plan(routes)
        tasks = self.by_slot(plan)
        if missing := self.encoded.missing(tasks):
            more = f" and {len(missing) - 1} more" if missing[1:] else ""
            raise BadPlanError(f"it leaves out {self._named(missing[0])}{more}")
        for route in plan:
            if self.price(route) == math.inf:
                raise BadPlanError(f"route {route.number} {self._broken_rule(route)}")
        return tasks

    @cached_property
    def _alike(self) -> dict[Pass, list[int]]:
        alike: dict[Pass, list[int]] = {}
        for way, task in self._catalogue.numbers.items():
            if isinstance(way, JobPass):
                alike.setdefault(Pass(*way), []).append(task)
        return alike

    def _matched(self, routes: Sequence[Sequence[Any]], first: int) -> list[list[int]]:
        """The ways that name their jobs have them, and plain ones share out the rest."""
        taken: dict[str, list[int]] = {}
        for number, route in enumerate(routes, first):
            for way in route:
                if isinstance(way, JobPass):
                    taken.setdefault(way.street, []).append(self.task(way, f"route {number}"))
        tasks: list[list[int]] = [[] for _ in routes]
        for number, route in enumerate(routes, first):
            for way in route:
                street = self.encoded.way(self.task(way, f"route {number}")).street
                task = self.task(way, f"route {number}", made := taken.setdefault(street, []))
                made.append(task)
                tasks[number - first].append(task)
        return tasks

    def _named(self, number: int) -> str:
        name, street = self._catalogue.ids[number], self.encoded.ways[2 * number].street
        return f'street "{street}"' if name == street else f'pass "{name}"'

    def _broken_rule(self, route: Numbered) -> str:
        view, way = self.encoded.views[route.kind], self._catalogue.way
        own = self._catalogue.types[view.type_ids[route.kind]]
        stops = view.whole(route.number, route.tasks).tolist()
        tasks, depot = view.problem.tasks, stops[-1]
        loads = [served := float(tasks["demand"][stops[0]])]
        for task in route.tasks:
            loads[-1] += float(tasks["demand"][task])
            loads += [0.0] * (task > depot)
        if max(loads) > own.capacity + ROUNDING:
            needs = f"needs {max(loads):g} on one trip, but a vehicle holds {own.capacity:g}"
            if served and max(loads) == loads[0]:
                return f"{needs}. That includes vehicles[{route.number}].load, which is {served:g}"
            return needs
        for task in route.tasks:
            if not tasks["allowed"][task]:
                return f"has {way(task)}, which is not open to the type {own.id!r}"
        links = [(tasks["row"][one], tasks["column"][other]) for one, other in pairwise(stops)]
        for link, task in zip(links, stops[1:], strict=True):
            if view.problem.cost[link] >= view.problem.rules[0]["unreachable"]:
                home = "the depot" if own.ends == (own.depot,) else "its ends"
                return f"has no road to {home if task == depot else way(task)} from the stop before"
        duration = sum(view.problem.time[link] for link in links) + tasks["duration"][stops].sum()
        if own.shift is not None and stops[0] == depot and duration > own.shift + ROUNDING:
            return f"takes {duration:g}, but the shift is {own.shift:g}"
        if (due := float(tasks["closes"][stops[0]])) != own.deadline and own.shift is not None:
            return f"cannot be home by the end of its shift, {due:g}"
        return f"cannot be home by the deadline, {own.deadline}"
