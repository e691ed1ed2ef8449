"""What kind of road a line is, in OpenStreetMap's terms, which other maps often borrow."""

from stormroute.maps.lines import CLASS, Tags

# OpenStreetMap's classes that are roads, and the km/h on each where no limit is given.
CLASS_SPEEDS = {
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


def road_class(tags: Tags) -> str | None:
    kind = tags.get(CLASS) or tags.get("highway")
    return kind and kind.partition(";")[0].lower()


def is_openstreetmap(tags: Tags) -> bool:
    """A council's layer may have a `highway` too, with values of its own."""
    return "osm_id" in tags or tags.get("highway") in CLASS_SPEEDS


def implies_one_way(tags: Tags) -> bool:
    roundabout = tags.get("junction", "").lower() in ("roundabout", "circular")
    return roundabout or road_class(tags) in ("motorway", "motorway_link")
