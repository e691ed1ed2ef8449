"""Which unit each variable is in, and its values in °C, mm or mm/h.

A file's own label is believed unless its values contradict it, or the user names another.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts.model import Floats, Series
from stormroute.forecasts.times import HOUR
from stormroute.formats.error_text import shown, warn

_COLDEST, _HOTTEST_AIR, _HOTTEST_ROAD = -75.0, 55.0, 80.0  # °C
_MILD = 15.0  # Above this, a winter's temperatures with no unit may well be in Fahrenheit.
_WETTEST_HOUR = 400.0  # mm. The records for longer periods grow about as their square root.
_NOISE = 1.0  # How far below 0 mm the packing of a grid may leave an amount.


class Unit(NamedTuple):
    name: str
    scale: float
    zero: float = 0.0
    """Subtracted before scaling."""
    of_heat: bool = False
    is_rate: bool = False


CELSIUS, KELVIN = Unit("°C", 1, 0, True), Unit("K", 1, 273.15, True)
_FAHRENHEIT, _MILLIMETRES = Unit("°F", 5 / 9, 32, True), Unit("mm", 1)
_HEAT = {
    **dict.fromkeys(("c", "celsius", "centigrade", "cel", "℃"), CELSIUS),
    **dict.fromkeys(("k", "kelvin", "kelvins"), KELVIN),
    **dict.fromkeys(("f", "fahrenheit", "℉"), _FAHRENHEIT),
}
_DEPTHS = (
    (r"mm|millimet(?:er|re)s?|(?:kg|l)(?:m-2|/m2)", _MILLIMETRES),
    (r"cm|centimet(?:er|re)s?", Unit("cm", 10)),
    (r"m|met(?:er|re)s?", Unit("m", 1000)),
    (r"in|inch|inches", Unit("inch", 25.4)),
)
_PERIODS = (
    ("s|sec|second", "s", HOUR),
    ("min", "min", 60),
    ("h|hr|hour", "h", 1),
    ("d|day", "day", 1 / 24),
)
_OFFERED = {True: "C, F or K", False: "mm, cm, m, inch or mm/h"}


def unit_of(text: str | None) -> Unit | None:
    """The unit that is spelt so, as in degC, kg m**-2 or mm/hr."""
    plain = (text or "").lower().replace(" per ", "/").replace("²", "2")
    plain = re.sub(r"of water equivalent|deg(?:rees?)?|[\s_*^.°º()]|â", "", plain)
    if plain in _HEAT:
        return _HEAT[plain]
    for depths, unit in _DEPTHS:
        if re.fullmatch(depths, plain):
            return unit
        for periods, name, in_an_hour in _PERIODS:
            if re.fullmatch(f"(?:{depths})(?:/(?:{periods})|(?:{periods})-1)", plain):
                return Unit(f"{unit.name}/{name}", unit.scale * in_an_hour, is_rate=True)
    return None


def named_units(flag: str, texts: Sequence[str]) -> list[Unit]:
    """Those of a flag: at most one for temperatures, and one for what falls."""
    units = []
    for text in texts:
        if (unit := unit_of(text)) is None:
            raise InputError(
                f"{flag} is {shown(text)}, but must be {_OFFERED[True]}, or {_OFFERED[False]}."
            )
        units.append(unit)
    if len({unit.of_heat for unit in units}) < len(set(units)):
        raise InputError(f"{flag} names two units of one kind. Keep one.")
    return units


def is_heat(series: Series) -> bool:
    return series.quantity.endswith("temperature")


def settled(
    forecasts: Sequence[Series],
    observations: Sequence[Series],
    units: Sequence[Unit],
    actual_units: Sequence[Unit],
) -> list[Unit]:
    """The unit of each series, the forecasts first.

    One of `units` goes to the series whose own unit is missing or wrong. Only if there is none
    does it replace a unit that could be right, and then only that of the forecasts' main variable.
    """
    every = [*forecasts, *observations]
    chosen: dict[int, Unit] = {}
    observed = range(len(forecasts), len(every))
    for flag, named, among, overruled in (
        ("--actual-unit", actual_units, observed, observed),
        ("--unit", units, range(len(every)), range(len(forecasts))),
    ):
        for unit in named:
            alike = [i for i in among if is_heat(every[i]) == unit.of_heat and i not in chosen]
            takers = [i for i in alike if _evident(every[i]) is None]
            if not takers:
                takers = [i for i in alike if i in overruled]
                main = min((every[i].quantity != "snowfall" for i in takers), default=True)
                takers = [i for i in takers if (every[i].quantity != "snowfall") == main]
            if not takers:
                warn(flag, f"no variable needed {unit.name}, so it was not used.")
            for index in takers:
                if not _fits(every[index], unit):
                    raise _contradiction(every[index], f"{flag} says {unit.name}", flag)
                chosen[index] = unit
    return [
        chosen.get(index)
        or _own(series, "--actual-unit" if units and index in observed else "--unit")
        for index, series in enumerate(every)
    ]


def converted(series: Series, unit: Unit) -> Series:
    """In °C, or in mm/h if it is a rate, or else in mm. A note says where the unit came from."""
    sampling, notes = series.sampling, series.notes
    if not unit.of_heat and unit.is_rate != (sampling == "rate"):
        sampling = "rate" if unit.is_rate else "amount"
    if unit != unit_of(series.unit):
        said = f"is labelled {shown(series.unit)}" if series.unit else "has no unit"
        notes = (*notes, f"{shown(series.variable)} {said}, and was read in {unit.name}.")
    # Rounded, so that 273.15 K in single precision is 0 °C.
    values = _scaled(series.values, unit).round(4 if unit.of_heat else 6)
    return replace(series, values=values, unit=unit.name, sampling=sampling, notes=notes)


def _scaled(values: Floats, unit: Unit) -> Floats:
    return (values - unit.zero) * unit.scale


def _evident(series: Series) -> Unit | None:
    """The file's unit if its values bear it out. Kelvin need no label."""
    unit = unit_of(series.unit) if series.unit else KELVIN
    return unit if unit and _fits(series, unit) else None


def _own(series: Series, flag: str) -> Unit:
    if unit := _evident(series):
        return unit
    if series.unit:
        raise _contradiction(series, f"the file says {shown(series.unit)}", flag)
    usual = CELSIUS if is_heat(series) else _MILLIMETRES
    if series.sampling == "rate":
        usual = Unit("mm/h", 1, is_rate=True)
    if not _fits(series, usual) or (usual.of_heat and np.nanmedian(series.values) > _MILD):
        raise _contradiction(series, "the file gives no unit", flag)
    return usual


def _fits(series: Series, unit: Unit) -> bool:
    if unit.of_heat != is_heat(series):
        return False
    low, high = _scaled(np.array([np.nanmin(series.values), np.nanmax(series.values)]), unit)
    if unit.of_heat:
        hottest = _HOTTEST_ROAD if series.quantity == "road temperature" else _HOTTEST_AIR
        return bool(low >= _COLDEST and high <= hottest)
    times, seconds = series.times, HOUR
    if series.sampling == "accumulated":
        seconds = times[-1] - (series.issued.timestamp() if series.issued else times[0])
    elif not unit.is_rate:
        periods = np.diff(times) if series.starts is None else times - series.starts
        seconds = periods.max(initial=HOUR)
    most = _WETTEST_HOUR * np.sqrt(max(seconds / HOUR, 1.0)) * (3 if unit.is_rate else 1)
    return bool(low >= -_NOISE and high <= most)


def _contradiction(series: Series, claim: str, flag: str) -> InputError:
    low, high = np.nanmin(series.values), np.nanmax(series.values)
    return InputError(
        f"{series.source}: {shown(series.variable)} runs from {low:.4g} to {high:.4g}, but "
        f"{claim}. Name the unit that the values are in with {flag}: {_OFFERED[is_heat(series)]}."
    )
