"""What a reader of weather files is asked for, and what it answers."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stormroute.errors import InputError

Floats = NDArray[np.float64]
Quantity = Literal["road temperature", "air temperature", "snowfall", "precipitation"]
Sampling = Literal["instant", "rate", "amount", "accumulated"]
"""What a value is: a temperature at its time, a rate or an amount over its period, or the amount
up to its time from the start of the forecast, or from its own start if there is one."""


class OutageError(InputError):
    """A sound file has no value at the town, as when a radar is down. Other files may have."""


class Places(NamedTuple):
    """Positions on the Earth, in degrees of WGS 84."""

    lon: Floats
    lat: Floats


class Request(NamedTuple):
    town: Places
    """Points that cover the town. A grid is interpolated onto them."""
    quantities: tuple[Quantity, ...]
    """Those that the event can use. A reader answers with each of them that the file has."""
    variable: str | None = None
    """The user's choice among the file's variables. It is read as the first of `quantities`,
    unless the file says that it is another of them."""


@dataclass(frozen=True)
class Series:
    """One variable of one issue, or of some observations, with its values as the file has them."""

    source: str
    """The file, as messages name it."""
    variable: str
    quantity: Quantity
    unit: str | None
    """As the file spells it, right or wrong."""
    sampling: Sampling
    times: Floats
    """In seconds since 1970, UTC, increasing. For a period, its end."""
    values: Floats
    """By member, time and place. What is missing is NaN."""
    starts: Floats | None = None
    """When the period of each rate or amount begins. None if the file does not say."""
    stations: Places | None = None
    """Where the values are. None if they are at the points of the `Request`."""
    issued: datetime | None = None
    """With its offset. None if the file does not say."""
    notes: tuple[str, ...] = ()
    """What the reader took for granted, each as a short sentence for the summary."""
