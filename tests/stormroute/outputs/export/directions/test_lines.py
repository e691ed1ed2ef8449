import math
import re
from itertools import pairwise
from random import Random

import pytest

from stormroute import Fleet, Node, Scenario, Street
from stormroute.formats.coordinates import laid_out
from tests.support.drives import CROSS, CROSS_ROADS, PLANE, drive, lines, ring, said


@pytest.mark.parametrize(
    ("degrees", "words"),
    [
        (0, "Straight on into"),
        (-20, "Straight on into"),
        (40, "Bear right onto"),
        (-40, "Bear left onto"),
        (90, "Turn right onto"),
        (-90, "Turn left onto"),
        (150, "Turn sharp right onto"),
        (-150, "Turn sharp left onto"),
    ],
)
@pytest.mark.parametrize("heading", [0, 100, 185, 350])
def test_a_turn_is_named_by_its_angle_whichever_way_the_truck_heads(heading, degrees, words):
    def towards(bearing):
        return 100 * math.sin(math.radians(bearing)), 100 * math.cos(math.radians(bearing))

    places = {"a": towards(heading + 180), "o": (0, 0), "b": towards(heading + degrees)}
    assert said(drive(places, {"a o": "A", "o b": "B"}, "a o b"))[1] == f"{words} B"


def test_a_kink_at_the_junction_is_not_a_turn():
    places = {"a": (0, -100), "o": (0, 0), "b": (2, 100)}
    export = drive(places, {"o b": "B"} | {"a o": "A"}, "a o b", shape=((2, 0),))
    assert said(export)[1] == "Straight on into B"


def test_a_fork_says_which_side_to_keep():
    places = {"a": (0, -100), "o": (0, 0), "l": (-15, 100), "r": (15, 100)}
    roads = {"a o": "A", "o l": "L", "o r": "R"}
    assert said(drive(places, roads, "a o l"))[1] == "Keep left onto L"
    assert said(drive(places, roads, "a o r"))[1] == "Keep right onto R"


def test_one_road_is_one_line_whatever_the_spreader_does():
    export = drive(CROSS, CROSS_ROADS, "w o e* wait f")
    assert said(export) == [
        "Head east along High Street; spreader on after 200 m, at Mill Lane; "
        "wait until 06:12 and spreader off after 400 m"
    ]
    assert [(line.metres, line.start) for line in lines(export)] == [(700, 0), (None, 780)]


def test_a_dead_end_is_one_line_out_and_back():
    assert said(drive(CROSS, CROSS_ROADS, "w o n* o e"))[1:] == [
        "Turn left onto Mill Lane, to the end and back; spreader off at the end",
        "Turn left onto High Street",
    ]


def test_a_u_turn_and_a_road_that_turns_off_are_told_within_the_line():
    assert said(drive(CROSS, CROSS_ROADS, "w o w")) == [
        "Head east along High Street; U-turn after 200 m, at Mill Lane"
    ]
    assert said(drive(CROSS, {"w o n": "High Street", "o e": "Quay"}, "w o n")) == [
        "Head east along High Street; turn left after 200 m, at Quay"
    ]
    assert said(drive(CROSS, {"w o n": "High Street"}, "w o n")) == ["Head east along High Street"]


def test_a_refill_has_the_depots_name():
    nodes = tuple(Node(n, *at, name="North Yard" if n == "n" else None) for n, at in CROSS.items())
    export = drive(CROSS, CROSS_ROADS, "o n* refill o", nodes=nodes)
    assert said(export)[1:] == ["Refill at North Yard; until 06:11", "Head south along Mill Lane"]
    assert lines(export)[-1].text == "Finish at High Street / Mill Lane (node o)"


@pytest.mark.parametrize(
    ("around", "words"),
    [
        ("7 0 E", "take the 1st exit onto East Road"),
        ("7 0 1 2 N", "take the 2nd exit onto North Road"),
        ("7 0 1 2 3 4 5 6 S", "take the 4th exit onto South Road"),
        ("7 0 1 2 3 4 5 6 7 0 E", "go all the way round, then take the 1st exit onto East Road"),
    ],
)
@pytest.mark.parametrize("side", [1, -1], ids=["keep right", "keep left"])
def test_a_roundabout_counts_its_exits(side, around, words):
    places, roads = ring()
    places = {name: (side * x, y) for name, (x, y) in places.items()}
    assert said(drive(places, roads, f"S 6 {around}"))[1:] == [f"At the roundabout {words}"]


def test_a_block_of_one_way_streets_is_no_roundabout():
    places = {"a": (0, 0), "b": (80, 0), "c": (80, 80), "d": (0, 80), "x": (-90, 0), "y": (170, 80)}
    roads = {"> a b": "A", "> b c": "B", "> c d": "C", "> d a": "D", "x a": "X", "c y": "Y"}
    assert said(drive(places, roads, "x a b c y"))[2:] == ["Turn left onto B", "Turn right onto Y"]


@pytest.mark.parametrize(
    ("north", "kind", "expected"),
    [
        (30, None, ["Turn left, then after 30 m turn right onto B"]),
        (300, "primary_link", ["Turn left by the slip road, then turn right onto B"]),
        (300, None, ["Turn left onto an unnamed road", "Turn right onto B"]),
    ],
)
def test_an_unnamed_scrap_joins_the_next_line(north, kind, expected):
    places = {"a": (-99, 0), "o": (0, 0), "e": (99, 0), "p": (0, north), "b": (99, north)}
    roads = {"a o e": "A", "o p": "", "p b": "B"}
    assert said(drive(places, roads, "a o p b", road_class=kind))[1:] == expected


def test_a_piece_that_has_lost_its_name_does_not_split_a_road():
    places = {name: (100 * index, 0) for index, name in enumerate("abcd")}
    assert said(drive(places, {"a b": "A", "b c": "", "c d": "A"}, "a b c d")) == [
        "Head east along A"
    ]


def test_a_mirrored_plane_follows_the_earth():
    mirrored = {name: (x, -y) for name, (x, y) in CROSS.items()}
    nodes = tuple(Node(n, x, -y, lon=x / 111_195, lat=y / 111_195) for n, (x, y) in CROSS.items())
    for export in (
        drive(mirrored, CROSS_ROADS, "w o n", crs=None, nodes=nodes),
        drive(mirrored, CROSS_ROADS, "w o n", crs=f"{PLANE} +axis=esu"),
    ):
        assert said(export) == ["Head east along High Street", "Turn left onto Mill Lane"]
        assert lines(export)[1].metres == pytest.approx(120, rel=0.01)


def test_a_plane_that_is_not_on_earth_has_left_and_right_but_no_north():
    export = drive(CROSS, CROSS_ROADS, "w o s", crs=None)
    assert said(export) == ["Set off along High Street", "Turn right onto Quay Hill"]
    assert lines(export)[0].metres is None


def test_made_up_positions_give_no_left_or_right():
    pairs = ("wo", "oe", "ef", "on", "os")
    streets = [Street(a + b, a, b, 61.3 + n, two_way=True) for n, (a, b) in enumerate(pairs)]
    made_up = laid_out(Scenario(streets=tuple(streets), fleet=Fleet("w", 1)))
    for nodes in ((), made_up):
        assert said(drive({}, CROSS_ROADS, "w o n", crs=None, nodes=nodes)) == [
            "Set off along High Street, to node o",
            "Continue onto Mill Lane, to node n",
        ]


@pytest.mark.parametrize("seed", range(20))
def test_any_drive_is_told_whole_and_its_mirror_image_swaps_left_and_right(seed):
    random, (places, roads) = Random(seed), ring()
    places |= {name: (random.uniform(30, 150), random.uniform(30, 150)) for name in "abc"}
    roads |= {pair: random.choice(["", "A", "B"]) for pair in ("E a", "a b", "b N", "a c", "c b")}
    onward = {name: [] for name in places}
    for chain in roads:
        for a, b in pairwise(chain.strip(">").split()):
            onward[a].append(b)
            onward[b] += [a] * (">" not in chain)
    route = ["S"]
    for _ in range(60):
        route.append(random.choice(onward[route[-1].strip("*")]) + random.choice(["", "*"]))
    export = drive(places, roads, " ".join(route))
    assert [step for line in lines(export) for step in line.steps] == list(export.steps())
    switches = sum(a.working != b.working for x in lines(export) for a, b in pairwise(x.steps))
    assert " ".join(said(export)).count("spreader") == switches
    mirror = drive({name: (-x, y) for name, (x, y) in places.items()}, roads, " ".join(route))
    swapped = {"left": "right", "right": "left"}
    assert said(mirror) == [re.sub("left|right", lambda m: swapped[m[0]], s) for s in said(export)]
