"""The columns that hold each street's name and its road class."""

import re
from collections.abc import Sequence

from stormroute.maps.columns.headers import SEGMENT, STREET, Vocabulary, squashed
from stormroute.maps.columns.sheet import Sheet, is_blank
from stormroute.maps.lines import CLASS, Tags

# Each line takes the first of these that it has.
_NAME_KEYS = (
    *("name", "street", "fullname", "full_name", "street_name", "streetname", "st_name"),
    *("road_name", "label", "trail"),
)
_NAME = "name names nam nm nme nom nombre naam namn navn nimi nome bezeichnung libelle odonyme"
_WHOLE = "full complete complet completo whole official label"
_NAMES = Vocabulary(
    f"{_NAME} toponyme toponymie stname stnm rdname lf {STREET}",
    f"{SEGMENT} {_WHOLE} primary prim pri std standard display base linear feature fe "
    "designated descriptor hwy highway text txt en e 1 g gauche adresse on desc",
)
_WHOLE_NAMES = Vocabulary(_WHOLE, f"{_NAME} {STREET} linear")
# Tried last, since a route may be a gritter's, and the other words may change the sense.
_LIKE_A_NAME = re.compile(r"(\w*_)?(st|str|rd|rte|route)_?name(_\w*)?|\w*(street|road)_?name\w*")
_OF_ANOTHER = re.compile(
    r"from|^to|_to|^[ft]_|cross|alt|alias|old|former|prev|start|end|beg|pre|suf"
)
# What drawing programs and converters call a line that nobody named.
_PLACEHOLDER = re.compile(
    r"kml_?\d+|(untitled|unnamed|new)( (path|line|placemark))?|sans titre|unbenannter pfad"
    r"|(path|line|placemark|feature|polyline)[ _#]*\d*",
    re.IGNORECASE,
)

_CLASS_KEYS = ("highway", "road_class", "roadclass", "fclass", "class", "road_type")
_CLASSES = Vocabulary(
    "function functional class classification classe clase klasse klass luokka cls fclass funcl "
    "fc nfc frc mtfcc cfcc hierarchy hierarchie category categorie categoria kategorie kategori "
    "clazz cat fsystem facility stype type typ tipo art nature",
    f"{STREET} {SEGMENT} func funct fun fonctionnelle funktionell f hwy highway way "
    "carto code cd desc description name fed federal route rte rw",
)
# What follows or precedes a name in an address, as in Mill Rd and Rue Haute.
_SUFFIXES = re.compile(
    r"st|street|ave?|avenue|rd|road|dr|drive|ln|ct|court|pl|place|blvd|boulevard|cres|crescent|"
    r"way|ter|terr|terrace|cir|circle|pkwy|close|sq|rue|ch|chemin|boul|impasse|allee|calle|avenida"
)
_SHAPES = re.compile(r"(multi)?(line(string)?|polyline|feature|way)")


def read_names(sheet: Sheet, flag: str | None) -> None:
    keys = [sheet.named("--name-column", flag)] if flag else _name_columns(sheet)
    used = set()
    for line in sheet.lines:
        if key := _first(line.tags, keys):
            line.facts = line.facts._replace(name=line.tags[key])
            used.add(key)
    sheet.record("names", [key for key in keys if key in used], "--name-column")


def read_classes(sheet: Sheet, flag: str | None) -> None:
    keys = [sheet.named("--class-column", flag)] if flag else _class_columns(sheet)
    used = set()
    for line in sheet.lines:
        if key := _first(line.tags, keys):
            kind = line.tags[key].partition(";")[0].lower()
            line.facts = line.facts._replace(road_class=kind)
            used.add(key)
            if key != "highway":
                line.tags[CLASS] = kind
    sheet.record("classes", [key for key in keys if key in used], "--class-column")


def _name_columns(sheet: Sheet) -> list[str]:
    usual = [k for k in sheet.present(*_NAME_KEYS) if sheet.share(k, _PLACEHOLDER.fullmatch) < 0.5]
    loose = [k for k in sheet.keys if _LIKE_A_NAME.fullmatch(k) and not _OF_ANOTHER.search(k)]
    others = [
        key
        for key in (*sheet.like(_WHOLE_NAMES), *sheet.like(_NAMES), *([] if usual else loose))
        if key not in _NAME_KEYS and sheet.share(key, _is_a_name) > 0.5
    ]
    # One that is mostly empty holds other names for a few streets.
    fullest = max((sheet.filled[key] for key in others), default=0)
    best = [key for key in others if 2 * sheet.filled[key] > fullest][:1]
    numbers = [key for key in usual if best and sheet.share(key, str.isdigit) > 0.9]
    return [*(key for key in usual if key not in numbers), *best, *sheet.present("ref")]


def _is_a_name(value: str) -> bool:
    worded = sum(map(str.isalpha, value)) > 2 and value.lower() not in ("yes", "true", "false")
    return worded and not _PLACEHOLDER.fullmatch(value)


def _class_columns(sheet: Sheet) -> list[str]:
    usual = sheet.present(*_CLASS_KEYS)
    if usual not in ([], ["road_type"]):
        return usual
    others = [key for key in (*usual, *sheet.like(_CLASSES)) if _holds_classes(sheet, key)]
    return others[:1] or usual


def _holds_classes(sheet: Sheet, key: str) -> bool:
    values = [value for value in sheet.values(key) if not is_blank(value)]
    suffixes = sheet.share(key, lambda value: _SUFFIXES.fullmatch(squashed(value)))
    kinds = sum(bool(_SUFFIXES.fullmatch(squashed(value))) for value in values)
    if suffixes > 0.5 and 2 * kinds > min(len(values), 5):
        return False
    return 0 < len(values) <= 60 and not all(_SHAPES.fullmatch(squashed(v)) for v in values)


def _first(tags: Tags, keys: Sequence[str]) -> str | None:
    return next((key for key in keys if key in tags), None)
