"""Traces laid on the streets."""

import random
from itertools import pairwise

import pytest

from stormroute.cli.app import app
from stormroute.scoring.score import score
from tests.support.scoring import PLACES, faults, lon_lat, scored, sheet, told, town


def along(junctions, steps=1):
    corners = [PLACES[name] for name in junctions]
    return [
        (x + (east - x) * step / steps, y + (north - y) * step / steps)
        for (x, y), (east, north) in pairwise(corners)
        for step in range(steps)
    ] + corners[-1:]


def gpx(points, noise=0, seed=0, line="trk"):
    draw = random.Random(seed)
    places = (lon_lat(draw.gauss(x, noise), draw.gauss(y, noise)) for x, y in points)
    text = "".join(f'<{line}pt lon="{lon:.8f}" lat="{lat:.8f}"/>' for lon, lat in places)
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1"><{line}>{text}</{line}></gpx>'


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("steps", [1, 3, 20])
def test_a_noisy_trace_treats_each_street_the_first_time(tmp_path, steps, seed):
    result = scored(tmp_path, gpx(along("abcbadefcba", steps), 10, seed))
    assert (told(result), faults(result)) == (["aBCbadEFcba"], [])


def test_a_stop_a_false_position_and_a_gap_change_nothing(tmp_path):
    points = along("adefcba", 10)
    points[44:56] = []
    points[25:25] = [points[25]] * 50
    points[5] = (400, 100)
    assert told(scored(tmp_path, gpx(points, 5))) == ["adEFcBA"]


def test_a_trace_against_the_traffic_is_kept_and_listed(tmp_path):
    result = scored(tmp_path, gpx(along("abcfeda", 5), 5, line="rte"))
    assert (told(result), faults(result)) == (["aBCfEDa"], [("direction", "de")])


def test_a_stretch_off_the_map_is_listed(tmp_path):
    points = [*along("abc", 5), (900, 0), (1500, 100), (900, 200), *along("feba", 5)]
    result = scored(tmp_path, gpx(points))
    assert (told(result), faults(result)[-1]) == (["aBCfEba"], ("off_map", None))


def test_lines_may_be_drawn_backwards_and_say_whether_they_treat(tmp_path):
    features = [
        {
            "type": "Feature",
            "properties": {"route": "A", "order": order, "treats": treats},
            "geometry": {"type": "LineString", "coordinates": [lon_lat(*p) for p in along(line)]},
        }
        for order, line, treats in [(3, "cba", "yes"), (1, "ab", "no"), (2, "cb", "no")]
    ]
    assert told(scored(tmp_path, {"type": "FeatureCollection", "features": features})) == ["abcBA"]


@pytest.mark.parametrize("name", ["ours.csv", "ours.gpx", "ours.geojson", "each/"])
def test_an_export_reads_back(tmp_path, name):
    fleet = {"capacity": 1, "refill": {"nodes": ["e"], "time": 5}}
    first = scored(tmp_path, sheet("bc:c", "de ef", "ab:b"), town(fleet), out=tmp_path / "run")
    form = ["--format", "gpx"] if name == "each/" else []
    app(
        ["export", str(tmp_path / "run"), "--out", f"{tmp_path}/{name}", *form],
        standalone_mode=False,
    )
    again = score(tmp_path / "town.json", [tmp_path / name])
    assert (again.routes, again.faults) == (first.routes, [])


@pytest.mark.parametrize(
    ("route", "names"), [("1", ["1"]), ("1 part 1 of 2", ["1"]), ("12", ["1", "12", "13"])]
)
def test_a_gpx_route_is_passed_over_only_if_it_repeats_a_track(tmp_path, route, names):
    def line(kind, name, junctions):
        points = gpx(along(junctions), line=kind).partition(f"<{kind}>")[2].removesuffix("</gpx>")
        return f"<{kind}><name>{name}</name>{points}"

    routes = (line("rte", name, "adef") for name in (route, *names[2:]))
    result = scored(tmp_path, f"<gpx>{''.join(routes)}{line('trk', '1', 'abc')}</gpx>")
    assert list(result.route_names.values()) == names
