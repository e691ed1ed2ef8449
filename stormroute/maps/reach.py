"""Turns: those that a map bans, the part of it that they leave in reach, and U-turns there."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Sequence

import networkx as nx

from solver.model import Pass, Turn
from solver.roads.graph import RoadGraph, passes
from stormroute.maps.lines import LeftOut, Restriction, Road


def banned_turns(
    roads: Sequence[Road], restrictions: Sequence[Restriction]
) -> tuple[list[set[Turn]], list[str]]:
    """The turns that each usable restriction bans, and why each other one is not usable."""
    arriving: dict[str, list[Road]] = defaultdict(list)
    leaving: dict[str, list[Road]] = defaultdict(list)
    for road in roads:
        for way in passes(road.street):
            arriving[road.street.other_end(way.origin)].append(road)
            leaving[way.origin].append(road)
    known = {road.line.id for road in roads}
    bans, unusable = [], []
    for into, node, out, only in restrictions:
        entries = [road.street for road in arriving[node] if road.line.id == into]
        exits = [road.street for road in leaving[node] if road.line.id == out]
        if into not in known or out not in known:
            unusable.append("on a way that is missing or is no public road")
        elif not entries or not exits:
            unusable.append("on ways that cannot be driven through its node")
        elif len(entries) > 1 or (len(exits) > 1 and not only):
            unusable.append("ambiguous, since a way runs on past its node")
        else:
            others = [road.street for road in leaving[node] if road.street not in exits]
            bans.append({(entries[0].id, node, each.id) for each in (others if only else exits)})
    return bans, unusable


class Reach:
    """A graph whose vertices are streets in one direction, and whose edges are turns."""

    def __init__(self, roads: Sequence[Road], banned: Collection[Turn]) -> None:
        self._roads = {road.street.id: road for road in roads}
        self._graph = graph = RoadGraph((road.street for road in roads), banned)
        every = (way for road in roads for way in passes(road.street))
        turns = nx.DiGraph((way, out) for way in every for out in graph.exits(graph.after(way)))
        core = self._largest(turns)
        turns.remove_nodes_from([way for way in turns if way not in core])
        self._turns = turns
        names = {way.street for way in core}
        self.kept = [road for road in roads if road.street.id in names]

    def left_out(self) -> Iterator[LeftOut]:
        kept = {road.street.id for road in self.kept}
        streets = [road.street for road in self._roads.values()]
        graph = nx.DiGraph((w.origin, self._graph.target(w)) for s in streets for w in passes(s))
        joined = reached = leading_back = set[str]()
        if self.kept:
            start = self.kept[0].street.origin
            joined = nx.node_connected_component(graph.to_undirected(as_view=True), start)
            reached = {start, *nx.descendants(graph, start)}
            leading_back = {start, *nx.ancestors(graph, start)}
        for street, line in self._roads.values():
            if street.id in kept:
                continue
            if street.origin not in joined:
                yield LeftOut(line, "not joined to the main network")
            elif street.origin not in reached:
                yield LeftOut(line, "one-way streets allow no way in")
            elif street.target not in leading_back:
                yield LeftOut(line, "one-way streets allow no way back")
            else:
                yield LeftOut(line, "cut off by turn restrictions")

    def u_turns(self) -> tuple[set[Turn], set[str]]:
        """The U-turns to forbid, and the nodes from which all service is then within reach."""
        turns = self._turns
        forbidden = {
            (way, onward)
            for way, onward in turns.edges
            if way.street == onward.street and way != onward and turns.out_degree(way) > 1
        }
        circuit = self._largest(nx.DiGraph(edge for edge in turns.edges if edge not in forbidden))
        for street, _ in self.kept:
            choices = [way for way in passes(street) if way in turns]
            if street.service is None or not circuit.isdisjoint(choices):
                continue
            circuit = circuit or {choices[0]}
            tours = [self._tour(way, circuit, forbidden) for way in choices]
            tour = min(tours, key=lambda tour: len(forbidden.intersection(tour)))
            forbidden.difference_update(tour)
            circuit.update(way for turn in tour for way in turn)
        return {(way.street, out.origin, out.street) for way, out in forbidden}, {
            way.origin for way in circuit
        }

    def _tour(
        self, way: Pass, circuit: set[Pass], forbidden: set[tuple[Pass, Pass]]
    ) -> list[tuple[Pass, Pass]]:
        """The turns from the circuit to `way` and back, with the fewest forbidden ones."""
        tour = []
        for onward in (True, False):
            neighbours = self._turns.succ if onward else self._turns.pred
            queue: deque[tuple[Pass, list[tuple[Pass, Pass]]]] = deque([(way, [])])
            seen = set()
            while True:
                here, path = queue.popleft()
                if path and here in circuit:
                    break
                if here not in seen:
                    seen.add(here)
                    for other in neighbours[here]:
                        turn = (here, other) if onward else (other, here)
                        add = queue.append if turn in forbidden else queue.appendleft
                        add((other, [*path, turn]))
            tour += path
        return tour

    def _largest(self, turns: nx.DiGraph) -> set[Pass]:
        """The set of ways that all lead to each other, and that has the most to treat."""

        def size(part: set[Pass]) -> tuple[int, int, Pass]:
            roads = [self._roads[name] for name in {way.street for way in part}]
            lengths = [(round(line.length), street.service) for street, line in roads]
            treated = sum(length + 1 for length, service in lengths if service is not None)
            return treated, sum(length for length, _ in lengths), min(part)

        parts = nx.strongly_connected_components(turns)
        cycles = (part for part in parts if len(part) > 1 or turns.has_edge(*part, *part))
        return max(cycles, key=size, default=set())
