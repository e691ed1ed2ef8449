"""The flags of `import` beside a service file. A flag beats the file, and the summary says so."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from stormroute.formats.error_text import warn
from stormroute.maps import gritting
from stormroute.maps.choices import Choices
from stormroute.maps.readers.points import PointFile
from stormroute.maps.rules.truck import Truck
from stormroute.maps.service.model import Place, RoadService
from stormroute.maps.spreading import Spread

_BEATS = {
    "call_out": "call_out.at",
    "depot": "depots",
    "depots": "depots",
    "refill": "stores",
    "refill_minutes": "refills.time",
    "vehicles": "trucks.count",
    "capacity": "trucks.load",
    "salt": "every rate",
    "spread_width": "every width of spreading",
    "storm_heading": "storm.heading",
    "storm_speed": "storm.speed",
    "treat": "other_streets.treat",
    **{f"truck_{size}": f"trucks.{size}" for size in Truck._fields},
}


def with_flags(service: RoadService, choices: Choices) -> tuple[RoadService, Choices]:
    """The service as the flags change it, and the choices by which to read its map."""
    if choices.seed:
        warn(service.source, "--seed has no effect, since a service's storm comes as forecast.")
    own = {key: value for key, value in service.map_flags.items() if not _given(choices, key)}
    service = replace(service, notes=tuple(_notes(service, choices)))
    for step in (_places, _trucks, _streets, _storm):
        service = step(service, choices)
    return service, replace(choices, **own)


def _given(choices: Choices, key: str) -> bool:
    value = getattr(choices, key)
    return not (value is None or value is False or value in ((), []))


def _notes(service: RoadService, choices: Choices) -> Iterator[str]:
    for key, beaten in (_BEATS | {key: f"map.{key}" for key in service.map_flags}).items():
        if _given(choices, key):
            yield f"--{key.replace('_', '-')} is used in place of {beaten}"


def _places(service: RoadService, choices: Choices) -> RoadService:
    if choices.depot is not None:
        trucks = tuple(
            replace(kind, depots=(), count=sum(kind.count.values()))
            if isinstance(kind.count, dict)
            else replace(kind, depots=())
            for kind in service.trucks
        )
        service = replace(service, depots=(Place("--depot", at=choices.depot),), trucks=trucks)
    if path := choices.depots:
        layer = next((each.layer for each in service.depots if each.layer), PointFile(path))
        service = replace(service, depots=(Place("--depots", layer=layer._replace(path=path)),))
    if choices.refill:
        service = replace(service, stores=tuple(Place("--refill", at=at) for at in choices.refill))
    if choices.refill_minutes is not None:
        return replace(service, refill_time=60 * choices.refill_minutes)
    if choices.refill and service.refill_time is None:
        return replace(service, refill_time=60 * gritting.REFILL_MINUTES)
    return service


def _trucks(service: RoadService, choices: Choices) -> RoadService:
    """--vehicles is shared out later, once the depots are known."""
    sizes = {key: size for key in Truck._fields if (size := getattr(choices, f"truck_{key}"))}
    trucks = (
        replace(kind, load=choices.capacity or kind.load, size=kind.size._replace(**sizes))
        for kind in service.trucks
    )
    return replace(service, trucks=tuple(trucks))


def _streets(service: RoadService, choices: Choices) -> RoadService:
    changes: dict[str, Any] = {"rate": choices.salt} if choices.salt else {}
    if choices.spread_width is not None:
        changes["width"] = Spread(choices.spread_width).fixed_width
    ranks = (rank._replace(spreading=rank.spreading._replace(**changes)) for rank in service.ranks)
    return replace(
        service, ranks=tuple(ranks), treats_others=service.treats_others or bool(choices.treat)
    )


def _storm(service: RoadService, choices: Choices) -> RoadService:
    if (storm := service.storm) is None:
        return service
    heading = storm.heading if choices.storm_heading is None else choices.storm_heading % 360
    speed = choices.storm_speed or storm.speed
    return replace(service, storm=storm._replace(heading=heading, speed=speed))
