"""The numbered lines of a benchmark file, and the numbers on them."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown

NUMBER = re.compile(r"[-+]?(\d+(\.\d*|,\d\d?)?|\.\d+)(E[-+]?\d+)?", re.I)
_LONGEST_LINE = 1000
_SPARE_LINES = 1000  # Allowed for headers, beyond the limit on streets.


class Line(NamedTuple):
    source: Path
    number: int
    text: str

    def error(self, sentence: str) -> InputError:
        return InputError(f"{self.source}: line {self.number} {sentence}")

    def amount(self, word: str, what: str) -> float:
        if not NUMBER.fullmatch(word):
            raise self.error(f"gives {shown(word)} for {what}, which is not a plain number.")
        value = float(word.replace(",", "."))
        if not 0 <= value <= limits.LARGEST_NUMBER:
            raise self.error(
                f"gives {word} for {what}, which must be from 0 to {limits.LARGEST_NUMBER:g}."
            )
        return value

    def whole(self, word: str, what: str) -> int:
        value = self.amount(word, what)
        if value % 1:
            raise self.error(f"gives {word} for {what}, which must be a whole number.")
        return int(value)


def cells_of(text: str) -> list[str]:
    """The cells of a row. Spaces separate them or, after a spreadsheet, semicolons or commas."""
    text = text.replace('"', " ").replace(";", " ")
    commas = len(text.split()) == 1 or re.search(r",\s|,$", text)
    return (text.replace(",", " ") if commas else text).split()


def lines_of(text: str, source: Path, *, comments: bool = True) -> Iterator[Line]:
    """Those that are not blank. With `comments`, one that begins with # is passed over."""
    number, position = 1, 0
    for count, match in enumerate(re.finditer(r"\S.*", text)):
        limits.STREETS.enforce(count - _SPARE_LINES, source)
        number += text.count("\n", position, match.start())
        position = match.start()
        line = Line(source, number, match[0].strip())
        if len(line.text) > _LONGEST_LINE:
            raise line.error(f"is over {_LONGEST_LINE} characters long: {shown(line.text[:99])}.")
        if not (comments and line.text.startswith("#")):
            yield line
