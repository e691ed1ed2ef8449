"""What a GRIB message holds, by its name or, where ecCodes has none, by the WMO's numbers."""

from collections.abc import Iterable
from typing import NamedTuple

from stormroute.forecasts.grids.grib.messages import Message
from stormroute.forecasts.grids.variables import (
    HIGHEST,
    SCREEN_HEIGHT,
    Variable,
    height_rank,
    is_temperature,
)
from stormroute.forecasts.model import Quantity

_AMOUNT, _RATE = "kg m**-2", "kg m**-2 s**-1"

_NAMES: dict[str, Quantity] = {
    **dict.fromkeys(("2t", "t"), "air temperature"),
    **dict.fromkeys(("tp", "tprate", "prate", "avg_tprate", "mtpr"), "precipitation"),
    **dict.fromkeys(("sf", "tsrwe", "srweq", "asnow", "tsnowp", "avg_tsrwe"), "snowfall"),
}
_CODES: dict[str, tuple[Quantity, str]] = {
    # Edition 2, by discipline, category and number.
    "0.0.0": ("air temperature", "K"),
    "0.1.8": ("precipitation", _AMOUNT),
    "0.1.52": ("precipitation", _RATE),
    "0.1.7": ("precipitation", _RATE),
    "0.1.65": ("precipitation", _RATE),
    "0.1.53": ("snowfall", _RATE),
    "0.1.12": ("snowfall", _RATE),
    "0.1.66": ("snowfall", _RATE),
    "0.1.29": ("snowfall", "m"),
    "0.1.57": ("snowfall", "m s**-1"),
    # Edition 1, by the number in the WMO's table.
    "11": ("air temperature", "K"),
    "61": ("precipitation", _AMOUNT),
    "59": ("precipitation", _RATE),
    "64": ("snowfall", _RATE),
}
_SECOND_BEST = ("0.1.65", "0.1.29", "0.1.57")
"""Rain without snow, and snow by its depth and not its water."""
_WMO_TABLES = (1, 2, 3, 253)
"""Edition 1's tables that have the WMO's numbers below 128. HARMONIE's is 253."""
_PLAIN_STEPS = ("accum", "instant", "avg")
"""The kinds of step that are no extreme or difference, the best for precipitation first."""
_STATISTICS = {"derivedForecast": "derived", "probabilityType": "chance", "percentileValue": "p"}
_TELLING = (
    *("centre", "table2Version", "indicatorOfParameter", "indicatorOfTypeOfLevel", "level"),
    *("discipline", "parameterCategory", "parameterNumber", "productDefinitionTemplateNumber"),
    *("typeOfFirstFixedSurface", "typeOfSecondFixedSurface", *_STATISTICS),
)
"""The keys that tell one parameter from another."""


class Parameter(NamedTuple):
    """One parameter at one level, over one kind of step."""

    variable: Variable
    unit: str | None
    step: str
    notes: tuple[str, ...]


def parameters(messages: Iterable[Message]) -> list[Parameter]:
    """That of each message. ecCodes takes milliseconds to find a name, so each is found once."""
    known: dict[tuple[object, ...], Parameter] = {}
    found = []
    for message in messages:
        key = message.text("stepType"), *(message.integer(key, -1) for key in _TELLING)
        if key not in known:
            known[key] = _parameter(message)
        found.append(known[key])
    return found


def _parameter(message: Message) -> Parameter:
    code, wmo_code = _code(message)
    short, unit, step = (message.text(key) for key in ("shortName", "units", "stepType"))
    known = short not in ("unknown", "~", "")
    quantity, standard_unit = _CODES.get(wmo_code, (None, ""))
    quantity = _NAMES.get(short, quantity)
    if not known or unit == "unknown":
        unit = standard_unit
    if step == "accum":
        # A rate that is accumulated is an amount, though the tables keep the rate's unit.
        unit = unit.removesuffix(" s**-1")

    level, height = _level(message)
    if short == "2t":
        height = SCREEN_HEIGHT  # ECMWF's edition 1 puts it at the surface.
    statistic = "".join(
        f":{word}{message.integer(key)}" for key, word in _STATISTICS.items() if message.has(key)
    )
    stem = short if known else code
    warmth = is_temperature(quantity)
    at_ground = (
        height <= HIGHEST if height is not None else not (warmth or message.integer("level", 0))
    )
    variable = Variable(
        name=stem if short == "2t" or (level == "surface" and not warmth) else f"{stem}@{level}",
        description=", ".join(filter(None, [message.text("name") if known else "", unit])),
        quantity=quantity,
        rank=(
            HIGHEST if height is None else height_rank(height) if warmth else height,
            bool(statistic),
            wmo_code in _SECOND_BEST,
            step != "instant" if warmth else [*_PLAIN_STEPS, step].index(step),
        ),
        aliases=(stem, code, message.text("cfVarName"), message.text("paramId")),
        suitable=at_ground and step in _PLAIN_STEPS and statistic in ("", ":derived0", ":derived1"),
    )
    if statistic or step not in _PLAIN_STEPS:
        suffix = statistic + ("" if step in _PLAIN_STEPS else f":{step}")
        variable = variable._replace(name=variable.name + suffix)
    notes: tuple[str, ...] = (
        () if known or not quantity else (f"GRIB parameter {code} was taken as {quantity}.",)
    )
    if warmth and height == 0:
        notes = (*notes, "The temperature is that of the surface, not of the air at 2 m.")
    return Parameter(variable, unit or None, step, notes)


def _code(message: Message) -> tuple[str, str]:
    """The parameter's numbers, and its key among the WMO's."""
    if message.integer("edition") == 1:
        table, number = message.integer("table2Version"), message.integer("indicatorOfParameter")
        return f"{number}.{table}", str(number) if table in _WMO_TABLES else ""
    keys = ("discipline", "parameterCategory", "parameterNumber")
    code = ".".join(str(message.integer(key, 255)) for key in keys)
    return code, code


def _level(message: Message) -> tuple[str, float | None]:
    """The level in a word, and its height in metres if it is measured from the ground."""
    kind, level = message.text("typeOfLevel"), message.integer("level", 0)
    if kind == "heightAboveGround" and level:
        return f"{level}m", level
    if kind in ("surface", "heightAboveGround"):
        return "surface", 0
    return f"{level}hPa" if kind == "isobaricInhPa" else f"{kind}{level or ''}", None
