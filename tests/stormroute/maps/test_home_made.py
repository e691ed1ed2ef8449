"""Maps that an analyst types or draws."""

import pytest

from stormroute.errors import InputError, InputWarning
from stormroute.maps.choices import Choices
from stormroute.maps.summary import summary
from tests.support.maps import BLOCKS, geojson, line, osm, streets
from tests.support.parsers import GRAPHML

SHEET = "From Junction,To Junction,Length (m),Road Type,One Way,{}\n" + "".join(
    f"{a},{b},1000,A road,{way},40\n" for a, b, way in ("abY", "bcN", "caN")
)
HASH = geojson(
    *(line((0, y), (4, y)) for y in (1, 2, 3)), *(line((x, 0), (x, 4)) for x in (1, 2, 3))
)


@pytest.mark.parametrize(
    ("header", "seconds"),
    [
        ("Speed Limit (mph)", 55.9),
        ("Max speed [km/h]", 90),
        ("maxspeed", 90),
        ("Speed limit\uff08mph\uff09", 55.9),
        ("Width", 120),
    ],
)
def test_a_speed_limit_has_its_headers_unit(load, header, seconds):
    town = load(SHEET.format(header))
    assert [(s.time, s.two_way) for s in streets(town).values()] == [
        (seconds, False),
        (seconds, True),
        (seconds, True),
    ]
    origin = "3 at 30 km/h" if header == "Width" else "3 by their limit"
    assert f"speeds: {origin};" in "".join(summary(town, Choices()))


def test_a_speed_limit_with_no_unit_and_no_place_is_warned_of(load):
    with pytest.warns(InputWarning, match="read as km.h.*--speed-unit mph"):
        assert streets(load(SHEET.format("Speed limit")))["r1"].time == 90


def test_flags_may_spell_a_column_as_the_sheet_does(load):
    town = load(SHEET.format("Width"), direction="One Way", priority=["Road Type=A road:2"])
    assert (streets(town)["r1"].two_way, streets(town)["r1"].service.late) == (False, 0.6)


def test_lines_that_cross_can_be_joined(load):
    with pytest.warns(InputWarning, match="Add --join-crossings"):
        assert "made into junctions: 9" in "".join(summary(load(HASH), Choices()))
    town = load(HASH, join_crossings=True)
    assert (len(streets(town)), town.street_map.left_out) == (24, [])


def test_three_lines_cross_at_one_junction(load):
    star = geojson(line((0, 0), (2, 2)), line((0, 2), (2, 0)), line((1, 0), (1, 2)))
    town = load(star, join_crossings=True)
    assert (len(streets(town)), len(town.scenario.nodes)) == (6, 7)


def test_named_nodes_cannot_be_joined(load):
    with pytest.raises(InputError, match="Drop --join-crossings"):
        load(osm(BLOCKS), join_crossings=True)


@pytest.mark.parametrize(
    ("flag", "credit"), [(None, "© OpenStreetMap contributors"), ("", None), ("Ours", "Ours")]
)
def test_the_credit_is_said_and_can_be_replaced(load, flag, credit):
    town = load(geojson(line((0, 0), (1, 0), highway="primary")), credit=flag)
    assert town.scenario.credit == credit
    assert ("(--credit)" in "".join(summary(town, Choices()))) == bool(credit)


def test_graphml_takes_the_same_other_names(load):
    keys = '<key id="w" for="edge" attr.name="One way"/><key id="c"'
    loop = '<edge source="a" target="b"><data key="w">yes</data></edge></graph>'
    town = load(GRAPHML.replace('<key id="c"', keys).replace("</graph>", loop))
    assert [street.two_way for street in town.scenario.streets] == [True, False]
