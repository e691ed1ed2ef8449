"""A service file as a `RoadService`."""

from pathlib import Path
from typing import Any

from stormroute.formats.documents import is_json, parse_json, parse_toml
from stormroute.formats.error_text import shown
from stormroute.formats.text import read_text
from stormroute.formats.units import LENGTH, SPEED, TIME
from stormroute.maps import gritting
from stormroute.maps.choices import Choices
from stormroute.maps.depot import lon_lat_of
from stormroute.maps.readers.points import PointFile
from stormroute.maps.service import defaults
from stormroute.maps.service.clock import CallOut
from stormroute.maps.service.model import Dislike, Dislikes, Front, Place, RoadService
from stormroute.maps.service.ranks import read_ranks
from stormroute.maps.service.table import Table
from stormroute.maps.service.trucks import read_prices, read_trucks

_KEYS = (
    *("name", "driving_side", "priorities_first", "trucks_may_wait", "map", "call_out", "storm"),
    *("depots", "stores", "refills", "trucks", "spreading", "priorities", "other_streets"),
    *("prices", "dislikes"),
)
_PLACE = ("name", "at", "node", "file", "layer", "name_column", "crs")
_MAP_TEXTS = (
    *("crs", "layer", "direction", "credit", "length_unit", "speed_unit", "width_unit"),
    *(f"{each}_column" for each in ("name", "class", "id", "length", "speed", "lanes", "width")),
    "level_column",
)
_MAP_LISTS, _MAP_SWITCHES = ("only", "skip", "treat"), ("join_crossings", "swap_axes")
_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)
_MOST_DISLIKED = Dislike(seconds=24 * 3600, metres=1e6)


def read_service(path: Path, choices: Choices) -> RoadService:
    """Of the flags, only those for the call-out and the storm bear on how the file is read."""
    text = read_text(path)
    file = Table((parse_json if is_json(text) else parse_toml)(text, path), _KEYS, path)
    clock = CallOut(file.table("call_out", ("at", "time_zone")), choices.call_out)
    flagged = choices.storm_speed is not None or choices.storm_heading is not None
    storm = _storm(file, clock) if flagged or file.get("storm") is not None else None
    ranks, treats_others = read_ranks(file, clock, stormy=storm is not None)
    prices, refills = read_prices(file), file.table("refills", ("time", "at"))
    refill_time = refills.quantity("time", TIME, "0 min", "24 h")
    where = refills.word("at", {each: each for each in ("any depot", "own depot", "none")}, "")
    if where == "none" and file.get("stores"):
        refills.must_be("at", '"any depot" or "own depot", since there are stores')
    if refill_time is None:
        refill_time = 60 * gritting.REFILL_MINUTES
    dislikes = file.table("dislikes", Dislikes._fields)
    left = file.word("driving_side", {"left": True, "right": False}, None)
    across = _dislike(dislikes, "turn_across_traffic")
    if left is None and any(across):
        file.must_be("driving_side", '"left" or "right", to tell which turns cross traffic')
    forbidden = str(dislikes.get("u_turn") or "never").strip().lower() == "never"
    return RoadService(
        source=path,
        name=file.text("name"),
        map_flags=_map_flags(file),
        start=clock.start,
        storm=storm,
        depots=tuple(map(_place, file.tables("depots", _PLACE))),
        stores=tuple(map(_place, file.tables("stores", _PLACE))),
        refill_time=None if where == "none" else refill_time,
        refill_at_own_depot=where == "own depot",
        trucks=read_trucks(file, clock, prices),
        ranks=ranks,
        treats_others=treats_others,
        in_order=file.switch("priorities_first") is not False,
        waiting=file.switch("trucks_may_wait"),
        prices=prices,
        dislikes=Dislikes(
            None if forbidden and dislikes.get("u_turn") != 0 else _dislike(dislikes, "u_turn"),
            *(_dislike(dislikes, key) for key in Dislikes._fields[1:]),
        ),
        drives_on_left=bool(left),
    )


def _map_flags(file: Table) -> dict[str, Any]:
    table = file.table("map", (*_MAP_LISTS, *_MAP_TEXTS, *_MAP_SWITCHES, "snap"))
    flags: dict[str, Any] = {key: table.text(key) for key in _MAP_TEXTS}
    flags |= {key: table.texts(key) or None for key in _MAP_LISTS}
    flags |= {key: table.switch(key) for key in _MAP_SWITCHES}
    flags["snap"] = table.quantity("snap", LENGTH, "0 m", "50 m")
    return {key: value for key, value in flags.items() if value is not None}


def _storm(file: Table, clock: CallOut) -> Front:
    table = file.table("storm", ("heading", "speed", "arrives"))
    if isinstance(table.get("heading"), str):
        heading = table.word("heading", {word: 45.0 * n for n, word in enumerate(_COMPASS)}, None)
    else:
        heading = table.number("heading", 360)
    return Front(
        gritting.HEADING if heading is None else heading % 360,
        table.quantity("speed", SPEED, "0.1 km/h", "300 km/h") or defaults.STORM_SPEED,
        clock.time(table, "arrives") or 0.0,
    )


def _place(table: Table) -> Place:
    table.only_one("at", "node", "file")
    table.only_one("name", "file")
    if (file := table.text("file")) is not None:
        path = table.source.parent / file.replace("\\", "/")
        layer = PointFile(path, table.text("layer"), table.text("name_column"), table.text("crs"))
        return Place(table.path, layer=layer)
    for key in ("layer", "name_column", "crs"):
        if (value := table.get(key)) is not None:
            table.refuse(
                f"{table.name(key)} is {shown(value)}, but is for a file of points. "
                'Name one, as in file = "depots.geojson".'
            )
    at = table.get("at")
    text = ",".join(map(str, at)) if isinstance(at, list) else str(at)
    if at is not None and lon_lat_of(text) is None:
        table.must_be("at", 'a latitude and a longitude, such as "52.205, 0.119"')
    key = "node" if at is None else "at"
    where = table.text(key) if at is None else text
    return Place(table.path if where is None else table.name(key), table.text("name"), where)


def _dislike(table: Table, key: str) -> Dislike:
    if (value := table.get(key)) is None:
        return Dislike(defaults.DISLIKES[key])
    dislike = Dislike(TIME.read(str(value)) or 0.0, LENGTH.read(str(value)) or 0.0)
    if value != 0 and TIME.read(str(value)) is None and LENGTH.read(str(value)) is None:
        never = ', or "never"' * (key == "u_turn")
        table.must_be(key, f'what you would drive to avoid one, such as "30 s" or "200 m"{never}')
    if any(size > most for size, most in zip(dislike, _MOST_DISLIKED, strict=True)):
        table.must_be(key, "at most 24 h or 1000 km")
    return dislike
