"""Positions for the nodes of an edge list that gives none, or not all."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from solver.model import Fleet, Street
from stormroute.errors import InputError
from stormroute.formats.coordinates import laid_out
from stormroute.formats.error_text import shown, warn
from stormroute.geometry import length_of
from stormroute.maps.lines import Line, Point
from stormroute.maps.plane import project
from stormroute.scenario import Scenario

Edge = tuple[str, str, float]


def completed(
    places: dict[str, Point], edges: Sequence[Edge], source: object, assumed: list[str]
) -> dict[str, Point]:
    import networkx as nx  # It is slow to load, and only edge lists need it.

    graph = nx.Graph((a, b) for a, b, _ in edges)
    if not places:
        assumed.append("positions: laid out from the lengths, so north is arbitrary (--nodes)")
        main = max(nx.connected_components(graph), key=len)
        return dict.fromkeys(graph, (0.0, 0.0)) | _laid_out(main, edges)
    missing = [node for node in graph if node not in places]
    if len(missing) > len(graph) / 2:
        raise InputError(
            f"{source}: {len(missing):,} of the {len(graph):,} nodes on streets have no position, "
            f"such as {shown(missing[0])}. Check that the two lists use the same ids."
        )
    if missing:
        warn(source, f"nodes with no position were put among their neighbours: {shown(missing)}.")
    places = dict(places)
    for layer in nx.bfs_layers(graph, [node for node in graph if node in places]):
        for node in layer:
            if node not in places:
                xs, ys = zip(*(places[n] for n in graph[node] if n in places), strict=True)
                places[node] = fmean(xs), fmean(ys)
    return dict.fromkeys(graph, next(iter(places.values()))) | places


def metres(lines: Sequence[Line], crs: str, source: object) -> list[float]:
    copies = [replace(line) for line in lines]
    project(copies, crs, source)
    return [length_of(line.points) for line in copies]


def _laid_out(main: set[str], edges: Sequence[Edge]) -> dict[str, Point]:
    streets = tuple(
        Street(str(index), a, b, length, two_way=True)
        for index, (a, b, length) in enumerate(edges)
        if a in main
    )
    nodes = laid_out(Scenario(streets=streets, fleet=Fleet(streets[0].origin, 1)))
    return {node.id: (node.x or 0.0, node.y or 0.0) for node in nodes}
