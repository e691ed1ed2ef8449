"""The streets that a cell names: by id, by the map's own id, or by name."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from solver.model import Pass, Street
from solver.roads.graph import Place, RoadGraph
from stormroute.formats.error_text import suggestion
from stormroute.maps.columns.headers import squashed
from stormroute.scenario import Scenario
from stormroute.scoring.model import Chain

Find = Callable[[str], Sequence[Street]]

_MOST_GUESSES = 20  # Each goes through every name, and a wrong file has thousands of unknown ones.
_LIKENESS = 0.85  # Names that share only "Avenue" are less alike.
_SHORT = {
    **{"st": "street", "rd": "road", "ave": "avenue", "av": "avenue", "ln": "lane"},
    **{"dr": "drive", "blvd": "boulevard", "hwy": "highway", "pl": "place", "ct": "court"},
    **{"cres": "crescent", "sq": "square", "pkwy": "parkway", "ter": "terrace"},
}


class Gazetteer:
    def __init__(self, scenario: Scenario) -> None:
        self.streets = {street.id: street for street in scenario.streets}
        self._node_names = {squashed(node.name): node.id for node in scenario.nodes if node.name}
        self._guesses: dict[str, str] = {}
        self._indexes = [defaultdict[str, list[Street]](list) for _ in range(3)]
        for street in scenario.streets:
            keys = (street.id, street.source_id, street.name and _name(street.name))
            for index, key in zip(self._indexes, keys, strict=True):
                if key:
                    index[key].append(street)

    @cached_property
    def roads(self) -> RoadGraph:
        return RoadGraph.either_way(self.streets.values())

    @cached_property
    def nodes(self) -> set[str]:
        return {end for s in self.streets.values() for end in (s.origin, s.target)}

    def finder(self, cells: Iterable[str]) -> Find:
        """The look-up for a column. A value that is both kinds of id is the kind that most are."""
        ids, sources, names = self._indexes
        values = set(map(_whole, cells))
        by_source = len(values & sources.keys()) > len(values & ids.keys())
        indexes = (sources, ids) if by_source else (ids, sources)

        def find(cell: str) -> Sequence[Street]:
            found = (index.get(key) for key in (cell, _whole(cell)) for index in indexes)
            return next(filter(None, found), []) or names.get(_name(cell), [])

        return find

    def guess(self, cell: str) -> str:
        """A question that offers the name which an unknown one misspells, or nothing."""
        if cell not in self._guesses and len(self._guesses) < _MOST_GUESSES:
            names = {street.name for street in self.streets.values() if street.name}
            self._guesses[cell] = suggestion(cell, names, _LIKENESS)
        return self._guesses.get(cell, "")

    def node(self, cell: str) -> str | None:
        spellings = (cell, _whole(cell), self._node_names.get(squashed(cell)))
        return next((node for node in spellings if node in self.nodes), None)

    def junctions(self, cell: str, pieces: Sequence[Street]) -> set[str]:
        """The junctions of some streets that a cell names: itself, or by a road that crosses."""
        own = {end for street in pieces for end in (street.origin, street.target)}
        if (node := self.node(cell)) in own:
            return {str(node)}
        crossing = (s for s in self._indexes[2].get(_name(cell), ()) if s not in pieces)
        return own & {end for street in crossing for end in (street.origin, street.target)}

    def reverse(self, chain: Chain) -> Chain:
        return tuple(Pass(way.street, self.roads.target(way)) for way in reversed(chain))

    def nearest_first(self, chains: list[Chain], start: str | None) -> list[Chain]:
        """Some chains in the order in which a truck at `start` would come to them."""
        left, ordered = list(chains), []
        while len(left) > 1:
            ends = {c[0].origin: (c, self.roads.target(c[-1])) for c in left}
            ends |= {self.roads.target(c[-1]): (c, c[0].origin) for c in left}
            start = start or left[0][0].origin
            path = self.roads.path_to_any(Place(start), ends.__contains__)
            reached = self.roads.target(path[-1]) if path else start
            chain, start = ends.get(reached) or ends[left[0][0].origin]
            ordered.append(chain)
            left.remove(chain)
        return ordered + left


def chains_of(pieces: Sequence[Street]) -> list[Chain]:
    """Streets joined end to end as far as they go, each chain as its first piece is drawn."""
    left, chains = {street.id: street for street in pieces}, []
    meeting = defaultdict(list)
    for street in pieces:
        meeting[street.origin].append(street)
        meeting[street.target].append(street)
    balance = Counter(s.origin for s in pieces) - Counter(s.target for s in pieces)
    for first in sorted(pieces, key=lambda street: not balance[street.origin]):
        if left.pop(first.id, None) is None:
            continue
        chain = [Pass(first.id, first.origin)]
        for node, onward in ((first.target, True), (first.origin, False)):
            while fits := [
                street
                for street in meeting[node]
                if street.id in left
                and (street.two_way or node == (street.origin if onward else street.target))
            ]:
                street = left.pop(fits[0].id)
                far = street.other_end(node)
                chain.insert(len(chain) * onward, Pass(street.id, node if onward else far))
                node = far
        chains.append(tuple(chain))
    return chains


def _whole(cell: str) -> str:
    """An id that a spreadsheet has taken for a number."""
    return re.sub(r"^(-?\d+)[.,]0+$", r"\1", cell)


def _name(text: str) -> str:
    return "".join(_SHORT.get(word, word) for word in map(squashed, text.split())) or text
