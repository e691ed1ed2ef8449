"""The column that holds each street's length, and the unit that it is in."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from statistics import median

from stormroute.formats.error_text import shown, warn
from stormroute.geometry import length_of
from stormroute.maps.choices import Choices
from stormroute.maps.columns.headers import SEGMENT, STREET, Vocabulary, words_in
from stormroute.maps.columns.quantities import (
    METRES,
    UNITS,
    Quantity,
    decimal_mark,
    quantity,
    unit_among,
    unit_named,
)
from stormroute.maps.columns.sheet import Sheet
from stormroute.maps.lines import Line, spelling

_HEADS = (
    "length lengths leng lngth len distance dist mileage longueur lange laenge longitud "
    "distancia lengte afstand lengde langd laengde pituus lunghezza"
)
_EXTRAS = f"{STREET} {SEGMENT} {' '.join(UNITS)} shape shp st geom gis total calc measured true us"
_LENGTHS = Vocabulary(f"{_HEADS} miles feet metres meters km kilometres kilometers", _EXTRAS)
_OF_SOMETHING_ELSE = {"max", "limit", "from", "to", "start", "end", "bridge", "vehicle", "queue"}
_USUAL_UNITS = ("m", "km", "mi", "ft")
_DEGREE = 20_000  # m. A unit that comes out longer than this is a degree.
_FAR_OFF = 2  # Stated lengths that are this many times those drawn, or half, are suspect.
FLAGS = "--length-column, --length-unit"


def length_columns(keys: Iterable[str]) -> list[str]:
    """The likeliest first: those that name their unit."""
    found = [key for key in _LENGTHS.matching(keys) if "longitude" not in key]
    return sorted(found, key=lambda key: header_unit(key) is None)


def possible_columns(keys: Iterable[str]) -> list[str]:
    """Those with a word for length among unknown ones, such as Trail Length."""
    heads = set(_HEADS.split()) - {"dist"}  # Which may be a district.
    words = {key: set(words_in(spelling(key))) for key in keys if not _LENGTHS.words(key)}
    return [key for key, own in words.items() if own & heads and not own & _OF_SOMETHING_ELSE]


def header_unit(key: str) -> str | None:
    return unit_among(_LENGTHS.words(key) or words_in(spelling(key))[-1:])


def length_unit(choices: Choices) -> str | None:
    return unit_named("--length-unit", choices.length_unit, "m, km, mi or ft")


def in_metres(cells: Mapping[int, Quantity], decimal: str, unit: str) -> dict[int, float]:
    """Without the cells that cannot be read."""
    lengths = {row: cell.metres(decimal, unit) for row, cell in cells.items()}
    return {row: length for row, length in lengths.items() if length is not None and length >= 0}


def metres_per_unit(stated: Mapping[int, float], drawn: Mapping[int, float]) -> float | None:
    ratios = [drawn[row] / length for row, length in stated.items() if length and drawn[row]]
    return median(ratios) if ratios else None


def nearest_unit(ratio: float) -> str | None:
    """The unit that is about `ratio` metres long, or None for a degree."""
    nearest = min(_USUAL_UNITS, key=lambda unit: abs(math.log(METRES[unit] / ratio)))
    return nearest if ratio < _DEGREE else None


def warn_if_far_off(ratio: float | None, column: str, source: object) -> None:
    """`ratio` is that of the drawn lengths to those stated, both in metres."""
    if ratio and not 1 / (1.25 * _FAR_OFF) < ratio < _FAR_OFF:
        warn(
            source,
            f"the lengths in {shown(column)} are {1 / ratio:.3g} times those on the map. "
            "Check their unit, and give it with --length-unit.",
        )


def read_lengths(sheet: Sheet, choices: Choices) -> None:
    """A drawn line is as long as it is drawn, unless --length-column says otherwise."""
    if any(line.stated_length is not None for line in sheet.map.lines):
        return
    if choices.length_column:
        key = sheet.named("--length-column", choices.length_column)
        _state(sheet, key, length_unit(choices) or header_unit(key))
    elif _has_lost_its_bends(sheet):
        _state(sheet, "length", "m")


def _has_lost_its_bends(sheet: Sheet) -> bool:
    """OSMnx's edges keep their `length` when their geometry is dropped to save the graph."""
    lines = sheet.map.lines
    if not sheet.map.edge_list or any(len(line.points) > 2 for line in lines):
        return False
    cells = (quantity(line.tags.get("length", "")) for line in lines)
    stated = sum(cell.metres(".", "m") or 0 for cell in cells)
    return 1.01 < stated / (sum(line.length for line in lines) or math.inf) < _FAR_OFF


def _state(sheet: Sheet, key: str, unit: str | None) -> None:
    features: dict[int, list[Line]] = defaultdict(list)
    for line in sheet.map.lines:
        features[id(line.tags)].append(line)
    texts = {row: parts[0].tags[key] for row, parts in features.items() if key in parts[0].tags}
    cells = {row: quantity(text) for row, text in texts.items()}
    drawn = {row: _drawn(features[row]) for row in cells}
    decimal = decimal_mark(cell.digits for cell in cells.values()) or "."
    bare = {row: cell for row, cell in cells.items() if not cell.unit}
    unit = unit or nearest_unit(metres_per_unit(in_metres(bare, decimal, "m"), drawn) or 1)
    if unit is None:
        warn(sheet.source, f"{shown(sheet.spelt(key))} is in degrees, so it was not used.")
        return
    stated = in_metres(cells, decimal, unit)
    unread = {text for row, text in texts.items() if row not in stated}
    stated = {row: length for row, length in stated.items() if length}
    for row, length in stated.items():
        for line in features[row]:
            line.stated_length = length * length_of(line.points) / (drawn[row] or 1)
    sheet.record("lengths", [key], FLAGS, f"in {unit}" if bare else "in each cell's unit")
    sheet.warn_of_unread(key, unread, "a length", "--length-column")
    warn_if_far_off(metres_per_unit(stated, drawn), sheet.spelt(key), sheet.source)
    if lacking := len(features) - len(stated):
        sheet.map.assumed.append(f"lengths measured on the map, where none is given: {lacking:,}")


def _drawn(parts: Sequence[Line]) -> float:
    return sum(length_of(line.points) for line in parts)
