"""One table of a service file, whose values are checked as they are asked for."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NoReturn, TypeVar

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion
from stormroute.formats.units import Measure
from stormroute.maps.lines import clean_text

_T = TypeVar("_T")


class Table:
    """Keys may be in any letter case, and one that is not among `keys` is refused at once."""

    def __init__(self, values: object, keys: Collection[str], source: Path, path: str = "") -> None:
        self.source, self.path = source, path
        if not isinstance(values, dict):
            self.refuse(f"{path} is {shown(values)}, but must be a table of keys, under [{path}].")
        self._values: dict[str, object] = {}
        for written, value in values.items():
            key = re.sub(r"[\s-]+", "_", written.strip().lower())
            if key not in keys:
                hint = suggestion(key, keys) + f" The keys are {', '.join(keys)}."
                self.refuse(f"{shown(written)} is not a key of {path or 'a service file'}.{hint}")
            if key in self._values:
                self.refuse(f"{self.name(key)} is given twice. Keep one.")
            self._values[key] = value

    def get(self, key: str) -> object:
        return self._values.get(key)

    def name(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def refuse(self, sentence: str) -> NoReturn:
        raise InputError(f"{self.source}: {sentence}")

    def must_be(self, key: str, wanted: str, hint: str = "") -> NoReturn:
        if self.get(key) is None:
            self.refuse(f"{self.name(key)} is missing. It must be {wanted}.")
        self.refuse(f"{self.name(key)} is {shown(self.get(key))}, but must be {wanted}.{hint}")

    def only_one(self, *keys: str) -> None:
        if len(given := [key for key in keys if self.get(key) is not None]) > 1:
            self.refuse(f"{self.path} has both {given[0]} and {given[1]}. Keep one.")

    def table(self, key: str, keys: Collection[str]) -> "Table":
        return Table(self._values.get(key, {}), keys, self.source, self.name(key))

    def tables(self, key: str, keys: Collection[str]) -> list["Table"]:
        """Those under [[key]], or the one under [key]. Messages count them from 1."""
        values = self._values.get(key, [])
        if not isinstance(values, list):
            return [self.table(key, keys)]
        return [Table(each, keys, self.source, f"{key}[{n}]") for n, each in enumerate(values, 1)]

    def text(self, key: str) -> str | None:
        if isinstance(self.get(key), list):
            self.must_be(key, "one piece of text")
        return next(iter(self.texts(key)), None)

    def texts(self, key: str) -> tuple[str, ...]:
        """One piece of text or a list of them. A whole number counts as text."""
        value = self._values.get(key, [])
        values = value if isinstance(value, list) else [value]
        texts = tuple(clean_text(str(each)) for each in values if type(each) in (str, int))
        if len(texts) < len(values) or not all(texts):
            self.must_be(key, "text in quotes that is not empty")
        return texts

    def word(self, key: str, meanings: Mapping[str, _T], usual: _T) -> _T:
        if (value := self.get(key)) is None:
            return usual
        if (word := clean_text(str(value)).lower()) not in meanings:
            self.must_be(key, " or ".join(map(shown, meanings)), suggestion(word, meanings))
        return meanings[word]

    def switch(self, key: str) -> bool | None:
        if not isinstance(value := self.get(key), bool | None):
            self.must_be(key, "true or false, without quotes")
        return value

    def count(self, key: str, least: int, most: int) -> int | None:
        if (value := self.get(key)) is None:
            return None
        if type(value) is not int or not least <= value <= most:
            self.must_be(key, f"a whole number from {least} to {most:,}")
        return value

    def number(self, key: str, most: float) -> float | None:
        if (value := self.get(key)) is None:
            return None
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= most:
            self.must_be(key, f"a number from 0 to {most:,.0f}, without quotes")
        return float(value)

    def quantity(self, key: str, measure: Measure, least: str, most: str) -> float | None:
        """A number with its unit, within bounds that are written in the same way."""
        if (value := self.get(key)) is None:
            return None
        if (size := measure.read(str(value))) is None:
            self.must_be(key, f"{measure.what} with its unit, in quotes, such as {measure.example}")
        if not (measure.read(least) or 0) <= size <= (measure.read(most) or 0):
            self.must_be(key, f"from {least} to {most}")
        return size
