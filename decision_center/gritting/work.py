"""The passes that a night needs, and those that have been given up."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter

from agents.messages import Leg
from solver.gritting.town import Due, Town


class Work:
    def __init__(self, town: Town) -> None:
        self._town = town
        self._streets = {street.id: street for street in town.streets if street.service}
        self.services = {each.id: each.service for each in town.streets if each.service}
        self.needs = {name: town.passes(street) for name, street in self._streets.items()}
        """All the passes of each street."""
        self.abandoned: dict[str, list[Due]] = {}
        """The passes that have been given up. No incident makes one easier to serve."""
        self.count = sum(map(len, self.needs.values()))
        """How many passes have been made or will be."""

    def abandon(self, name: str, passes: Sequence[Due] | None = None) -> None:
        """Give up some passes of a street, or else all of them."""
        passes = self.needs[name] if passes is None else passes
        self.abandoned.setdefault(name, []).extend(passes)
        self.count -= len(passes)

    def reconsider(self) -> None:
        """Take back all that was given up. A new forecast may free the salt that it needs."""
        self.count += sum(map(len, self.abandoned.values()))
        self.abandoned = {}

    def left(self, legs: Iterable[Leg]) -> Mapping[str, Sequence[Due]]:
        """The passes that remain after these legs, of each street that has any."""
        made: defaultdict[str, list[str]] = defaultdict(list)
        for leg in filter(attrgetter("served"), legs):
            made[leg.street].append(leg.origin)
        left = {}
        for name, passes in self.needs.items():
            if name not in made and name not in self.abandoned:
                left[name] = passes
            elif len(made[name]) < len(passes):
                rest = Counter(self._town.passes_left(self._streets[name], made[name]))
                left[name] = list((rest - Counter(self.abandoned.get(name, ()))).elements())
        return {name: passes for name, passes in left.items() if passes}
