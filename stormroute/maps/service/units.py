"""Quantities as people write them, such as "8 t", "1 h 30 min" and "25 mph"."""

import re
from typing import NamedTuple

from stormroute.maps.spreading import LANE_WIDTH

MILE = 1609.344  # m
POUND = 0.45359237  # kg
_TERM = re.compile(r"(\d{1,9}(?:\.\d{1,9})?|\.\d{1,9}) ?([^\d\s.,][^\d.,]*(?:(?<=m)2)?)")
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


def _units(**spellings: tuple[float, str]) -> dict[str, float]:
    return {word: size for size, words in spellings.values() for word in words.split(",")}


TIME = Measure(
    "a time",
    '"2 h" or "90 min"',
    _units(
        second=(1, "s,sec,secs,second,seconds"),
        minute=(60, "min,mins,minute,minutes"),
        hour=(3600, "h,hr,hrs,hour,hours"),
    ),
)
LENGTH = Measure(
    "a length",
    '"3.5 m" or "12 ft"',
    _units(
        centimetre=(0.01, "cm"),
        metre=(1, "m,metre,metres,meter,meters"),
        kilometre=(1000, "km"),
        inch=(0.0254, 'in,inch,inches,"'),
        foot=(0.3048, "ft,foot,feet,'"),
        yard=(0.9144, "yd,yard,yards"),
        mile=(MILE, "mi,mile,miles"),
    ),
)
# A bare "ton" is absent on purpose: it is 907 kg, 1,000 kg or 1,016 kg, by country.
WEIGHT = Measure(
    "a weight",
    '"8 t", "8000 kg" or "9 short tons"',
    _units(
        kilogram=(1, "kg"),
        tonne=(1000, "t,tonne,tonnes"),
        pound=(POUND, "lb,lbs,pounds"),
        short_ton=(2000 * POUND, "short ton,short tons,us ton,us tons"),
    ),
)
SPEED = Measure(
    "a speed",
    '"40 km/h" or "25 mph"',
    _units(metric=(1, "km/h,kmh,kph,km/hr,km/hour"), imperial=(MILE / 1000, "mph,mi/h")),
)
RATE = Measure(
    "a spread rate",
    '"20 g/m2", "70 kg/lane-km" or "250 lb/lane-mile"',
    _units(
        area=(1, "g/m2,gsm"),
        heavy=(1000, "kg/m2"),
        lane_km=(1 / LANE_WIDTH, "kg/lane-km,kg/lane km"),
        lane_mile=(
            1000 * POUND / MILE / LANE_WIDTH,
            "lb/lane-mile,lb/lane mile,lbs/lane-mile,lbs/lane mile",
        ),
    ),
)


def duration(seconds: float) -> str:
    """Such as "45 s", "20 min" and "2 h 30 min"."""
    if seconds < 120 and seconds != 60:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return " ".join(f"{n:,} {unit}" for n, unit in ((hours, "h"), (minutes, "min")) if n)
