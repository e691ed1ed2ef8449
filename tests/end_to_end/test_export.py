import csv
from datetime import UTC, datetime

import gpxpy
import pyogrio.raw
import pytest
import shapely

from tests.support.command import refusal, stormroute
from tests.support.nights import FORMULA, MARKUP, night
from tests.support.towns import GONE
from tests.support.winter_service import service_night


def export(folder, name, *flags):
    done = stormroute("export", folder, "--out", f"{folder}/{name}", *flags)
    assert (done.returncode, done.stderr) == (0, "")
    return folder / name


def test_gpx_is_read_by_gpxpy(tmp_path):
    folder = night(tmp_path / "night", {"streets.2.name": "bell\a"})
    path = export(folder, "routes.gpx", "--start", "2027-01-15T22:30-05:00")
    gpx = gpxpy.parse(path.read_text("utf-8"))
    (track,) = gpx.tracks
    points = track.segments[0].points
    assert [point.name for point in points] == [MARKUP, FORMULA, None, "bell\ufffd", None]
    assert [point.time for point in points] == [
        datetime(2027, 1, 16, 3, minute, tzinfo=UTC) for minute in (30, 33, 35, 37, 42)
    ]
    assert track.length_2d() == pytest.approx(3000 + 2 * 2236 + 5000, rel=0.01)
    assert [(w.name, w.latitude, w.longitude) for w in gpx.waypoints] == [("Depot", 45.5, -73.6)]


def test_geojson_is_read_by_gdal_in_the_direction_driven(tmp_path):
    turned = {"streets.0.from": "mill", "streets.0.to": "depot", "streets.0.two_way": True}
    path = export(night(tmp_path / "night", turned), "routes.json", "--format", "geojson")
    meta, _, shapes, columns = pyogrio.raw.read(path)
    table = dict(zip(meta["fields"], map(list, columns), strict=True))
    assert meta["crs"] == "EPSG:4326"
    assert table["name"] == [MARKUP, FORMULA, 'Côte, "haute"']
    assert table["end_s"] == [180, 420, 720]
    first, second, third = (line.coords for line in shapely.from_wkb(shapes))
    assert first[0] == third[-1] == (-73.6, 45.5)
    assert (first[-1], len(second)) == (second[0], 3)


def test_the_route_sheet_has_names_and_clock_times(tmp_path):
    path = export(night(tmp_path / "night"), "sheet.csv", "--start", "23:55")
    rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    assert ["|".join(row) for row in rows] == [
        "vehicle|step|start|end|action|name|street|from|to|salt|timing|cost",
        "v1|1|23:55:00|23:58:00|grit|</script><b>|s1|depot|mill|6.0|early|5.0",
        "v1|2|23:58:00|24:02:00|grit|'=1+1|s2|mill|church|6.0|late|5.0",
        'v1|3|24:02:00|24:07:00|drive|Côte, "haute"|s3|church|depot|||5.0',
    ]


def test_a_folder_gets_a_file_for_each_vehicle(tmp_path):
    folder = export(night(tmp_path / "night", {"fleet.capacity": 6}), "out/", "--format", "gpx")
    tracks = {f.name: gpxpy.parse(f.read_text("utf-8")).tracks for f in folder.iterdir()}
    assert {name: track.name for name, (track,) in tracks.items()} == {
        "v1.gpx": "v1",
        "v2.gpx": "v2",
    }


def test_nodes_with_lon_and_lat_need_no_crs(tmp_path):
    earth = {f"nodes.{n}.{key}": n + 1 for n in range(3) for key in ("lon", "lat")}
    path = export(night(tmp_path / "night", {"crs": GONE} | earth), "routes.gpx")
    points = gpxpy.parse(path.read_text("utf-8")).tracks[0].segments[0].points
    assert [point.latitude for point in points] == [1, 2, 3, 1]


def test_a_town_that_is_not_on_earth_gets_no_gpx(tmp_path):
    folder = night(tmp_path / "night", {"crs": GONE})
    assert "GPX needs longitudes" in refusal("export", folder, "--out", tmp_path / "a.gpx")
    assert not (tmp_path / "a.gpx").exists()
    done = stormroute("export", folder, "--out", tmp_path / "a.geojson")
    assert (done.returncode, "not placed on Earth" in done.stderr) == (0, True)


def test_a_services_sheet_has_types_passes_and_windows_by_the_scenarios_clock(tmp_path):
    folder = service_night(tmp_path / "night", big=FORMULA, main="@main")
    rows = list(csv.DictReader(export(folder, "sheet.csv").read_text("utf-8-sig").splitlines()))
    assert rows[4] == {
        **{"vehicle": "'=1+1-1", "step": "5", "action": "grit", "name": "High Street"},
        **{"start": "2027-01-16 00:07:00", "end": "2027-01-16 00:09:00", "street": "high"},
        **{"from": "a", "to": "north", "salt": "2.0", "timing": "late", "cost": "6.0"},
        **{"type": "'=1+1", "salt_left": "0.0", "length": "2000.0", "pass": "4", "passes": "4"},
        **{"priority": "'@main", "round": "2"},
        **{"window_opens": "2027-01-16 00:05:00", "window_closes": "2027-01-16 00:06:00"},
    }
    assert [float(row["salt_left"]) for row in rows] == [2, 0, 4, 2, 0, 2, 1, 0.5]
    assert sum(float(row["cost"]) for row in rows) == 36.5 - 13
    assert ",06:00:00," in export(folder, "other.csv", "--start", "6:00").read_text("utf-8-sig")


def test_a_services_gpx_has_every_depot_and_says_which_pass_is_due(tmp_path):
    folder = service_night(tmp_path / "night", big=f"{MARKUP}\a", main="<&>")
    gpx = gpxpy.parse(export(folder, "routes.gpx").read_text("utf-8"))
    places = ["Depot north", "Depot south", "Depot a", "Refill at b", "Finish at d"]
    assert [point.name for point in gpx.waypoints] == places
    assert [track.type for track in gpx.tracks] == [f"{MARKUP}\ufffd", "small"]
    back = gpx.tracks[0].segments[0].points[1]
    assert back.time == datetime(2027, 1, 16, 4, 57, tzinfo=UTC)
    assert back.description == "pass 2 of 4, round 1, priority <&>"
    meta, _, _, columns = pyogrio.raw.read(export(folder, "routes.geojson"))
    table = dict(zip(meta["fields"], map(list, columns), strict=True))
    assert table["priority"] == ["<&>", "<&>", None, "<&>", "<&>", None, "side", None]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--out", "a.kml"], "a.kml: its name gives no format"),
        (["--out", "a", "--format", "geojsn"], 'Did you mean "geojson"?'),
        (["--out", "a.csv", "--start", "25:00"], '--start is "25:00"'),
    ],
)
def test_bad_flags_are_refused(tmp_path, flags, words):
    assert words in refusal("export", tmp_path, *flags)
