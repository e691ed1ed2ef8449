"""Which streets the user wants kept, treated, and treated first."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from stormroute.formats.error_text import shown, warn
from stormroute.maps.choices import Choices
from stormroute.maps.lines import Line, Road, StreetMap
from stormroute.maps.rules import winter
from stormroute.maps.selection import Selection, priority, selection


class Wanted:
    """The selections of --only, --skip, --treat and --priority on one map."""

    def __init__(self, street_map: StreetMap, choices: Choices, source: object) -> None:
        self._map, self._source = street_map, source
        self._in_winter = not choices.frequency
        lines = street_map.lines
        self._only: dict[str | None, list[Selection]] = defaultdict(list)
        for text in choices.only:
            each = selection("--only", text, lines, source)
            self._only[each.key].append(each)
        self._skip = [selection("--skip", text, lines, source) for text in choices.skip]
        self._treat = [selection("--treat", text, lines, source) for text in choices.treat]
        self._priorities = [priority(text, lines, source) for text in choices.priority]

    def removal(self, line: Line) -> str | None:
        """Why the line is to be taken off the map. Every property that --only names must hold."""
        if not all(any_picks(group, line) for group in self._only.values()):
            return "not picked by --only"
        return "picked by --skip" if any_picks(self._skip, line) else None

    def names_class_of(self, line: Line) -> bool:
        """A class that is asked for by name is a road, even a track or a service road."""
        by_class = (each for each in self._treat if each.key is None)
        return any_picks((*by_class, *self._only.get(None, ())), line)

    def treats(self, line: Line) -> bool:
        if self._in_winter and winter.is_served(line.tags) is False:
            return any_picks((each for each in self._treat if each.key in winter.KEYS), line)
        return not self._treat or any_picks(self._treat, line)

    def late_factor(self, line: Line) -> float | None:
        return max((factor for each, factor in self._priorities if each.picks(line)), default=None)

    def warn_of_unused(self, kept: Sequence[Road]) -> None:
        """Names each value that picks streets of the map, but none on which it has any effect."""
        only = [each for group in self._only.values() for each in group]
        for each in (*only, *self._treat, *(each for each, _ in self._priorities)):
            warn_of_unused(each, kept, self._map, self._source)


def warn_of_unused(
    picked: Selection, kept: Sequence[Road], street_map: StreetMap, source: object
) -> None:
    lines = (line for street, line in kept if street.service or picked.flag == "--only")
    for value in picked.unused(lines):
        alone = picked._replace(values=frozenset({value}))
        reasons = {each.reason for each in street_map.left_out if alone.picks(each.line)}
        if any(alone.picks(line) for _, line in kept):
            fate = "that are not treated"
        else:
            fate = f"that were left out: {'; '.join(sorted(reasons)) or 'see the summary'}"
        warn(source, f"{shown(value)} in {picked.flag} picks only streets {fate}.")


def any_picks(selections: Iterable[Selection], line: Line) -> bool:
    return any(each.picks(line) for each in selections)
