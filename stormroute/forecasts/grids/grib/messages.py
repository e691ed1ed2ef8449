"""A GRIB file's messages, one at a time."""

import os
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any, TextIO

import eccodes
import numpy as np

from stormroute.forecasts.model import Floats

_MOST_POINTS = 250_000_000
"""More than any forecast has: 2 GB once they are decoded."""
_MISSING = 1e36
"""What ecCodes is told to put for a missing value. Its own 9999 could be a real one."""


class Message:
    """One field. Its values stay packed until they are asked for."""

    def __init__(self, handle: int) -> None:
        self._handle = handle

    def has(self, key: str) -> bool:
        return bool(eccodes.codes_is_defined(self._handle, key))

    def text(self, key: str) -> str:
        return str(eccodes.codes_get_string(self._handle, key)) if self.has(key) else ""

    def integer(self, key: str, default: int | None = None) -> int:
        if default is not None and not self.has(key):
            return default
        return int(eccodes.codes_get_long(self._handle, key))

    def number(self, key: str) -> float:
        return float(eccodes.codes_get_double(self._handle, key))

    def array(self, key: str) -> Any:
        return eccodes.codes_get_array(self._handle, key)

    def points(self) -> int:
        if (count := self.integer("numberOfDataPoints")) > _MOST_POINTS:
            raise ValueError(f"a message claims {count:,} points")
        return count

    def values(self) -> Floats:
        """In the order of the file, with NaN for what is missing."""
        if eccodes.codes_get_size(self._handle, "values") != self.points():
            raise ValueError("a message has another number of values than of points")
        eccodes.codes_set(self._handle, "missingValue", _MISSING)
        values: Floats = eccodes.codes_get_values(self._handle)
        values[values == _MISSING] = np.nan
        return values

    def times(self) -> tuple[float, float, float]:
        """The issue, and the start and the end of the period, in seconds since 1970."""
        # Asked for dataDate or dataTime, ecCodes prints a warning about a wrong one and goes on.
        year, month, day, hour, minute = map(
            self.integer, ("year", "month", "day", "hour", "minute")
        )
        issued = datetime(year, month, day, hour, minute, tzinfo=UTC).timestamp()
        eccodes.codes_set(self._handle, "stepUnits", "s")
        return issued, issued + self.integer("startStep"), issued + self.integer("endStep")


def messages(path: Path) -> Iterator[Message]:
    """Each message is valid until the next is asked for."""
    eccodes.codes_context_set_logging(_nowhere())
    with path.open("rb") as file:
        # Some centres put several fields in one message.
        eccodes.codes_grib_multi_support_on()
        try:
            while (handle := eccodes.codes_grib_new_from_file(file)) is not None:
                try:
                    yield Message(handle)
                finally:
                    eccodes.codes_release(handle)
        finally:
            eccodes.codes_grib_multi_support_reset_file(file)
            eccodes.codes_grib_multi_support_off()


@cache
def _nowhere() -> TextIO:
    """Where ecCodes logs. It keeps the file, which must therefore stay open."""
    return Path(os.devnull).open("w", encoding="utf-8")
