"""Numbers and lengths as people type them: 1,312 ft, 0,4 km, 1 200."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.formats.units import FOOT, MILE, YARD

METRES = {"m": 1.0, "km": 1000.0, "mi": MILE, "ft": FOOT, "yd": YARD, "cm": 0.01}
_SPELLINGS = {
    "m": "m metre metres meter meters metros mtr mtrs",
    "km": "km kms kilometre kilometres kilometer kilometers kilometros",
    "mi": "mi mile miles",
    "ft": "ft feet foot",
    "yd": "yd yds yard yards",
    "cm": "cm",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}

_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?")
    for mark, other in (",.", ".,")
}
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
_WITH_UNIT = re.compile(r"(.*[\d.])([a-z]+)\.?")
_FEET = re.compile(r"([\d.,]+)(?:'|\u2019|\u2032|ft)(?:-?(\d{1,2})(?:\"|''|in))?")


class Quantity(NamedTuple):
    digits: str
    unit: str | None

    def metres(self, decimal: str | None, unit: str) -> float | None:
        """With the column's decimal mark and unit, for a cell that does not show its own."""
        if self.unit and (own := decimal_mark([self.digits])):
            decimal = own
        elif self.unit in ("km", "mi"):
            decimal = "," if self.digits.count(",") == 1 else "."
        value = number(self.digits, decimal or ".")
        return None if value is None else value * METRES[self.unit or unit]


def quantity(cell: str) -> Quantity:
    text = "".join(unicodedata.normalize("NFKC", cell[:100]).lower().split())
    if feet := _FEET.fullmatch(text):
        whole = number(feet[1], ".")
        return Quantity(f"{whole + int(feet[2]) / 12:.4f}" if whole and feet[2] else feet[1], "ft")
    text = re.sub("['\u2019]", "", text).replace("\u2212", "-")
    if (found := _WITH_UNIT.fullmatch(text)) and found[2] in UNITS:
        return Quantity(found[1], UNITS[found[2]])
    return Quantity(text, None)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """A mark that cannot be grouping thousands, as in 0,5, settles the whole column."""
    marked = [cell for cell in cells if cell[-1:].isdigit() and not cell.isdigit()]
    for mark in ".,":
        if any(mark in cell and not _GROUPED[mark].fullmatch(cell) for cell in marked):
            return mark
    return None


def number(digits: str, decimal: str) -> float | None:
    group = "," if decimal == "." else "."
    plain = digits.replace(group, "") if _GROUPED[group].fullmatch(digits) else digits
    plain = plain.replace(",", ".")
    if _NUMBER.fullmatch(plain) and abs(float(plain)) <= limits.LARGEST_NUMBER:
        return float(plain)
    return None


def small_number(cell: str) -> float | None:
    """One with no unit that is never in the thousands, so that any mark is a decimal one."""
    digits, unit = quantity(cell)
    return None if unit else number(digits.replace(",", "."), ".")


def unit_among(words: Iterable[str]) -> str | None:
    return next((UNITS[word] for word in words if word in UNITS), None)


def unit_named(flag: str, text: str | None, choices: str) -> str | None:
    if text is not None and text.strip().lower() not in UNITS:
        raise InputError(f"{flag} is {shown(text)}, but must be {choices}.")
    return text and UNITS[text.strip().lower()]
