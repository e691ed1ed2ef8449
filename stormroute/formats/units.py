"""Quantities as people write them, such as "8 t", "1 h 30 min", "25 mph" and "6 am"."""

import re
from datetime import time
from typing import NamedTuple

INCH, FOOT, YARD, MILE = 0.0254, 0.3048, 0.9144, 1609.344  # m
POUND = 0.45359237  # kg
_TERM = re.compile(r"(\d{1,9}(?:\.\d{1,9})?|\.\d{1,9}) ?([^\d\s.,][^\d.,]*(?:(?<=m)2)?)")
_TIME_OF_DAY = re.compile(r"(\d\d?)(?::(\d\d)(?::(\d\d))?)? ?([ap]m)?")
_THOUSANDS = re.compile(r"(?<=[1-9])(\d{0,2})[, ](?=\d{3}(?!\d))")

# A mark before three digits is taken to group thousands only in small units, and only a comma.
_DOUBTFUL = re.compile(r"[1-9]\d*(?:,\d{3} ?(?!kg|lb|pound|ft|[\d ])|\.\d{3} ?(?:kg|lb|pound))")


class Measure(NamedTuple):
    """A kind of quantity. `units` has the size of each in the unit that the code uses."""

    what: str
    example: str
    units: dict[str, float]

    def read(self, text: str) -> float | None:
        """The sum of the terms in the text, or None unless each has a unit of this kind."""
        text = " ".join(text.lower().replace("²", "2").replace("^", "").split())
        if _DOUBTFUL.search(text):
            return None
        text = re.sub(r" ?/ ?| per ", "/", _THOUSANDS.sub(r"\1", text).replace(",", "."))
        terms = _TERM.findall(text)
        if not terms or _TERM.sub("", text).strip():
            return None
        sizes = [(float(number), self.units.get(unit.strip())) for number, unit in terms]
        if any(size is None for _, size in sizes):
            return None
        return sum(number * (size or 0) for number, size in sizes)


def spelt(**spellings: tuple[float, str]) -> dict[str, float]:
    """The `units` of a measure, from the size of each and its spellings between commas."""
    return {word: size for size, words in spellings.values() for word in words.split(",")}


TIME = Measure(
    "a time",
    '"2 h" or "90 min"',
    spelt(
        second=(1, "s,sec,secs,second,seconds"),
        minute=(60, "min,mins,minute,minutes"),
        hour=(3600, "h,hr,hrs,hour,hours"),
    ),
)
LENGTH = Measure(
    "a length",
    '"3.5 m" or "12 ft"',
    spelt(
        centimetre=(0.01, "cm"),
        metre=(1, "m,metre,metres,meter,meters"),
        kilometre=(1000, "km"),
        inch=(INCH, 'in,inch,inches,"'),
        foot=(FOOT, "ft,foot,feet,'"),
        yard=(YARD, "yd,yard,yards"),
        mile=(MILE, "mi,mile,miles"),
    ),
)
# A bare "ton" is absent on purpose: it is 907 kg, 1,000 kg or 1,016 kg, by country.
WEIGHT = Measure(
    "a weight",
    '"8 t", "8000 kg" or "9 short tons"',
    spelt(
        kilogram=(1, "kg"),
        tonne=(1000, "t,tonne,tonnes"),
        pound=(POUND, "lb,lbs,pounds"),
        short_ton=(2000 * POUND, "short ton,short tons,us ton,us tons"),
    ),
)
SPEED = Measure(
    "a speed",
    '"40 km/h" or "25 mph"',
    spelt(metric=(1, "km/h,kmh,kph,km/hr,km/hour"), imperial=(MILE / 1000, "mph,mi/h")),
)


def time_of_day(text: str) -> time | None:
    """Such as "04:30" or "6 am". None for any other text, a bare number included."""
    found = _TIME_OF_DAY.fullmatch(text.lower())
    if not found or not (found[2] or found[4]):
        return None
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (found[4] == "pm")
    if (hour, minute) == (24, 0):
        hour = 0
    return time(hour, minute, second) if hour < 24 and max(minute, second) < 60 else None
