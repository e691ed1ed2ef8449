"""Small maps as GIS programs save them."""

import io
import zipfile

import numpy as np
import shapely
from pyproj import Transformer

from stormroute.maps.choices import Choices
from stormroute.maps.town import import_town

# A triangle in Massachusetts, with sides of 823, 1,111 and 1,382 m.
CORNERS = [(-72.31, 42.41), (-72.30, 42.41), (-72.30, 42.42)]
SIDES = [[CORNERS[i], CORNERS[(i + 1) % 3]] for i in range(3)]
NAMES = ["Côte Road", "Mill Lane", "Elm Hill"]
COLUMNS = {"name": NAMES, "oneway": ["no", "yes", None]}


def sides_in(crs):
    moved = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    return [[moved(*point) for point in side] for side in SIDES]


def written(path, columns=COLUMNS, crs="EPSG:2249", shapes=None, kind="LineString", **options):
    """The triangle, or other `shapes`, in the format of the suffix. The CRS is in feet."""
    import pyogrio.raw

    if shapes is None:
        shapes = shapely.to_wkb(shapely.linestrings(sides_in(crs)))
    cells = [c if isinstance(c, np.ndarray) else np.array(c, object) for c in columns.values()]
    options["driver"] = {".gdb": "OpenFileGDB", ".kml": "KML"}.get(path.suffix)
    shapes = np.array(shapes, object)
    pyogrio.raw.write(path, shapes, cells, list(columns), crs=crs, geometry_type=kind, **options)
    return path


def contents(folder, prefix=""):
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return {f"{prefix}{path.relative_to(folder)}": path.read_bytes() for path in files}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


def town_of(path, **choices):
    return import_town(path, Choices(**choices))


def outline(town):
    """Each street's name, its length to the metre, and whether it is two-way."""
    return [(s.name, round(s.length), s.two_way) for s in town.scenario.streets]


TRIANGLE = [("Côte Road", 823, True), ("Mill Lane", 1111, False), ("Elm Hill", 1382, True)]
