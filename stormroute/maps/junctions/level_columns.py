"""Each line's level, from whichever columns a map has for bridges, tunnels and layers."""

import re
from collections import Counter
from collections.abc import Sequence

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.maps.choices import known_property
from stormroute.maps.lines import Level, Line

# Names are compared by their letters alone. A Shapefile cuts them to ten characters.
_KINDS = r"(?:z|zlev|zlevel|zlvl|elev(?:a\w*)?|lev|level|lvl|grades\w*)"
_FIRST = r"(?:z|zlev|zlevel|elev|(?:node)?level)"
_START = re.compile(
    rf"(?:f|fr|from|start|beg|begin){_KINDS}|startgrade|{_FIRST}(?:f|fro?m?|star?t?)"
)
_END = re.compile(rf"(?:t|to|end){_KINDS}|{_FIRST}(?:t|to|end)")
# These can be nothing but levels, so their ground may be 1.
_SURE_LAYERS = ("zlevel", "zlev", "gradelevel", "elevlevel", "gradesep", "gradeseparation")
_LAYERS = ("layer", *_SURE_LAYERS, "level", "roadlevel", "niveau", "ebene", "possol")
_ABOVE = ("bridge", "isbridge", "viaduct", "overpass", "flyover", "elevated", "bruecke", "brücke")
_FLAG = re.compile(r"(?<=bridge|tunnel)(?:fla?g?|ind|yn)$")
_BELOW = ("tunnel", "istunnel", "underpass", "underground")
_STRUCTURES = (
    *("brunnel", "structure", "structtype", "structuretype"),
    *("roadstructure", "roadstruct", "roadstruc", "rwtype"),
)
_YES = {"yes", "y", "t", "true", "1", "-1", "ja", "j", "oui"}
_BRIDGES = {"aqueduct", "boardwalk", "cantilever", "covered", "movable", "suspension", "trestle"}
_HIGHEST = 9  # A larger number is a height, or a code for something else.
_ON_THE_GROUND = 0.3  # A column that puts a smaller share of the lines at 0 is a ranking.


def read_levels(lines: Sequence[Line], flag: str | None, source: object) -> list[str]:
    """Sets each line's `level`, and gives the columns that were used."""
    if flag is None:
        keys = {_letters(key): key for key in sorted(_keys(lines), key=lambda k: (-len(k), k))}
        ends = [key for kind in (_START, _END) for key in _first(kind, keys)]
        ends = ends if len(ends) == 2 else []
        layers = [keys[name] for name in _LAYERS if name in keys and _is_layer(lines, keys[name])]
        marks = [keys[name] for name in (*_ABOVE, *_BELOW, *_STRUCTURES) if name in keys]
        columns = {key: _layers(lines, key) for key in layers[:1]}
        columns |= {key: [_mark(key, line.tags.get(key)) for line in lines] for key in marks}
    else:
        names = [name for name in flag.split(",") if flag.strip()]
        if len(names) > 2:
            raise InputError(f"--level-column is {shown(flag)}, but must name one column or two.")
        named = [known_property("--level-column", name, lines, source) for name in names]
        ends = named if len(named) == 2 else []
        columns = {} if ends else {key: _levels(lines, [key])[0] for key in named}
    columns = {key: levels for key, levels in columns.items() if any(levels)}
    for line, *levels in zip(lines, *columns.values(), strict=True) if columns else ():
        # An edge of a saved graph is called a bridge if any part of it is, and ends at junctions.
        in_graph = flag is None and "u" in line.tags and "v" in line.tags
        line.level = Level(next(filter(None, levels), 0), (0, 0) if in_graph else None)
    return [*columns, *(ends if ends and _set_ends(lines, ends) else ())]


def _set_ends(lines: Sequence[Line], keys: Sequence[str]) -> bool:
    starts, ends = _levels(lines, keys)
    if not any(starts) and not any(ends):
        return False
    values = (_number(line.tags.get(key)) or 0 for line in lines for key in keys)
    heights = any(abs(value) > _HIGHEST or value % 1 for value in values)
    for line, start, end in zip(lines, starts, ends, strict=True):
        along = line.level.along or (0 if heights else (start + end) / 2)
        if not heights or all(key in line.tags for key in keys):
            line.level = Level(along, (start, end), heights)
    return True


def _levels(lines: Sequence[Line], keys: Sequence[str]) -> list[list[float]]:
    """Numbers, or words that each stand for a level. The commonest is the ground, if none is 0."""
    cells = [[line.tags.get(key, "").lower() for line in lines] for key in keys]
    levels: dict[str, float] = {}
    counts = Counter(cell for column in cells for cell in column)
    for rank, (cell, _) in enumerate(counts.most_common()):
        number = _number(cell)
        known = cell in ("", "no", "n", "f", "false")
        levels[cell] = _mark(keys[0], cell) or (0 if known else rank) if number is None else number
    ground = 0 if 0 in levels.values() else next(iter(levels.values()), 0)
    return [[levels[cell] - ground for cell in column] for column in cells]


def _layers(lines: Sequence[Line], key: str) -> list[float]:
    numbers = [_number(line.tags.get(key)) or 0 for line in lines]
    from_one = _letters(key) in _SURE_LAYERS and 0 not in numbers
    return [number - from_one for number in numbers]


def _letters(key: str) -> str:
    """A column's name, with BRIDGE_FLG as `bridge`."""
    return _FLAG.sub("", re.sub(r"[\W_]", "", key))


def _keys(lines: Sequence[Line]) -> set[str]:
    return set[str]().union(*(line.tags for line in lines))


def _first(kind: re.Pattern[str], keys: dict[str, str]) -> list[str]:
    """The column of this kind, with levels preferred to elevations."""
    names = sorted(filter(kind.fullmatch, keys), key=lambda name: "elev" in name)
    return [keys[name] for name in names[:1]]


def _is_layer(lines: Sequence[Line], key: str) -> bool:
    """A drawing's layers have names, and a road hierarchy has few lines at level 0."""
    cells = Counter(line.tags.get(key, "0") for line in lines)
    numbers = [(_number(cell), count) for cell, count in cells.items()]
    odd = sum(count for number, count in numbers if number is None or abs(number) > _HIGHEST)
    lowest = (0, 1) if _letters(key) in _SURE_LAYERS else (0,)
    ground = sum(count for number, count in numbers if number in lowest)
    return odd <= 0.01 * len(lines) and ground >= _ON_THE_GROUND * len(lines)


def _number(cell: str | None) -> float | None:
    found = re.fullmatch(r"([+-]?\d{1,6}(?:[.,]\d+)?)(?:;.*)?", cell) if cell else None
    return float(found[1].replace(",", ".")) if found else None


def _mark(key: str, cell: str | None) -> float:
    """1 for a bridge and -1 for a tunnel, which the cell may name, or the column."""
    if not cell:
        return 0
    word = cell.lower().partition(";")[0]
    if word.startswith(("no", "under bridge")):
        return 0
    if any(name in word for name in _BELOW):
        return -1
    if any(name in word for name in _ABOVE):
        return 1
    if any(name in key for name in _BELOW):
        return -(word in _YES)
    return word in _BRIDGES | _YES and _letters(key) not in _STRUCTURES
