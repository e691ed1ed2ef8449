"""U-turns are forbidden, except at a dead end and where a street could not be treated without."""

from collections import defaultdict, deque
from collections.abc import Collection, Mapping

from stormroute.maps.turns.graph import Edge, Links, TurnGraph, reversed_links

_Trail = tuple[Edge, "_Trail"] | None


def avoidable(graph: TurnGraph, originals: Mapping[str, str]) -> set[Edge]:
    """The U-turns that are not at a dead end. `originals` has the street that each copy is of."""
    streets = [originals.get(way.street, way.street) for way in graph.ways]
    return {
        (vertex, out)
        for vertex, exits in enumerate(graph.exits)
        if len(exits) > 1
        for out in exits
        if streets[vertex] == streets[out] and graph.ways[vertex].origin != graph.ways[out].origin
    }


def u_turns(
    graph: TurnGraph, originals: Mapping[str, str], sided: Collection[str] = ()
) -> tuple[set[Edge], set[int]]:
    """The U-turns to forbid, and the vertices from which all service is then within reach.

    The streets in `sided` are treated in each direction.
    """
    forbidden = avoidable(graph, originals)
    circuit = graph.largest(graph.without(forbidden))
    treated = defaultdict(list)
    for vertex, (street, _) in enumerate(graph.roads):
        if street.service is not None and graph.exits[vertex]:
            treated[street.id, vertex if street.id in sided else None].append(vertex)
    entries: Links = []
    for choices in treated.values():
        if not circuit.isdisjoint(choices):
            continue
        circuit, entries = circuit or {choices[0]}, entries or reversed_links(graph.exits)
        tours = [
            _path(vertex, circuit, graph.exits, forbidden, onward=True)
            + _path(vertex, circuit, entries, forbidden, onward=False)
            for vertex in choices
        ]
        tour = min(tours, key=lambda tour: len(forbidden.intersection(tour)))
        forbidden.difference_update(tour)
        circuit.update(vertex for edge in tour for vertex in edge)
    return forbidden, circuit


def _path(
    start: int, circuit: set[int], links: Links, forbidden: set[Edge], *, onward: bool
) -> list[Edge]:
    """The turns on to the circuit, or those from it, with the fewest forbidden ones."""
    queue: deque[tuple[int, _Trail]] = deque([(start, None)])
    seen = set()
    while True:
        here, trail = queue.popleft()
        if trail and here in circuit:
            break
        if here not in seen:
            seen.add(here)
            for other in links[here]:
                edge = (here, other) if onward else (other, here)
                add = queue.append if edge in forbidden else queue.appendleft
                add((other, (edge, trail)))
    path = []
    while trail:
        edge, trail = trail
        path.append(edge)
    return path
