import json
import re

import osmium
import pytest

from stormroute.errors import InputError, InputWarning
from tests.support.maps import BLOCKS, PLACES, STEP, left_out, osm, saved, streets

pytestmark = pytest.mark.filterwarnings("error")

TIMED_OUT = 'runtime error: Query timed out in "print" at line 4 after 26 seconds.'
NO_MEMORY = "runtime error: Query run out of memory using about 2048 MB of RAM."
ROAD = {"highway": "residential"}


def position(node):
    return {"lon": PLACES[node][0] * STEP, "lat": PLACES[node][1] * STEP}


NODES = [{"type": "node", "id": node, **position(node)} for node in PLACES]
SKELETONS = [{"type": "way", "id": way, "nodes": nodes} for way, nodes in BLOCKS.items()]
BODIES = [way | {"tags": ROAD} for way in SKELETONS]
GEOMETRIES = [way | {"geometry": list(map(position, way["nodes"]))} for way in BODIES]
NO_IDS = [{key: value for key, value in way.items() if key != "nodes"} for way in GEOMETRIES]
TAGS = [{"type": "way", "id": way, "tags": ROAD} for way in BLOCKS]
NO_TURN = {
    "type": "relation",
    "id": 1,
    "tags": {"type": "restriction", "restriction": "no_left_turn"},
    "members": [
        {"type": "way", "ref": 1, "role": "from"},
        {"type": "node", "ref": 2, "role": "via", **position(2)},
        {"type": "way", "ref": 5, "role": "to"},
    ],
}


def answer(*elements, **members):
    return json.dumps({"version": 0.6, "elements": elements, **members})


def out_geom(keep_refs):
    def located(found):
        place = 'lat="{lat}" lon="{lon}"'.format(**position(int(found[1])))
        return f'<nd ref="{found[1]}" {place}/>' if keep_refs else f"<nd {place}/>"

    return re.sub(r'<nd ref="(\d)"/>', located, re.sub(r"<node .*", "", osm(BLOCKS)))


@pytest.mark.parametrize(
    "text",
    [
        answer(*NODES, *BODIES),
        answer(*BODIES[::-1], *SKELETONS, *NODES[::-1], *NODES),
        answer(*SKELETONS, *NODES, *TAGS),
        answer(*GEOMETRIES),
        answer(*NO_IDS, *NODES),
        out_geom(keep_refs=True),
    ],
    ids=["body", "repeats", "tags apart", "geom", "geom and nodes", "xml geom"],
)
def test_each_form_gives_the_town_that_the_xml_does(load, text):
    town = load(text)
    assert town.scenario == load(osm(BLOCKS)).scenario
    assert streets(town)["w3"].source_id == "3"


@pytest.mark.parametrize("text", [answer(*NO_IDS), out_geom(keep_refs=False)], ids=["json", "xml"])
def test_ways_without_node_ids_meet_where_their_points_do(load, text):
    times = {name: street.time for name, street in streets(load(text)).items()}
    assert times == {name: street.time for name, street in streets(load(osm(BLOCKS))).items()}


def test_a_pbf_may_have_its_locations_on_its_ways(load, tmp_path):
    file = osmium.io.File(str(tmp_path / "ways.pbf"), "pbf,locations_on_ways=true")
    with osmium.SimpleWriter(file) as writer:
        for each in osmium.FileProcessor(saved(tmp_path / "a.osm", osm(BLOCKS))).with_locations():
            if each.is_way():
                writer.add(each)
    assert load((tmp_path / "ways.pbf").read_bytes()).scenario == load(osm(BLOCKS)).scenario


@pytest.mark.parametrize("ways", [GEOMETRIES, NO_IDS])
def test_a_restriction_is_read(load, ways):
    assert ("w1", "2", "w5") in load(answer(*ways, NO_TURN)).scenario.forbidden_turns


def test_a_way_is_not_joined_up_across_a_gap(load):
    geometry = [position(4), position(7), None, position(9), position(6)]
    town = load(answer(*NO_IDS, {"type": "way", "id": 6, "geometry": geometry, "tags": ROAD}))
    assert [streets(town)[name].length for name in ("w6_1", "w6_2")] == [110.6, 110.6]
    assert "clipped" in left_out(town)["w6"]


def test_a_skeleton_does_not_wipe_out_a_bollard(load):
    bollard = NODES[5] | {"tags": {"barrier": "bollard"}}
    assert load(answer(bollard, *BODIES, *NODES)).street_map.barrier_sides == {"6_2": "6"}


@pytest.mark.parametrize("remark", [TIMED_OUT, NO_MEMORY])
def test_a_download_that_was_cut_short_is_named(load, remark):
    for text in (
        answer(*GEOMETRIES, remark=remark),
        osm(BLOCKS, relations=f"<remark> {remark} </remark>"),
    ):
        with pytest.warns(InputWarning, match="incomplete.*Query (timed|run) out"):
            assert len(streets(load(text))) == 5
    for text in (answer(*BODIES, remark=remark), f"<osm><remark>{remark}</remark></osm>"):
        with pytest.raises(InputError, match=r"incomplete.*Query (timed|run) out"):
            load(text)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (answer(*(way | {"center": position(1)} for way in BODIES)), "no geometry.*out center"),
        (answer(*TAGS), "no geometry.*out tags"),
        (answer({"type": "way", "id": 1}), "out ids"),
        (answer(*SKELETONS, *NODES), "no tags.*out skel"),
        (answer({"type": "count", "id": 0, "tags": {"ways": "5"}}), "out count"),
        (
            '<osm><way id="1"><center lat="1" lon="1"/><tag k="highway" v="road"/></way></osm>',
            "geom",
        ),
        (answer({"type": "way", "id": "x"}), "element 1 cannot be read"),
        (answer(*BODIES, 7), "element 6 cannot be read"),
        (answer({"type": "node", "id": 1, "lat": 91, "lon": 0}), "no position on Earth"),
        (out_geom(keep_refs=True)[:-20], "truncated"),
        (
            "<html><head><title>OSM3S Response</title></head><body><p><strong>Error</strong>: "
            "runtime error: The server is probably too busy. </p></body></html>",
            "error page.*too busy",
        ),
    ],
)
def test_an_answer_with_no_streets_is_refused_by_its_cause(load, text, complaint):
    with pytest.raises(InputError, match=complaint):
        load(text)
