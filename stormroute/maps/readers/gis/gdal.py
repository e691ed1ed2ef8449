"""The layers of a checked copy of a GIS file, read by GDAL through pyogrio."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.maps.lines import Position, StreetMap
from stormroute.maps.readers.features import (
    LINES,
    NO_SHAPES,
    POINTS,
    Feature,
    Features,
    date_text,
    kind_of,
    map_of_layer,
)

_MIXED = ("Unknown", "GeometryCollection")
_MOST_LOOKED_INTO = 20  # Layers. Each look opens the file again.
_SAMPLE = 20_000  # Features. A layer of mixed shapes that has more is taken to have lines.
_ROW_NUMBERS = ("", "fid", "ogc_fid")  # What GDAL calls an id column that it made up itself.


def layers_of(copy: Path, source: object) -> dict[str, str]:
    """What each layer holds."""
    with _guarded(copy, source):
        declared = {name: str(kind) for name, kind in _pyogrio().list_layers(copy).tolist()}
        mixed = [name for name, kind in declared.items() if kind.startswith(_MIXED)]
        kinds = {name: kind_of(kind) for name, kind in declared.items()}
        kinds |= dict.fromkeys(mixed, LINES)
        rivals = [name for name, kind in kinds.items() if kind == LINES]
        if 1 < len(rivals) <= _MOST_LOOKED_INTO:
            kinds |= {name: _held(copy, name, mixed=name in mixed) for name in rivals}
    return kinds


def _held(copy: Path, layer: str, *, mixed: bool) -> str:
    """What a layer that may have lines turns out to hold."""
    most = _SAMPLE if mixed else 1
    packed = _pyogrio().raw.read(copy, layer=layer, columns=[], force_2d=True, max_features=most)[2]
    if not len(packed):
        return "empty"
    shapes = shapely.from_wkb(packed, on_invalid="ignore")
    return LINES if len(packed) == most or any(_parts(shapes)) else "points or polygons"


def read(copy: Path, layer: str, source: object) -> StreetMap:
    return map_of_layer(features(copy, layer, source), source)


def features(
    copy: Path, layer: str | None, source: object, mended: Callable[[str], str] = str
) -> Features:
    """`mended` turns the text that GDAL gives into the text that was meant."""
    with _guarded(copy, source):
        info = _pyogrio().read_info(copy, layer, force_feature_count=True)
    limits.MAP_LINES.enforce(info["features"], source)
    limits.MAP_CELLS.enforce(info["features"] * len(info["fields"]), source)
    crs = info["crs"]
    unknown = not crs or crs.startswith(("LOCAL_CS", "ENGCRS")) or "Undefined" in crs[:30]
    with _guarded(copy, source):
        return Features(list(_features(copy, info, mended, source)), None if unknown else crs)


def _pyogrio() -> Any:
    """Loaded only for a file that needs it, since that takes longer than reading a small town."""
    try:
        import pyogrio.raw
    except ModuleNotFoundError:
        raise InputError(
            'Reading a GIS file needs pyogrio: pip install "stormroute[maps]".'
        ) from None
    return pyogrio


@contextmanager
def _guarded(copy: Path, source: object) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # They tell of what does not matter here, such as measures along a line.
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except (
        RuntimeError,
        shapely.errors.ShapelyError,
        ValueError,
        OverflowError,
        MemoryError,
        IndexError,
    ) as error:
        reason = " ".join(str(error).replace(f"{copy.parent}/", "").split()).partition(";")[0]
        raise InputError(f"{source}: the file is truncated or damaged ({reason[:200]}).") from None


def _features(
    copy: Path, info: dict[str, Any], mended: Callable[[str], str], source: object
) -> Iterator[Feature]:
    meta, ids, packed, columns = _pyogrio().raw.read(
        copy,
        layer=info["layer_name"],
        return_fids=True,
        datetime_as_string=True,
        max_features=limits.MAP_LINES.most + 1,
    )
    # A Shapefile's count includes the rows that are marked as deleted.
    if len(ids) < info["features"] and info["driver"] != "ESRI Shapefile":
        raise ValueError(f"it has {len(ids):,} of its {info['features']:,} features")
    if packed is None:
        packed = [None] * len(ids)
    shapes = shapely.from_wkb(packed, on_invalid="ignore")
    limits.MAP_POINTS.enforce(shapely.get_num_coordinates(shapes).sum(), source)
    types = dict(zip(info["fields"], info["dtypes"], strict=True))
    table = {
        mended(name): _values(column, str(types.get(name)), mended)
        for name, column in zip(meta["fields"], columns, strict=True)
    }
    own_ids = [None] * len(ids)
    if info["fid_column"].lower() not in _ROW_NUMBERS:
        own_ids = table.setdefault(info["fid_column"], ids.tolist())
    for row, (shape, parts) in enumerate(zip(shapes, _parts(shapes), strict=True)):
        kind = LINES if parts else NO_SHAPES if shape is None else kind_of(shape.geom_type)
        spot = shape.bounds[:2] if kind == POINTS and not shape.is_empty else None
        properties = {key: cells[row] for key, cells in table.items()}
        yield Feature(properties, parts, kind, own_ids[row], spot, shape)


def _values(column: Any, declared: str, mended: Callable[[str], str]) -> list[Any]:
    """A column's cells as JSON would have them. One with gaps arrives as floats."""
    if declared == "bool":
        return [None if cell != cell else bool(cell) for cell in column.tolist()]
    if declared.startswith("datetime"):
        return [cell and date_text(str(cell)) for cell in column.tolist()]
    if column.dtype == np.float32:
        return [float(str(cell)) for cell in column]
    return [_cell(cell, mended) for cell in column.tolist()]


def _cell(cell: object, mended: Callable[[str], str]) -> object:
    if isinstance(cell, str):
        return mended(cell)
    if isinstance(cell, np.ndarray):
        return cell.tolist()
    return None if isinstance(cell, bytes) else cell


def _parts(shapes: Any) -> list[list[list[Position]]]:
    """For each shape, the points of each of its lines."""
    found: list[list[list[Position]]] = [[] for _ in shapes]
    pieces, owners = shapely.get_parts(shapes, return_index=True)
    # Twice, for a collection that holds multiple lines.
    pieces, inner = shapely.get_parts(pieces, return_index=True)
    are_lines = shapely.get_type_id(pieces) == shapely.GeometryType.LINESTRING
    lines, owners = pieces[are_lines], owners[inner][are_lines]
    coordinates = shapely.get_coordinates(lines, include_z=bool(shapely.has_z(lines).any()))
    if not (abs(coordinates[:, :2]) <= limits.LARGEST_NUMBER).all():
        raise ValueError("a position is not a number")
    points, start = list(zip(*coordinates.T.tolist(), strict=True)), 0
    for owner, count in zip(owners.tolist(), shapely.get_num_points(lines).tolist(), strict=True):
        found[owner].append(points[start : start + count])
        start += count
    return found
