"""Depots and stores, each at the nearest junction that trucks can use."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.maps import depot
from stormroute.maps.lines import Point, Road
from stormroute.maps.plane import Plane
from stormroute.maps.readers.points import read_points
from stormroute.maps.service.model import Place, RoadService


class Sites(NamedTuple):
    """The node of each depot and each store, by its name."""

    depots: dict[str, str]
    stores: dict[str, str]

    def names(self) -> dict[str, str]:
        """By node. Places at one junction share it."""
        names: dict[str, list[str]] = {}
        for name, node in (*self.depots.items(), *self.stores.items()):
            names.setdefault(node, []).append(name)
        return {node: " / ".join(dict.fromkeys(own)) for node, own in names.items()}


def with_layers_read(service: RoadService) -> RoadService:
    """With a place for each point of a layer, each with a name of its own, and with some depot."""
    depots = _listed(service.depots or [Place("depots")], "Depot", service.source)
    return replace(service, depots=depots, stores=_listed(service.stores, "Store", service.source))


def _listed(places: Sequence[Place], noun: str, source: object) -> tuple[Place, ...]:
    single = [point for place in places for point in _points(place, source)]
    named: dict[str, Place] = {}
    for number, place in enumerate(single, 1):
        name = place.name or (f"{noun} {number}" if len(single) > 1 else noun)
        if name in named:
            if place.layer is None:
                raise InputError(
                    f"{source}: two {noun.lower()}s are named {shown(name)}. Give each its own."
                )
            name = f"{name} ({number})"
        if place.at is None and (len(single) > 1 or noun == "Store"):
            raise InputError(
                f'{source}: {place.key} has no position. Add at = "LAT,LON", node or file.'
            )
        named[name] = place._replace(name=name)
    return tuple(named.values())


def _points(place: Place, source: object) -> Iterator[Place]:
    if place.layer is None:
        yield place
        return
    try:
        points = read_points(place.layer)
    except InputError as error:
        flag = " Or give the file with --depots." * (
            place.key.startswith("depots") and not place.layer.path.exists()
        )
        raise InputError(f"{source}: {place.key}: {error}{flag}") from None
    for number, (name, (lon, lat)) in enumerate(points, 1):
        key = f"{shown(name) if name else f'point {number}'} of {place.layer.path.name}, at"
        yield Place(key, name, f"{lat:.7f},{lon:.7f}", place.layer)


def sites(
    service: RoadService, roads: Sequence[Road], starts: Mapping[str, Point], plane: Plane | None
) -> Sites:
    """`starts` are the junctions to choose from. Those that all trucks can use are preferred."""
    open_to_all = {end for s, _ in roads if not s.barred for end in (s.origin, s.target)}
    starts = {node: place for node, place in starts.items() if node in open_to_all} or starts

    def node(place: Place) -> str:
        if place.at is None:
            return depot.central(roads, starts)
        return depot.chosen(place.at, starts, plane, service.source, place.key)

    depots, stores = (
        {place.name or "": node(place) for place in places}
        for places in (service.depots, service.stores)
    )
    return Sites(depots, stores)
