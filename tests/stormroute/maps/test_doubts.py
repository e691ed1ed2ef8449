import pytest

from stormroute.errors import InputWarning
from tests.support.maps import BLOCKS, geojson, imported, line, osm

pytestmark = pytest.mark.filterwarnings("error")


def test_a_capacity_in_tonnes_is_named_and_taken_as_given(tmp_path):
    with pytest.warns(InputWarning, match="--capacity 8 looks like tonnes.*write 8000"):
        assert imported(tmp_path, osm(BLOCKS), capacity=8).scenario.fleet.capacity == 8


@pytest.mark.parametrize(
    ("choices", "doubt"),
    [
        ({"salt": 0.02}, "--salt 0.02 looks like kg/m2.*write 20"),
        ({"truck_height": 11}, "--truck-height 11 looks like feet"),
        ({"truck_width": 250}, "--truck-width 250 looks like feet or centimetres"),
        ({"truck_weight": 18000}, "--truck-weight 18000 looks like kilograms"),
        ({"storm_speed": 20000}, "--storm-speed 20000 looks like metres an hour"),
        ({"refill_minutes": 900}, "--refill-minutes 900 looks like seconds"),
        ({"frequency": ["2"], "seed": 3}, "--seed has no effect with --frequency"),
    ],
)
def test_a_wrong_unit_or_an_idle_flag_is_named(tmp_path, choices, doubt):
    with pytest.warns(InputWarning, match=doubt):
        imported(tmp_path, osm(BLOCKS), **choices)


def test_a_trucks_size_is_idle_on_a_map_with_no_limits(tmp_path):
    with pytest.warns(InputWarning, match="--truck-height has no effect on this map"):
        imported(tmp_path, geojson(line((0, 0), (1, 0))), truck_height=4)


def test_usual_figures_get_no_warning(tmp_path):
    imported(tmp_path, osm(BLOCKS), capacity=400, salt=10, truck_weight=26, storm_speed=2, seed=3)
