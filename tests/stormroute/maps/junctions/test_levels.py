"""Bridges and tunnels, in maps that have only geometry."""

import pytest

from stormroute.errors import InputError
from tests.support.drawings import drawn, lengths, meet, town_of

RING = drawn((0, -50), (50, -50), (50, 0), (50, 50), (0, 50), (-50, 50), (-50, 0), name="Ring")
LOW, HIGH = [(0, -50), (0, 0), (0, 50)], [(-50, 0), (0, 0), (50, 0)]


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ({}, {"layer": 1}),
        ({"layer": -1}, {}),
        ({"bridge": "F"}, {"bridge": "T"}),
        ({"bridge": "no", "layer": 0}, {"bridge": "viaduct", "layer": 0}),
        ({"TUNNEL": True}, {"TUNNEL": False}),
        ({"Z_LEVEL": 0}, {"Z_LEVEL": 2}),
        ({"STRUCTTYPE": "None"}, {"STRUCTTYPE": "Bridge"}),
    ],
)
@pytest.mark.parametrize("cut", [False, True])
def test_levels_do_not_meet_but_a_bridge_comes_down_at_its_ends(tmp_path, low, high, cut):
    lines = [
        drawn(*part, name=name, **own)
        for points, name, own in ((LOW, "Low", low), (HIGH, "High", high))
        for part in ([points[:2], points[1:]] if cut else [points])
    ]
    town = town_of(tmp_path, RING, *lines)
    assert [meet(town, "High", "Low"), meet(town, "High", "Ring")] == [False, True]
    assert (sum(lengths(town).values()), town.street_map.left_out) == (500, [])
    assert any(row.startswith("levels: ") for row in town.street_map.columns)


@pytest.mark.parametrize(
    ("columns", "ground", "up", "flag"),
    [
        (("F_ZLEV", "T_ZLEV"), 0, 1, None),
        (("FROM_ELEV", "TO_ELEV"), 212.4, 218.1, None),
        (("FromLevel", "ToLevel"), 1, 2, None),
        (("startGradeSeparation", "endGradeSeparation"), 0, 1, None),
        (("startGrade", "endGradeSe"), 0, 1, None),
        (("a", "b"), "M", "Q", "a,b"),
    ],
)
def test_ends_meet_only_at_their_own_level(tmp_path, columns, ground, up, flag):
    def at(points, name, *levels):
        return drawn(*points, name=name, **dict(zip(columns, levels, strict=True)))

    town = town_of(
        tmp_path,
        at(RING["geometry"]["coordinates"], "Ring", ground, ground),
        *(at(part, "Low", ground, ground) for part in (LOW[:2], LOW[1:])),
        at(HIGH[:2], "High", ground, up),
        at(HIGH[1:], "High", up, ground),
        at([(50, 50), (0, 0)], "Ramp", ground, up),
        level_column=flag,
    )
    pairs = ("High", "Low"), ("Ramp", "Low"), ("Ramp", "High"), ("High", "Ring")
    assert [meet(town, *pair) for pair in pairs] == [False, False, True, True]


def test_a_ramp_joins_a_viaduct_above_a_street(tmp_path):
    high, ramp = drawn(*HIGH, name="High", layer=1), drawn((50, 50), (0, 0), name="Ramp", layer=1)
    town = town_of(tmp_path, RING, drawn(*LOW, name="Low"), high, ramp)
    assert [meet(town, "Ramp", "High"), meet(town, "Ramp", "Low")] == [True, False]


@pytest.mark.parametrize("end", [0, -0.3, -1.5, 30])
def test_neither_snapping_nor_joining_crossings_climbs_a_bridge(tmp_path, end):
    low, high = drawn(LOW[0], (0, end), name="Low"), drawn(*HIGH[::2], name="High", bridge="yes")
    assert not meet(town_of(tmp_path, RING, low, high, join_crossings=True), "High", "Low")


@pytest.mark.parametrize(
    ("low", "high", "flag", "met"),
    [
        ({"Layer": "ROADS"}, {"Layer": "MAIN_ROADS"}, None, True),
        ({"level": 3}, {"level": 1}, None, True),
        ({}, {"layer": 1}, "", True),
        ({}, {"deck": "upper"}, "Deck", False),
    ],
)
def test_which_columns_hold_levels(tmp_path, low, high, flag, met):
    ring = drawn(*RING["geometry"]["coordinates"], **low)
    lines = drawn(*LOW, name="Low", **low), drawn(*HIGH, name="High", **high)
    assert meet(town_of(tmp_path, ring, *lines, level_column=flag), "High", "Low") == met


@pytest.mark.parametrize(("flag", "complaint"), [("a,b,c", "one column or two"), ("z", '"z"')])
def test_a_bad_level_column_is_refused(tmp_path, flag, complaint):
    with pytest.raises(InputError, match=complaint):
        town_of(tmp_path, RING, level_column=flag)
