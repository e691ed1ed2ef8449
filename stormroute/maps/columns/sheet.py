"""A map's properties as a table, with a record of which column was taken for what."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import chain

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion, warn
from stormroute.maps.columns.headers import Vocabulary, is_cut_from, squashed
from stormroute.maps.lines import OPENSTREETMAP, LeftOut, Line, StreetMap, spelling

_NOTHING = {"", "na", "nan", "null", "none", "unknown", "unk", "nodata", "inconnu", "unbekannt"}


class Sheet:
    """Judges columns by the map's lines. What it writes reaches those left out too."""

    def __init__(self, street_map: StreetMap, source: object) -> None:
        self.map, self.source = street_map, source
        self.from_osm = street_map.credit == OPENSTREETMAP
        self.lines = [*street_map.lines, *(each.line for each in street_map.left_out)]
        # The parts of one feature share their tags.
        self._features = list({id(line.tags): line.tags for line in street_map.lines}.values())
        self.rows = list({id(line.tags): line.tags for line in self.lines}.values())
        self.size = len(self._features)
        self.filled = Counter(chain.from_iterable(self._features))
        """How many features have a value in each column."""
        self.keys = [k for k, n in self.filled.items() if not self.from_osm or 2 * n >= self.size]
        """The columns to guess among, which OpenStreetMap's many rare tags are not."""

    def values(self, key: str) -> Counter[str]:
        return Counter([tags[key] for tags in self._features if key in tags])

    def share(self, key: str, test: Callable[[str], object]) -> float:
        """The share of a column's values that pass a test, not counting those like N/A."""
        values = {value: n for value, n in self.values(key).items() if not is_blank(value)}
        return sum(n for value, n in values.items() if test(value)) / (sum(values.values()) or 1)

    def present(self, *keys: str) -> list[str]:
        return [key for key in keys if key in self.filled]

    def like(self, vocabulary: Vocabulary) -> list[str]:
        return vocabulary.matching(self.keys)

    def named(self, flag: str, name: str) -> str:
        return column_named(flag, name, self.filled, self.source)

    def spelt(self, key: str) -> str:
        return spelling(next((own for own in self.filled if own == key), key))

    def record(self, what: str, keys: Iterable[str], flags: str, remark: str = "") -> None:
        if columns := ", or else ".join(map(self.spelt, keys)):
            self.map.columns.append(f"{what}: {columns}{remark and ', '}{remark} ({flags})")

    def warn_of_unread(self, key: str, unread: Collection[str], what: str, flag: str) -> None:
        """OpenStreetMap's free text is expected, so there it is only counted in the summary."""
        cells = {v: n for v, n in self.values(key).items() if v in unread and not is_blank(v)}
        if cells and self.from_osm:
            self.map.assumed.append(f"{key} unknown where it is no number: {sum(cells.values()):,}")
        elif cells:
            warn(
                self.source,
                f"{shown(self.spelt(key))} cannot be read as {what} on {sum(cells.values()):,} "
                f"streets, where it is one of {shown(sorted(cells))} and was not used. Correct "
                f"those, or name another column with {flag}.",
            )

    def warn_of_idle(self, flag: str, value: str | None, cure: str) -> None:
        if value:
            warn(self.source, f"{flag} was not used, as no column is for it. Name one with {cure}.")

    def fill(self, fact: str, key: str, meanings: Mapping[str, object]) -> None:
        """Sets a fact of each line that has a meaningful value in this column."""
        for line in self.lines:
            if value := meanings.get(line.tags.get(key, "")):
                line.facts = line.facts._replace(**{fact: value})  # type: ignore[arg-type]

    def leave_out(self, reason_for: Callable[[Line], str | None]) -> None:
        """Moves the lines that have a reason to those that are not counted as roads."""
        reasons = [(line, reason_for(line)) for line in self.map.lines]
        self.map.lines = [line for line, reason in reasons if not reason]
        self.map.left_out += [LeftOut(line, why, drivable=False) for line, why in reasons if why]


def is_blank(value: str) -> bool:
    """Whether a cell only says that nothing is known, as N/A and <Null> do."""
    return len(value) < 12 and squashed(value) in _NOTHING


def column_named(flag: str, name: str, keys: Collection[str], source: object) -> str:
    """The column that a flag names, in any case and with any punctuation."""
    name = name.strip()
    found = (
        [key for key in keys if key == name.lower()]
        or [key for key in keys if squashed(key) == squashed(name)]
        or [key for key in keys if is_cut_from(key, name)]
    )
    if not found:
        known = sorted(map(spelling, keys))
        hint = suggestion(name, known) or f" The properties are {shown(known)}."
        raise InputError(f"{source}: {flag} names {shown(name)}, which no street has.{hint}")
    return found[0]
