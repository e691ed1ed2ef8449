"""OpenStreetMap's keys, as they come back from a GIS."""

import re
from functools import lru_cache

from stormroute.maps.lines import Tags

# A shapefile cuts each name to ten letters.
_CUT = {
    "motor_vehi": "motor_vehicle",
    "winter_ser": "winter_service",
    "snowplowin": "snowplowing",
    "maxweightr": "maxweightrating",
    "maxaxleloa": "maxaxleload",
    "oneway_hgv": "oneway:hgv",
    "oneway_mot": "oneway:motor_vehicle",
    "oneway_veh": "oneway:vehicle",
}
_SUFFIXES = "hgv|motorcar|motor_vehicle|vehicle|forward|backward|physical|conditional|type|maxspeed"
_COLON = re.compile(rf"(?<!motor)[_.](?=(?:{_SUFFIXES})(?:$|[_.:]))")


def with_osm_keys(tags: Tags) -> Tags:
    """The tags, with `maxspeed:hgv` for `maxspeed_hgv` and so on."""
    respelt = _respelt(tuple(tags))
    return {usual: tags[key] for key, usual in respelt} | tags if respelt else tags


@lru_cache(maxsize=4096)
def _respelt(keys: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(key, usual) for key in keys if (usual := _usual(key)) != key]


@lru_cache(maxsize=4096)
def _usual(key: str) -> str:
    return _CUT.get(key) or _COLON.sub(":", key)
