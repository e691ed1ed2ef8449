"""An edge list in a folder or an archive, with the tables that lie beside it."""

import os
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.maps.choices import Choices
from stormroute.maps.lines import StreetMap
from stormroute.maps.readers.gis.files import Files, ReadFile

_NODE_LIST = re.compile(r"node|junction|vert(?:ex|ices)", re.IGNORECASE)
_EDGE_LIST = re.compile(r"(?:edge|link|street|road|way|arc)s?(?:_?list)?$", re.IGNORECASE)
_GMNS_TABLES = ("config.csv", "geometry.csv")


def among(tables: Sequence[PurePosixPath]) -> list[PurePosixPath]:
    """Those that may be edge lists, by their names."""
    others = [name for name in tables if not _NODE_LIST.search(name.stem)]
    return [name for name in others if _EDGE_LIST.search(name.stem)] or others


def read(
    name: PurePosixPath,
    tables: Files,
    folder: Path,
    source: object,
    read_file: ReadFile,
    choices: Choices,
) -> StreetMap:
    """Reads copies in `folder`, since the reader of edge lists looks for its tables on disk."""
    beside = [each for each in tables if each.parent == name.parent and each != name]
    for each in beside:
        if each.name.lower() in _GMNS_TABLES:
            (folder / each.name.lower()).write_bytes(tables[each].read())
    edges, nodes = folder / "edges.csv", folder / "nodes.csv"
    names, notes = {edges: name}, []
    node_lists = [each for each in beside if _NODE_LIST.search(each.stem)]
    if len(node_lists) == 1 and not choices.nodes:
        names[nodes], choices = node_lists[0], replace(choices, nodes=nodes)
        nodes.write_bytes(tables[node_lists[0]].read())
        notes.append(f"nodes: from {shown(node_lists[0].name)} (--nodes)")
    renamed = {str(copy): f"{source}: {shown(own.name)}" for copy, own in names.items()}
    with _renaming(renamed | {f"{folder}{os.sep}": ""}):
        street_map = read_file(tables[name].read(), edges, choices)
    street_map.assumed += notes
    return street_map


@contextmanager
def _renaming(names: dict[str, str]) -> Iterator[None]:
    """Makes errors and warnings name the user's files, and not the copies."""

    def reworded(message: object) -> str:
        return re.sub("|".join(map(re.escape, names)), lambda found: names[found[0]], str(message))

    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            yield
    except InputError as error:
        raise InputError(reworded(error)) from None
    for each in caught:
        warnings.warn(reworded(each.message), each.category, stacklevel=2)
