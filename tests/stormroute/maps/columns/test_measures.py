"""Speeds, lanes, widths and the lengths of drawn lines."""

import json

import pytest

from stormroute.errors import InputError, InputWarning
from stormroute.maps.choices import Choices
from stormroute.maps.summary import summary
from tests.support.maps import each, ring

pytestmark = pytest.mark.filterwarnings("error")
SYRACUSE, SUDBURY, LEEDS, LYON = (-76.1, 43), (-81, 46.5), (-1.5, 53.8), (4.8, 45.7)


def moved(text, place):
    document = json.loads(text)
    for feature in document["features"]:
        shape = feature["geometry"]
        shape["coordinates"] = [[x + place[0], y + place[1]] for x, y in shape["coordinates"]]
    return json.dumps(document)


def limits(town):
    return [line.tags.get("maxspeed") for _, line in town.roads]


@pytest.mark.parametrize(
    ("header", "place", "speeds", "expected"),
    [
        ("SPEEDLIMIT", SUDBURY, [50, 40, 0], ["50", "40", None]),
        ("POSTED_SPD", SYRACUSE, [30, 30, 999], ["30 mph", "30 mph", None]),
        ("speedLimit", LEEDS, [20, 30, "N/A"], ["20 mph", "30 mph", None]),
        ("VITESSE", LYON, [30, 30, "20 mph"], ["30", "30", "20 mph"]),
        ("SPEED_KPH", SYRACUSE, [30, 30, 30], ["30", "30", "30"]),
    ],
)
def test_a_speed_has_the_unit_of_its_place(load, header, place, speeds, expected):
    assert limits(load(moved(ring(**{header: speeds}), place))) == expected


def test_speeds_that_do_not_suit_their_place_are_warned_of_until_given_a_unit(load):
    text = moved(ring(SPEED=[25, 35, 25]), LYON)
    with pytest.warns(InputWarning, match="read as mph.*--speed-unit kmh"):
        assert limits(load(text))[0] == "25 mph"
    assert limits(load(text, speed_unit="km/h"))[0] == "25"


@pytest.mark.parametrize("header", ["NUMBEROFLANES", "NUMBEROFLA", "NB_VOIES", "laneCount"])
def test_lanes(load, header):
    assert each(load(ring(BIKE_LANES=1, **{header: [2, 0, "4.0"]})), "lanes") == [2, None, 4]


@pytest.mark.parametrize(
    ("columns", "flags", "widths"),
    [
        ({"PAVE_WIDTH": [20, 30, 0], "ROW_WIDTH": 66}, {}, [6.1, 9.14, None]),
        ({"Largeur": ["6,5", "7 m", "12'6\""]}, {}, [6.5, 7, 3.81]),
        ({"WIDTH_FT": [10, 10, 10]}, {}, [3.05] * 3),
        ({"B": [20, 20, 20]}, {"width_column": "b", "width_unit": "m"}, [20] * 3),
    ],
)
def test_widths(load, columns, flags, widths):
    assert each(load(ring(**columns), **flags), "width") == widths


def test_cells_that_cannot_be_read_are_counted(load):
    with pytest.warns(InputWarning, match='"Lanes" cannot be read .* on 2 streets.*"many"'):
        assert each(load(ring(Lanes=[2, "many", "many"])), "lanes") == [2, None, None]


def test_salt_is_spread_over_seven_metres_unless_told_otherwise(load):
    text = ring(width=[5, None, None], lanes=[4, 4, None], metres=100)

    def salt(**flags):
        town = load(text, length_column="metres", **flags)
        return [service.demand for service in each(town, "service")]

    assert salt() == [14, 14, 14]
    assert salt(spread_width="4") == [8, 8, 8]
    assert salt(spread_width="map") == [10, 28, 14]
    said = "\n".join(summary(load(text, spread_width="map"), Choices(spread_width="map")))
    assert "over the street's width (1) or 3.5 m a lane (1) or 7 m (1)," in said
    with pytest.raises(InputError, match='--spread-width is "wide"'):
        salt(spread_width="wide")


def test_a_drawn_line_takes_a_stated_length_only_when_asked(load):
    text = ring(Shape_Leng=[400, 600, None])
    assert each(load(text), "length") == [111.3, 156.9, 110.6]
    town = load(text, length_column="Shape_Length")
    assert each(town, "length") == [121.9, 182.9, 110.6]
    assert "lengths: Shape_Leng, in ft (--length-column, --length-unit)" in town.street_map.columns
