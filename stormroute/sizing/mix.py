"""What a size of fleet means: how many trucks of each type, and the scenario that has them."""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass, field

from msgspec.structs import replace

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion
from stormroute.kinds.gritting.vehicle_types import with_only_types
from stormroute.scenario import Scenario

Counts = Mapping[str, int | None]
"""The most trucks of each type, by its id, which is "" with no types. None is no limit."""


@dataclass(frozen=True)
class Mix:
    """The types that a size is shared among, by their `weights`, and those that stay as they are.

    A larger size never has fewer of any type, so it can drive every plan of a smaller one.
    """

    weights: Mapping[str, int]
    kept: Counts = field(default_factory=dict)

    @property
    def smallest(self) -> int:
        return 0 if self.kept else 1

    def counts(self, size: int | None) -> Counts:
        """Each truck goes to the type that is furthest below its share, by Sainte-Laguë's rule."""
        if size is None:
            return {**dict.fromkeys(self.weights), **self.kept}
        counts = dict.fromkeys(self.weights, 0)
        queue = [(1 / w, place, name) for place, (name, w) in enumerate(self.weights.items()) if w]
        heapq.heapify(queue)
        for _ in range(size):
            _, place, name = queue[0]
            counts[name] += 1
            heapq.heapreplace(queue, ((2 * counts[name] + 1) / self.weights[name], place, name))
        return {**counts, **self.kept}

    def size_of(self, counts: Counts) -> int | None:
        """How many of these trucks are of the types that vary. None is no limit."""
        own = [counts.get(name, 0) for name in self.weights]
        return None if None in own else sum(filter(None, own))


def counts_of(scenario: Scenario) -> Counts:
    return {name: fleet.vehicles for name, fleet in scenario.fleet.by_type().items()}


def mix_of(scenario: Scenario, source: str, varied: str | None) -> Mix:
    """One type that is `varied`, or else all of them in the scenario's proportions."""
    own = counts_of(scenario)
    if varied is None:
        return Mix({name: count or 1 for name, count in own.items()})
    if not scenario.fleet.types:
        raise InputError(
            f"{source}: --type is {shown(varied)}, but the fleet has no types. Leave it out."
        )
    if varied not in own:
        raise InputError(
            f"{source}: --type is {shown(varied)}, but must be one of "
            f"{shown(list(own))}.{suggestion(varied, own)}"
        )
    return Mix({varied: 1}, {name: count for name, count in own.items() if name != varied})


def covers(counts: Counts, used: Mapping[str, int]) -> bool:
    return all((most := counts[name]) is None or count <= most for name, count in used.items())


def with_counts(scenario: Scenario, counts: Counts) -> Scenario:
    """The scenario with so many of each type. A type with none goes, as does each mention of it."""
    fleet = scenario.fleet
    if not fleet.types:
        return replace(scenario, fleet=replace(fleet, vehicles=counts[""]))
    types = tuple(replace(each, vehicles=counts[each.id]) for each in fleet.types)
    kept = {each.id for each in types if each.vehicles != 0}
    return with_only_types(replace(scenario, fleet=replace(fleet, types=types)), kept)
