"""The column that holds the id that each street has in its source."""

import re

from stormroute.maps.columns.headers import SEGMENT, STREET, Vocabulary, squashed
from stormroute.maps.columns.sheet import Sheet, is_blank

_ID = "id identifier identifiant no nr num number key code uid"
_OF_A_SEGMENT = Vocabulary(f"asset facility {SEGMENT} wvk", f"{_ID} {STREET} unique rcl")
_ANY_ID = re.compile(r"id.*|.*(id|identifier|identifiant)|cleabs")
_OF_SOMETHING_ELSE = re.compile(
    r"(id)?(from|to(?!id$)|start|end|source|target|origin|dest|left|right|parent|geom)"
    r"|.*(node|junction|intersection|vertex)"
)
_OSM_IDS = ("osmid", "osm_id", "osm_way_id", "@id")
# Numbered afresh by each export.
_ROW_NUMBER = re.compile(r"(ogc|ogr|esri)?(objectid|fid|oid|rowid)\d*")


def read_ids(sheet: Sheet, flag: str | None) -> None:
    key = sheet.named("--id-column", flag) if flag else _id_column(sheet)
    if key:
        values = {tags[key] for tags in sheet.rows if not is_blank(tags.get(key, ""))}
        sheet.fill(
            "source_id", key, {value: re.sub(r"^(\d+)\.0$", r"\1", value) for value in values}
        )
        sheet.record("ids", [key], "--id-column")


def _id_column(sheet: Sheet) -> str | None:
    def distinct(key: str) -> float:
        return len(sheet.values(key)) / sheet.size

    ids = [k for k in sheet.keys if _ANY_ID.fullmatch(squashed(k)) and ":" not in k]
    ids = [k for k in ids if not _OF_SOMETHING_ELSE.match(squashed(k)) and distinct(k) >= 0.9]
    # A street that is listed once each way has its id twice.
    lasting = [
        key
        for key in sheet.like(_OF_A_SEGMENT)
        if set(_OF_A_SEGMENT.words(key)) & set(_ID.split()) and distinct(key) >= 0.45
    ]
    lasting += sorted(
        (key for key in ids if not _ROW_NUMBER.fullmatch(squashed(key))),
        key=lambda key: (squashed(key) in ("globalid", "guid", "uuid"), len(key)),
    )
    lasting += [key for key in _OSM_IDS if key in sheet.keys]
    has_own = all(line.facts.source_id for line in sheet.map.lines)
    return next(iter(lasting if has_own else lasting + ids), None)
