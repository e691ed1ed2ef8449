"""OpenStreetMap's tags where an export has packed them into one column, as GDAL's does."""

import json
import re
from contextlib import suppress

from stormroute.formats.error_text import warn
from stormroute.maps.lines import OPENSTREETMAP, StreetMap, Tags, tags_of
from stormroute.maps.tags import is_openstreetmap

_COLUMNS = ("other_tags", "all_tags", "tags")
_QUOTED = r'"((?:[^"\\]|\\.)*+)"'
_PAIR = re.compile(rf"{_QUOTED} ?=> ?(?:{_QUOTED}|NULL)(?:, ?|$)")


def unpack(street_map: StreetMap, source: object) -> None:
    """Gives each line the tags in such a column. A column of its own outranks a packed tag."""
    cut = 0
    for line in (*street_map.lines, *(each.line for each in street_map.left_out)):
        for column in _COLUMNS:
            if column in line.tags:
                packed, whole = _tags(line.tags[column])
                cut += not whole and (bool(packed) or column != "tags")
                if packed:
                    del line.tags[column]
                    line.tags.update(packed | line.tags)
                    if is_openstreetmap(line.tags):
                        street_map.credit = OPENSTREETMAP
    if cut:
        warn(
            source,
            f"other_tags is cut short in {cut:,} of the features, so one-way streets and closures "
            "may be missing. A Shapefile keeps 254 characters: export to a GeoPackage instead.",
        )


def _tags(text: str) -> tuple[Tags, bool]:
    """The tags in PostgreSQL's hstore notation or in JSON, and whether they are all of the text."""
    if text.startswith("{"):
        with suppress(ValueError, RecursionError):
            return tags_of(json.loads(text)), True
    pairs: dict[str, object] = {}
    position = 0
    while pair := _PAIR.match(text, position):
        key, value = (re.sub(r"\\(.)", r"\1", each) for each in pair.groups(""))
        pairs[key], position = value, pair.end()
    return tags_of(pairs), position == len(text)
