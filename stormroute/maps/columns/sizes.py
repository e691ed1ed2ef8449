"""The columns that hold each street's lanes and its width."""

import re
from statistics import median

from stormroute.maps.choices import Choices
from stormroute.maps.columns.headers import SEGMENT, STREET, Vocabulary
from stormroute.maps.columns.quantities import (
    METRES,
    UNITS,
    quantity,
    small_number,
    unit_among,
    unit_named,
)
from stormroute.maps.columns.sheet import Sheet

_LANES = Vocabulary(
    "lanes lane lns voies fahrstreifen fahrspuren spuren carriles rijstroken rijstrook korfalt "
    "kjorefelt vognbaner kaistat kaistojen corsie",
    f"{STREET} number num nbr no nr n nb nombre numero anzahl anz aantal antal antall count cnt "
    "qty total tot through thru travel traffic driving maara",
)
_WIDTHS = Vocabulary(
    "width wdth wid wd largeur larg breite ancho anchura breedte bredde bredd leveys larghezza",
    f"{STREET} {SEGMENT} {' '.join(UNITS)} pavement paved pave pav pvmt surface surf carriageway "
    "roadway way travel traveled curb to total average avg mean est chaussee fahrbahn calzada",
)
_MOST_LANES = 20
_WIDEST = 100  # m
_WIDEST_TYPICAL = 15  # A higher median is in feet.
_LIST = re.compile("[;|]")  # As OSMnx gives for ways that it merged.


def read_lanes(sheet: Sheet, flag: str | None) -> None:
    keys = [*sheet.present("lanes"), *sheet.like(_LANES)]
    likely = (key for key in keys if key == "lanes" or sheet.share(key, _lanes) > 0)
    if key := sheet.named("--lanes-column", flag) if flag else next(likely, None):
        lanes = {value: _lanes(value) for value in sheet.values(key)}
        sheet.fill("lanes", key, lanes)
        sheet.record("lanes", [key], "--lanes-column")
        unread = {value for value, count in lanes.items() if count is None}
        sheet.warn_of_unread(key, unread, "a number of lanes", "--lanes-column")


def read_widths(sheet: Sheet, choices: Choices) -> None:
    unit = unit_named("--width-unit", choices.width_unit, "m or ft")
    keys = [*sheet.present("width"), *sheet.like(_WIDTHS)]
    likely = (key for key in keys if sheet.share(key, lambda value: _width(value, "cm")) > 0)
    flag = choices.width_column
    if not (key := sheet.named("--width-column", flag) if flag else next(likely, None)):
        sheet.warn_of_idle("--width-unit", unit, "--width-column")
        return
    values = sheet.values(key)
    unit = unit or unit_among(_WIDTHS.words(key)) or ("m" if sheet.from_osm else None)
    remark = f"in {unit}"
    if not unit:
        bare = [size for value in values.elements() if (size := small_number(value) or 0) > 0]
        typical = median(bare or [0])
        unit = "cm" if typical > 2 * _WIDEST else "ft" if typical > _WIDEST_TYPICAL else "m"
        remark = f"in {unit}, by their size" if bare else "in each cell's unit"
    widths = {value: _width(value, unit) for value in values}
    sheet.fill("width", key, widths)
    sheet.record("widths", [key], "--width-column, --width-unit", remark)
    unread = {value for value, width in widths.items() if width is None}
    sheet.warn_of_unread(key, unread, "a width", "--width-column")


def _lanes(cell: str) -> int | None:
    """0 where the cell says that it is unknown, and None where it cannot be read."""
    parts = _LIST.split(re.sub(r"[ -]*lanes?$", "", cell.lower()))
    counts = [count for part in parts if (count := small_number(part)) is not None]
    return max(round(max(counts)), 0) if counts and max(counts) <= _MOST_LANES else None


def _width(cell: str, unit: str) -> float | None:
    """In metres. 0 where the cell says that it is unknown, and None where it cannot be read."""
    sizes = [
        size * METRES[own or unit]
        for digits, own in map(quantity, _LIST.split(cell))
        if (size := small_number(digits)) is not None
    ]
    return max(round(max(sizes), 2), 0) if sizes and max(sizes) <= _WIDEST else None
