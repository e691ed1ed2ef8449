"""Sheets as people keep them, and zones."""

import gzip
import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pyogrio.raw
import pytest
import shapely

from stormroute.errors import InputError, InputWarning
from stormroute.scoring.score import score
from tests.support.scoring import PLACES, faults, lon_lat, scored, sheet, told, town


@pytest.mark.parametrize(
    "rows",
    [
        "Winter routes\n\nRoute No;SEQ;Street ID\nA;10;ab\nA;1;de\nA;2,5;ef\na.;9;bc\n",
        "truck\tstep\tsegment\nA\t10a\tab\n\t2a\tde\n\t2b\tef\n\t9\tbc\n",
        "order,street,from\n1,de,\n2,ef,\n3,high st.,Quay\n",
        "order,street,from\n1,de,d\n2,ef,e\n3,High Street,c\n4,High Street,b\n",
        "order,street,direction\n1,de,FT\n2,ef,FT\n3,bc,TF\n4,ab,TF\n",
        "order,street,action\n1,ad,drive\n2,de,Salt\n3,ef,grit\n4,cf,deadhead\n5,bc,x\n6,ab,Y\n",
    ],
)
def test_sheets_in_many_forms_give_one_route(tmp_path, rows):
    result = scored(tmp_path, rows)
    assert (told(result), faults(result)) == (["adEFcBA"], [])


def test_a_maps_id_names_all_its_pieces_in_order(tmp_path):
    cut = town(streets={"ab": {"source_id": "7"}, "bc": {"source_id": "7"}})
    rows = "n,asset,way\n1,7.0,TF\n"
    choices = {"order_column": "N", "street_column": "asset", "direction_column": "way"}
    assert told(scored(tmp_path, rows, cut, choices)) == ["abcBA"]


def test_a_road_is_driven_between_the_roads_that_cross_it(tmp_path):
    assert told(scored(tmp_path, "order,road,from,to\n1,High Street,Quay,Mill Lane\n")) == ["abcBa"]


def test_where_picks_a_depots_rows_and_each_depot_has_its_own_route_1(tmp_path):
    rows = "depot,route,order,street\nNorth,1,1,de\nSouth,1,1,ab\n"
    assert list(scored(tmp_path, rows).route_names.values()) == ["North 1", "South 1"]
    assert told(scored(tmp_path, rows, choices={"where": ["Depot=south"]})) == ["aBa"]


@pytest.mark.parametrize(
    ("rows", "choices", "message"),
    [
        ("a,b\n1,2\n", {}, "no header has the columns route, order and street"),
        ("route,order,street\n", {}, "no routes in it"),
        ("route,order,street\nA,,ab\nA,2,bc\n", {}, 'line 2 has no value for "order"'),
        ("order,street\n1,ab\nN/A,bc\n", {}, 'line 3 has "N/A" for "order"'),
        ("route,order,street\nA,1,zz\n", {}, "no route has any of the scenario's streets"),
        ("order,street\n1,ab\n", {"from_column": "at"}, '--from-column names the column "at"'),
        ("order,street\n1,ab\n", {"where": ["street=abc"]}, 'picks no row. Did you mean "ab"'),
        ("<gpx><trk>", {}, "truncated or damaged"),
        ('<gpx><rte><rtept lat="95" lon="0"/></rte></gpx>', {}, "not on Earth"),
        ('{"type": "LineString", "coordinates": [1, 2]}', {}, "feature 1 has no valid geometry"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, rows, choices, message):
    with pytest.raises(InputError, match=message):
        scored(tmp_path, rows, choices=choices)


def test_a_junction_that_is_not_on_the_street_is_warned_of(tmp_path):
    with pytest.warns(InputWarning, match='line 2 has "f" for "from"'):
        assert told(scored(tmp_path, "order,street,from\n1,ab,f\n")) == ["aBa"]


def zone(name, south, north):
    ring = [(-9, south), (409, south), (409, north), (-9, north), (-9, south)]
    polygon = {"type": "Polygon", "coordinates": [[lon_lat(*corner) for corner in ring]]}
    return {"type": "Feature", "properties": {"Name": name}, "geometry": polygon}


@pytest.mark.parametrize(
    "zones",
    [
        "street,zone\nHigh Street,low\nef,high\nde,high\n",
        {"type": "FeatureCollection", "features": [zone("low", -9, 90), zone("high", 110, 209)]},
    ],
)
def test_each_zone_is_planned_for_a_truck_of_its_own_even_one_too_small(tmp_path, zones):
    result = scored(tmp_path, zones, town({"capacity": 1}), effort=0.01)
    served = [{leg.street for leg in route.legs if leg.served} for route in result.routes]
    assert (served, result.cost) == ([{"ab", "bc"}, {"de", "ef"}], 40 + 65)
    assert [(f.rule, f.route) for f in result.faults] == [("capacity", "low"), ("capacity", "high")]


@pytest.mark.parametrize("name", ["r.shp", "r.gpkg", "r.fgb", "r.gpkg.gz", "r.shp.zip"])
def test_a_gis_layer_is_read_as_a_map_would_be(tmp_path, name):
    line = shapely.LineString([(*lon_lat(*PLACES[node]), 7) for node in "adefcba"])
    (folder := tmp_path / "gis").mkdir()
    path, cells = folder / name.removesuffix(".gz").removesuffix(".zip"), [np.array(["Côte"], "O")]
    form = {"crs": "EPSG:4326", "geometry_type": "LineString Z"}
    pyogrio.raw.write(path, shapely.to_wkb([line]), cells, ["route"], **form)
    if name.endswith(".gz"):
        (folder / name).write_bytes(gzip.compress(path.read_bytes()))
    elif name.endswith(".zip"):
        shutil.move(shutil.make_archive(str(tmp_path / "r"), "zip", folder), folder / name)
    (tmp_path / "town.json").write_text(json.dumps(town()))
    result = score(tmp_path / "town.json", [folder / name])
    assert (told(result), result.route_names) == (["adEFcBA"], {"v1": "Côte"})


def test_only_shapes_need_the_maps_extra(tmp_path):
    (tmp_path / "town.json").write_text(json.dumps(town()))
    (tmp_path / "sheet.csv").write_text(sheet("de ef bc ab") + "Checked by the foreman\n")
    (tmp_path / "trace.gpx").write_text("<gpx/>")
    absent = dict.fromkeys(("defusedxml", "networkx", "osmium", "pyogrio", "pyproj", "shapely"))
    code = f"import sys; sys.modules |= {absent}; from stormroute.cli import main; main()"
    command = [sys.executable, "-c", code, "score", tmp_path / "town.json"]
    plain, drawn = (
        subprocess.run([*command, tmp_path / name], capture_output=True, text=True)
        for name in ("sheet.csv", "trace.gpx")
    )
    assert "miss no street" in plain.stdout, plain.stderr
    assert (drawn.returncode, 'pip install "stormroute[maps]"' in drawn.stderr) == (2, True)


def test_a_depot_is_found_by_either_name_of_its_junction_and_an_unknown_one_is_warned_of(tmp_path):
    scenario = town({"types": [{"id": "west"}, {"id": "east", "depot": "f"}]})
    scenario["nodes"][-1]["name"] = "Hill Yard / Barn"
    rows = "depot,route,order,street\n{},1,1,ab\n"
    assert list(scored(tmp_path, rows.format("hill yard"), scenario).route_names) == ["east-1"]
    with pytest.warns(InputWarning, match='the depot "Dale" is none of the fleet'):
        assert list(scored(tmp_path, rows.format("Dale"), scenario).route_names) == ["west-1"]


def test_a_file_whose_name_is_not_utf8_names_its_route(tmp_path):
    (tmp_path / "town.json").write_text(json.dumps(town()))
    (routes := tmp_path / os.fsdecode(b"c\xf4te.csv")).write_text("order,street\n1,ab\n2,zz\n")
    score(tmp_path / "town.json", [routes], out=tmp_path / "run")
    assert json.loads((tmp_path / "run/result.json").read_text())["route_names"] == {"v1": "c?te"}


def test_a_misspelt_street_is_offered_its_name_and_another_is_not(tmp_path):
    result = scored(tmp_path, "order,street\n1,ab\n2,Hihg Street\n3,Low Street\n")
    near, far = (fault.message for fault in result.faults if fault.rule == "street")
    assert near.endswith('Did you mean "High Street"?')
    assert far.endswith("no street of the scenario.")


def test_a_repeated_order_hints_at_a_column_of_routes_that_was_not_known(tmp_path):
    with pytest.warns(InputWarning, match="name that column with --route-column"):
        scored(tmp_path, "rout,order,street\nA,1,ab\nB,1,de\n")
