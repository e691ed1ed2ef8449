"""What a line's tags say of it, in OpenStreetMap's terms, which other maps often borrow."""

import re

from stormroute.maps.lines import CLASS, Tags

# km/h, where no limit is given.
_SPEEDS = {
    "motorway": 80,
    "trunk": 70,
    "primary": 50,
    "secondary": 50,
    "tertiary": 40,
    "unclassified": 40,
    "residential": 30,
    "road": 30,
    "living_street": 10,
    "service": 15,
}
USUAL_SPEED = 30  # With neither a limit nor a known class.
TOP_SPEED = 80  # A truck's, whatever the limit.
_KMH = {"mph": 1.609344, "knots": 1.852}
_LIMIT = re.compile(r"(\d{1,3}(?:[.,]\d+)?)\s*(mph|knots|km/h|kmh|kph)?")

# The most specific first.
VEHICLE_KINDS = ("hgv", "motorcar", "motor_vehicle", "vehicle")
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
_NOT_ROADS = {
    "footway",
    "path",
    "cycleway",
    "steps",
    "pedestrian",
    "bridleway",
    "track",
    "corridor",
    "platform",
    "construction",
    "proposed",
    "abandoned",
    "raceway",
    "busway",
    "bus_guideway",
    "elevator",
}


def road_class(tags: Tags) -> str | None:
    kind = tags.get(CLASS) or tags.get("highway")
    return kind and kind.partition(";")[0].lower()


def is_openstreetmap(tags: Tags) -> bool:
    """A council's layer may have a `highway` too, with values of its own."""
    return "osm_id" in tags or tags.get("highway") in _SPEEDS


def exclusion(tags: Tags, *, from_osm: bool, asked_for: bool = False) -> str | None:
    """Why this is no public road for a truck. Any class is a road if it is `asked_for`."""
    kind = (road_class(tags) or "").removesuffix("_link")
    unknown = from_osm and "highway" in tags and kind not in _SPEEDS
    if ((kind in _NOT_ROADS or unknown) and not asked_for) or tags.get("area", "").lower() == "yes":
        return "not roads (paths, tracks, squares, works)"
    # A weight ban does not keep out the truck that grits the street, so `hgv` only opens roads.
    access = (_first(tags, (*VEHICLE_KINDS[1:], "access")) or "yes").lower()
    if _CLOSED.issuperset(access.split(";")) and tags.get("hgv") not in ("yes", "designated"):
        return "private or no entry"
    if kind == "service" and not asked_for:
        return "service roads (drives, alleys, car parks)"
    return None


def speed_limit(tags: Tags) -> float | None:
    """In km/h: the lowest of those given."""
    parts = re.split(r"[;|]", tags.get("maxspeed", "").lower())
    limits = [found for part in parts if (found := _LIMIT.fullmatch(part.strip()))]
    # In "25;35 mph" the unit is written once.
    unit = next((limit[2] for limit in limits if limit[2]), "")
    speeds = [float(limit[1].replace(",", ".")) * _KMH.get(limit[2] or unit, 1) for limit in limits]
    return min(filter(None, speeds), default=None)


def class_speed(tags: Tags) -> float | None:
    return _SPEEDS.get((road_class(tags) or "").removesuffix("_link"))


def speed(tags: Tags) -> float:
    """A truck's, in km/h."""
    return min(speed_limit(tags) or class_speed(tags) or USUAL_SPEED, TOP_SPEED)


def implies_one_way(tags: Tags) -> bool:
    roundabout = tags.get("junction", "").lower() in ("roundabout", "circular")
    return roundabout or road_class(tags) in ("motorway", "motorway_link")


def _first(tags: Tags, keys: tuple[str, ...]) -> str | None:
    return next((tags[key] for key in keys if key in tags), None)
