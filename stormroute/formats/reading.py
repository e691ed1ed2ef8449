"""From a file to a scenario: recognise its format, follow its bases, build it."""

import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, get_args

import msgspec

from stormroute.errors import InputError
from stormroute.formats import documents, limits, misplaced
from stormroute.formats.documents import Document
from stormroute.formats.error_text import encodable, shown, suggestion
from stormroute.formats.fleet_keys import require_keys
from stormroute.formats.instances import carp, nearp, pcarp
from stormroute.formats.instances.foreign import refuse_foreign
from stormroute.formats.instances.solomon import AS_GIVEN, Variant, is_solomon, parse_solomon
from stormroute.formats.schema import conform, lower_keys
from stormroute.formats.text import decode, read_bytes
from stormroute.scenario import FORMAT, AnyScenario, Scenario

STRUCTS: dict[str, type[AnyScenario]] = {struct.kind: struct for struct in get_args(AnyScenario)}


class _Reader(NamedTuple):
    name: str
    recognises: Callable[[str], bool]
    parse: Callable[[str, Path], Document]


# The first that recognises the text reads it.
_READERS = (
    _Reader("a JSON scenario", documents.is_json, documents.parse_json),
    _Reader("a periodic CARP file", pcarp.is_pcarp, pcarp.parse_pcarp),
    _Reader("a TOML scenario", documents.is_toml, documents.parse_toml),
    _Reader("a NEARP file", nearp.is_nearp, nearp.parse_nearp),
    _Reader("a Solomon file", is_solomon, parse_solomon),
    _Reader("a CARP file", carp.is_carp, carp.parse_carp),
)
_SCENARIOS = (documents.parse_json, documents.parse_toml)
# Either key removes the other from a base, which TOML has no null to do.
_IN_PLACE_OF = {"weather": "storm", "storm": "weather"}


def parse_scenario(path: Path, variant: Variant = AS_GIVEN) -> AnyScenario:
    """The scenario in a file. Its keys and types are checked, but not whether it makes sense."""
    variant.check()
    kind, document = _layered(path, (), variant)
    document = conform(document, STRUCTS[kind], path, whole=True)
    if kind == Scenario.kind:
        require_keys(document["fleet"], path)
    document.setdefault("name", encodable(path.stem))
    return msgspec.convert(document, STRUCTS[kind])


def refuse_as_map(path: Path) -> None:
    """For a file that could not be read as a map: says so if it is a benchmark file."""
    with warnings.catch_warnings(action="ignore"):
        try:
            text = decode(read_bytes(path), path) if path.is_file() else ""
        except (InputError, OSError):
            return
        reader = _reader_of(text, path)
        if reader is None or reader.parse in _SCENARIOS:
            return
        try:
            reader.parse(text, path)
        except InputError:
            # A title such as "Capacity: 5" above a damaged table is no sign of a CARP file.
            if reader.parse is carp.parse_carp:
                return
    raise InputError(
        f"{path}: this is {reader.name}, not a street map. It needs no import: "
        "give it to `stormroute solve`."
    )


def _reader_of(text: str, path: Path) -> _Reader | None:
    reader = next((reader for reader in _READERS if reader.recognises(text)), None)
    if reader is None or reader.parse not in _SCENARIOS:
        refuse_foreign(text, path)
    return reader


def _parse(path: Path, variant: Variant) -> Document:
    misplaced.refuse_map_path(path)
    misplaced.refuse_map_bytes(data := read_bytes(path), path)
    text = decode(data, path)
    del data  # Parsing needs the room.
    reader = _reader_of(text, path)
    if reader and reader.parse is parse_solomon:
        return parse_solomon(text, path, variant)
    if reader:
        variant.refuse(path)
        return reader.parse(text, path)
    *others, last = (reader.name for reader in _READERS)
    start = text.lstrip()[:100].partition("\n")[0]
    raise InputError(
        f"{path}: this is not {', '.join(others)} or {last}. It begins {shown(start)}. "
        + misplaced.IMPORT
    )


def _layered(
    path: Path, above: tuple[Path, ...], variant: Variant = AS_GIVEN
) -> tuple[str, Document]:
    """The kind and keys of a file laid over its bases. `above` are the files based on it."""
    document = lower_keys(_parse(path, variant), path)
    misplaced.refuse_map_json(document, path)
    check_format(document.pop("format", FORMAT), path)
    kind, below = Scenario.kind, None
    if (base := document.pop("base", None)) is not None:
        chain = (*above, path)
        kind, below = _layered(_base_path(base, chain), chain)
    kind = _known_kind(document.pop("kind", kind), path)
    if below is None and not above:
        return kind, document
    # Each layer is held to the types on its own, so that an error names the file that has it.
    layer = conform(document, STRUCTS[kind], path, whole=False)
    displaced = {other for key, other in _IN_PLACE_OF.items() if layer.get(key) is not None}
    kept = {key: value for key, value in (below or {}).items() if key not in displaced}
    return kind, _overlaid(kept, layer)


def check_format(version: object, source: Path, newest: int = FORMAT) -> None:
    if isinstance(version, int | float) and version > newest:
        raise InputError(
            f"{source}: format {shown(version)} is newer than this stormroute, which reads "
            f"format {newest}. Upgrade stormroute."
        )
    if version not in (known := range(1, newest + 1)) or version is True:
        numbers = " or ".join(map(str, known))
        raise InputError(f"{source}: format is {shown(version)}, but must be the number {numbers}.")


def _known_kind(kind: object, source: Path) -> str:
    name = kind.lower() if isinstance(kind, str) else ""
    if name not in STRUCTS:
        known = " or ".join(map(shown, STRUCTS))
        raise InputError(
            f"{source}: kind is {shown(kind)}, but must be {known}.{suggestion(name, STRUCTS)}"
        )
    return name


def _base_path(base: object, chain: tuple[Path, ...]) -> Path:
    source = chain[-1]
    if not isinstance(base, str):
        raise InputError(f"{source}: base is {shown(base)}, but must be the name of a file.")
    # A scenario written on Windows should work elsewhere.
    path = source.parent / base.replace("\\", "/")
    # Unlike Path.is_file, this takes an impossible name for a missing file.
    if not os.path.isfile(path):  # noqa: PTH113
        raise InputError(f"{source}: base is {shown(base)}, but {source.parent} has no such file.")
    if any(path.samefile(earlier) for earlier in chain):
        circle = " -> ".join(file.name for file in (*chain, path))
        raise InputError(f"{source}: base {shown(base)} leads round in a circle: {circle}.")
    limits.BASES.enforce(len(chain) + 1, chain[0])
    return path


def _overlaid(below: Document, above: Document) -> Document:
    """Tables merge key by key. Anything else, lists included, is replaced whole."""
    merged = dict(below)
    for key, value in above.items():
        both_tables = isinstance(value, dict) and isinstance(below.get(key), dict)
        merged[key] = _overlaid(below[key], value) if both_tables else value
    return merged
