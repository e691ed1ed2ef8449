"""Whether a truck may enter a line or pass a node, and in which direction."""

from stormroute.maps.lines import Tags
from stormroute.maps.rules.keys import with_osm_keys

VEHICLE_KINDS = ("hgv", "motorcar", "motor_vehicle", "vehicle")
"""Those that a truck belongs to, the most specific first."""

_CLOSED = {
    "no",
    "private",
    "agricultural",
    "forestry",
    "military",
    "emergency",
    "permit",
    "psv",
    "bus",
    "customers",
}
_SIDES = ("forward", "backward")
_SIDED = frozenset(f"{kind}:{side}" for kind in (*VEHICLE_KINDS, "access") for side in _SIDES)
_ONE_WAY_KEYS = tuple(f"oneway:{kind}" for kind in VEHICLE_KINDS)
_BY_DIRECTION = _SIDED.union(_ONE_WAY_KEYS)
_ONE_WAY = {"yes": 1, "true": 1, "1": 1, "-1": -1, "reverse": -1, "no": 0, "false": 0, "0": 0}


def permission(tags: Tags, side: str | None = None) -> bool | None:
    """Whether the most specific access tag lets a truck in. None if there is none.

    A ban on heavy vehicles does not keep out the one that treats the street, so `hgv` only opens.
    """
    if any(tags.get(key, "").lower() in ("yes", "designated") for key in ("hgv", f"hgv:{side}")):
        return True
    for kind in (*VEHICLE_KINDS[1:], "access"):
        if value := (side and tags.get(f"{kind}:{side}")) or tags.get(kind):
            return not _is_closed(value)
    return None


def is_closed(tags: Tags) -> bool:
    """Whether a line is closed in each direction that it might be driven in."""
    if _SIDED.isdisjoint(tags):
        return permission(tags) is False
    return not _open_directions(tags, _ONE_WAY.get(tags.get("oneway", "").lower(), 0))


def truck_direction(tags: Tags, usual: int) -> int:
    """1 along the line, -1 against it, or 0 for both. `usual` is that of traffic in general."""
    tags = with_osm_keys(tags)
    if _BY_DIRECTION.isdisjoint(tags):
        return usual
    directions = _open_directions(tags, usual)
    # Heavy vehicles keep to the direction that is left to them, if one is.
    heavy = [way for way in directions if not _is_closed(tags.get(f"hgv:{_side(way)}", "yes"))]
    return sum(heavy or directions) if directions else usual


def is_for_a_kind_of_vehicle(key: str) -> bool:
    """Whether a key is such as `oneway:hgv`, which is read here, or `oneway:bus`, which is moot."""
    return key.startswith("oneway:") or not _BY_DIRECTION.isdisjoint(with_osm_keys({key: ""}))


def _open_directions(tags: Tags, usual: int) -> list[int]:
    own = (_ONE_WAY.get(tags.get(key, "").lower()) for key in _ONE_WAY_KEYS)
    one_way = next((way for way in own if way is not None), usual)
    ways = [one_way] if one_way else [1, -1]
    return [way for way in ways if permission(tags, _side(way)) is not False]


def _side(direction: int) -> str:
    return _SIDES[direction < 0]


def _is_closed(value: str) -> bool:
    return _CLOSED.issuperset(part.strip() for part in value.lower().split(";"))
