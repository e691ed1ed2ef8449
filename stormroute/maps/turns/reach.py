"""The part of a map that its turns leave in reach, and all the turns to forbid there."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from msgspec.structs import replace

from solver.model import Turn
from stormroute.maps.lines import LeftOut, Road, StreetMap
from stormroute.maps.turns import hairpins, lost
from stormroute.maps.turns.bans import bans_of
from stormroute.maps.turns.graph import Edge, TurnGraph
from stormroute.maps.turns.u_turns import u_turns


class Reach:
    """The streets that a truck can get to and come back from.

    Attributes:
        kept: Those streets, each once.
        copies: Second copies of some, for traffic under a restriction that runs through them.
        graph: The turns between them that the map itself allows.
    """

    def __init__(self, roads: Sequence[Road], street_map: StreetMap) -> None:
        self._map = street_map
        self.bans = bans = bans_of(street_map.restrictions, roads)
        self.graph = graph = TurnGraph([*roads, *bans.copies], bans.turns)
        core = graph.largest(graph.exits)
        graph.keep(core)
        self._names = names = {graph.ways[vertex].street for vertex in core}
        copies = [copy for copy in bans.copies if copy.street.id in names]
        # If only restricted traffic can get to a street, it is treated on that traffic's copy.
        spares = {bans.originals[copy.street.id]: copy for copy in reversed(copies)}
        heirs = {
            spare.street.id: spare._replace(street=replace(spare.street, service=street.service))
            for street, _ in roads
            if street.id not in names and (spare := spares.get(street.id))
        }
        graph.roads = [heirs.get(road.street.id, road) for road in graph.roads]
        self.kept = [*(road for road in roads if road.street.id in names), *heirs.values()]
        self.copies = [copy for copy in copies if copy.street.id not in heirs]
        self._lost = [r for r in roads if r.street.id not in names and r.street.id not in spares]

    def left_out(self) -> Iterator[LeftOut]:
        return lost.explained(self._lost, self.kept, self._map.barrier_sides)

    def open_both_ways(self) -> set[str]:
        """The streets that a truck can drive in each direction, and come back from."""
        graph = self.graph
        ways = Counter(way.street for way, out in zip(graph.ways, graph.exits, strict=True) if out)
        return {street for street, count in ways.items() if count > 1}

    def forbidden_turns(
        self, sided: Collection[str] = (), turning_places: Collection[str] = ()
    ) -> tuple[list[Turn], set[str]]:
        """All the turns to forbid, and the nodes from which all service is then within reach.

        The streets in `sided` are treated in each direction. At the nodes in `turning_places`, only
        the map itself forbids a U-turn.
        """
        graph, names = self.graph, self._names
        edges, circuit = u_turns(graph, self.bans.originals, sided)
        sharp: set[Edge] = set()
        # On a plane that is nowhere on Earth, the angles may be those of a sketch.
        if self._map.crs and (sharp := hairpins.hairpins(graph, edges)):
            self._map.assumed.append(
                f"hairpin turns forbidden, under {hairpins.SHARPEST} degrees and with a way round "
                f"within {hairpins.LONGEST_WAY_ROUND / 1000:g} km: {len(sharp):,}"
            )
        if self.copies:
            self._map.assumed.append(
                "untreated copies of streets (such as "
                f"{self.copies[0].street.id}), for restrictions through them: {len(self.copies):,}"
            )
        edges = sharp | {edge for edge in edges if graph.turn(edge)[1] not in turning_places}
        banned = {turn for turn in self.bans.turns if turn[0] in names and turn[2] in names}
        starts = {graph.ways[vertex].origin for vertex in circuit}
        return sorted(banned.union(map(graph.turn, edges))), starts
