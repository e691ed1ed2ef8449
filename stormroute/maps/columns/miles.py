"""Where road signs are in miles an hour."""

import shapely

from stormroute.maps.lines import Point

# Rough outlines in degrees, which may put a town on a border on its wrong side.
_OUTLINES = (
    # The contiguous United States.
    "-125 48.4, -123.2 48.3, -123.2 49, -95 49, -89.5 48, -84.4 46.5, -82.4 45.3, -82.45 42.9,"
    "-83.1 42.3, -83.1 41.8, -79 42.8, -79.1 43.5, -76.5 44, -74.8 45, -71.5 45, -69.2 47.4,"
    "-67.8 47.1, -66.9 44.7, -79.5 24, -97.2 25.9, -99.1 26.4, -101.4 29.8, -103.2 29,"
    "-106.5 31.74, -111 31.3, -114.8 32.6, -125 32.4, -125 48.4",
    # Alaska, with its panhandle.
    "-180 51, -168 72, -141 70, -141 60.3, -135 59.8, -130 55.9, -131 54.6, -180 51",
    # Hawaii.
    "-161 18, -161 23, -154 23, -154 18, -161 18",
    # The United Kingdom and the Isle of Man.
    "-6.6 49.8, -5.4 53.9, -6.6 54.05, -7 54.4, -7.4 54.1, -8.1 54.45, -7.3 55.1, -9 58, -1 61.2,"
    "2.2 52.5, 1.5 51, -1.5 50.1, -6.6 49.8",
)


def signs_in_miles(place: Point) -> bool:
    outlines = shapely.from_wkt([f"POLYGON (({outline}))" for outline in _OUTLINES])
    return bool(shapely.contains_xy(outlines, *place).any())
