"""Names, classes and ids."""

import random

import pytest

from stormroute.errors import InputError
from stormroute.maps.columns.headers import Vocabulary
from tests.support.maps import each, ring

pytestmark = pytest.mark.filterwarnings("error")
NAMES = ["Alder Road", "Birch Street", "Mill Lane"]
DECOYS = {
    "TOWN_NAME": "Wendby",
    "FROMSTREETNAME": "Elm Hill",
    "Street_ID": 7,
    "ALT_NAME": "Old Way",
}


@pytest.mark.parametrize(
    "header",
    [
        "RD_NAME",
        "FULLSTREETNAME",
        "FULLSTREET",
        "roadname",
        "name1",
        "StreetName",
        "STREET_NAM",
        "ST_NAME_FULL",
        "NOM_VOIE",
        "Straßenname",
        "straatnaam",
        "Nombre_Via",
        "gatunamn",
        "vejnavn",
        "LINEAR_NAME_FULL",
        "STNAME",
        "FULL_STREE",
    ],
)
def test_a_name_is_found_by_the_words_of_its_header(load, header):
    town = load(ring(**DECOYS, **{header: NAMES}))
    assert each(town, "name") == NAMES
    assert f"names: {header} (--name-column)" in town.street_map.columns


def test_other_places_names_are_not_the_streets(load):
    assert each(load(ring(**DECOYS)), "name") == [None] * 3


def test_a_whole_name_is_taken_before_a_part_or_a_placeholder(load):
    text = ring(Name=["kml_1", "kml_2", "kml_3"], RD_NAME="Alder", FULLSTREETNAME=NAMES)
    assert each(load(text), "name") == NAMES


def test_a_flag_names_a_column_in_any_case_and_a_slip_gets_a_suggestion(load):
    text = ring(name="Lot", Odd_Header=NAMES)
    assert each(load(text, name_column="odd header"), "name") == NAMES
    with pytest.raises(InputError, match=r'--name-column names .* Did you mean "Odd_Header"'):
        load(text, name_column="od_header")


@pytest.mark.parametrize("header", ["STYPE", "FUNC_CLASS", "MTFCC", "facility_type", "FUNCTIONAL"])
def test_a_class_is_found_and_a_suffix_is_not_one(load, header):
    text = ring(Street_Type=["St", "Ave", "Rd"], SURFACETYPE="Tar", **{header: ["A", "B", "B"]})
    town = load(text, treat=["b"])
    assert each(town, "road_class") == ["a", "b", "b"]
    assert list(map(bool, each(town, "service"))) == [False, True, True]


@pytest.mark.parametrize(
    ("columns", "ids"),
    [
        ({"OBJECTID": [1, 2, 3], "ASSETID": [7, 8, 9]}, "789"),
        ({"OBJECTID": [1, 2, 3], "snowroutesegmentid": [7, 8, 9]}, "789"),
        ({"OBJECTID": [1, 2, 3], "route_id": [7, 7, 9], "from_node_id": [4, 5, 6]}, "123"),
    ],
)
def test_a_lasting_unique_id_is_preferred(load, columns, ids):
    assert each(load(ring(**columns)), "source_id") == list(ids)


def test_a_header_matches_however_its_words_are_joined_or_cut():
    draw, vocabulary = random.Random(1), Vocabulary("lanes", "number total through")
    for _ in range(200):
        words = ["lanes", *draw.sample(["number", "total", "through", "of"], draw.randrange(4))]
        header = draw.choice(["", "_", " ", "-"]).join(map(draw.choice([str.upper, str]), words))
        assert vocabulary.words(header) == tuple(words)
        assert vocabulary.words(header[:10])
        assert not vocabulary.words(f"bike{header}")
