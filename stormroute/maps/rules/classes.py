"""Which lines are public roads, and which are paths, railways, rivers and the like."""

import re
from functools import lru_cache

from stormroute.maps.lines import Tags
from stormroute.maps.rules import access
from stormroute.maps.rules.keys import with_osm_keys
from stormroute.maps.tags import CLASS_SPEEDS, road_class

PATHS = "not roads (paths, tracks, squares, works)"
OTHER_LINES = "not roads (railways, rivers, ferries, power lines, boundaries)"
PRIVATE = "private or no entry"
SERVICE = "service roads (drives, alleys, car parks)"

_CLASSES = {
    PATHS: re.compile(
        r"(foot|cycle|bike|bicycle|bridle|walk|stair|path|bus|race)_?(way|path|bridge)|path|steps"
        r"|pedestrian(_(way|path|walkway|bridge|trail))?|sidewalk|crosswalk|boardwalk|stairs"
        r"|track(_grade\d)?|corridor|platform|elevator|bus_guideway|greenway"
        r"|((multi|shared)_?use|recreation(al)?|hiking|walking|bike|snowmobile)_(trail|path(way)?)"
        r"|trail|(under_)?construction|proposed|planned|abandoned|unbuilt|paper_(street|road)"
        r"|(unopened_)?road_allowance|(cycle|farm|forest|field)_track"
    ),
    OTHER_LINES: re.compile(
        r"((major|minor|main|disused|abandoned)_)?rail(_?(way|road))?(_line|_track)?"
        r"|creek|brook|(hydro|transmission)_line|light_rail|narrow_gauge|standard_gauge|miniature_railway"
        r"|monorail|subway|tram(way)?|funicular|rack|(drag|chair)_lift|cable_car|gondola"
        r"|river|stream|canal|drain|ditch|water(way|course)|ferry(_(route|crossing|connection))?"
        r"|power_?line|pipeline|(\w+_)?boundary|fence|coastline|shoreline|runway|taxiway"
    ),
}
# Keys that say what a line is, if nothing says that it is a road.
_OTHER_KEYS = frozenset(
    {"railway", "waterway", "aerialway", "aeroway", "power", "boundary", "barrier", "natural"}
    | {"man_made", "building", "leisure", "piste:type"}
)
# A council's street may have such a column too, with a flag, a code or a name in it.
_A_THING = re.compile(r"(?!(?:false|true|none|null|unknown)$)[a-z_;-]{3,}")
_OTHER_VALUES = {
    "route": ("ferry", "railway", "train", "power", "pipeline", "piste"),
    "subtype": ("rail", "water"),  # Overture
}
# In a file of mixed features, these say what a line with no road class is.
_KIND_KEYS = ("feature", "feature_type", "feature_ty", "feat_type", "featuretype", "kind", "layer")
_OSM_AREAS = ("landuse", "amenity")
# The US Census's feature classes. Any code that does not begin with S is no road at all.
_MTFCC = {
    **dict.fromkeys(("s1500", "s1710", "s1720", "s1820", "s1830"), PATHS),
    **dict.fromkeys(("s1730", "s1780"), SERVICE),
    **dict.fromkeys(("s1740", "s1750"), PRIVATE),
}
_MTFCC_CODE = re.compile(r"[chklprs]\d{4}")
_SUFFIXES = {"st", "ave", "avenue", "rd", "dr", "drive", "ct", "court", "cres", "crescent", "blvd"}
ALSO_SUFFIXES = ("trail", "greenway", "walkway", "pathway")


def are_suffixes(road_classes: set[str | None]) -> bool:
    """Whether a map's classes are only how its names end, so that Oak Trail is a street."""
    return len(_SUFFIXES & road_classes) > 1


def exclusion(tags: Tags, *, from_osm: bool, asked_for: bool = False) -> str | None:
    """Why this is no public road. Any class is a road if it is `asked_for`."""
    tags, kind = with_osm_keys(tags), (road_class(tags) or "").removesuffix("_link")
    by_class = None if asked_for else _by_class(tags, kind, from_osm)
    if tags.get("area", "").lower() == "yes":
        return by_class if by_class == OTHER_LINES else PATHS
    if by_class in (None, SERVICE) and access.is_closed(tags):
        return PRIVATE
    return by_class


def _by_class(tags: Tags, kind: str, from_osm: bool) -> str | None:
    if reason := _by_word(kind):
        return reason
    if _MTFCC_CODE.fullmatch(code := tags.get("mtfcc", "").lower()):
        return _by_word(code)
    if kind in CLASS_SPEEDS:
        return None
    if from_osm and "highway" in tags:
        return PATHS
    if any(tags.get(key, "").lower() in values for key, values in _OTHER_VALUES.items()):
        return OTHER_LINES
    if tags.get("railway") == "rail" or (not kind and _is_another_kind(tags, from_osm)):
        return OTHER_LINES
    keys = _OTHER_KEYS.intersection(tags)
    if kind in ("", *keys) and any(_names_a_thing(key, tags[key]) for key in keys):
        return OTHER_LINES
    return None


def _is_another_kind(tags: Tags, from_osm: bool) -> bool:
    words = (tags[key].lower().removesuffix("s") for key in _KIND_KEYS if key in tags)
    return OTHER_LINES in map(_by_word, words) or (from_osm and any(k in tags for k in _OSM_AREAS))


def _names_a_thing(key: str, value: str) -> bool:
    if value.lower() == "yes":
        return key == "building"
    return bool(_A_THING.fullmatch(value.lower() if key.endswith("way") else value))


@lru_cache(maxsize=4096)
def _by_word(kind: str) -> str | None:
    if _MTFCC_CODE.fullmatch(kind):
        return _MTFCC.get(kind) if kind.startswith("s") else OTHER_LINES
    word = re.sub(r"[\s-]+", "_", kind.lower())
    if word in ("service", "driveway", "parking_aisle"):
        return SERVICE
    return next((reason for reason, words in _CLASSES.items() if words.fullmatch(word)), None)
