import warnings

import pytest

from stormroute.errors import InputError, InputWarning
from tests.support.maps import geojson, imported, left_out, line, streets

pytestmark = pytest.mark.filterwarnings("error")

TOWN = geojson(
    line((0, 0), (1, 0), road_class="Arterial (primary)", route="north", zone=1, state="open"),
    line((1, 0), (2, 0), road_class="Local, paved", route="south; north", zone="2.0", state="open"),
    line((2, 0), (3, 0), road_class="Local", route="A:1", zone=2.5, state="open"),
    line((3, 0), (4, 0), road_class="Local", route="a=b", zone=1, state="shut"),
    line((9, 9), (9, 8), road_class="Local", route="island", zone=3, state="open"),
)


def treated(town):
    return [name for name, street in streets(town).items() if street.service]


@pytest.mark.parametrize(
    ("text", "picked"),
    [
        ("arterial (PRIMARY)", ["f1"]),
        ("Local, paved", ["f2"]),
        ("Local,paved,Arterial (primary)", ["f1", "f2"]),
        ("route=north", ["f1", "f2"]),
        ("route=A:1", ["f3"]),
        ("route=a=b,", ["f4"]),
        ("zone=1.0", ["f1", "f4"]),
        ("zone=2,2.5", ["f2", "f3"]),
    ],
)
def test_any_value_can_be_picked(tmp_path, text, picked):
    assert treated(imported(tmp_path, TOWN, treat=[text])) == picked


@pytest.mark.parametrize(("text", "late"), [("route=A:1", 0.9), ("route=A:1:10", 3)])
def test_a_colon_in_a_value_is_no_factor(tmp_path, text, late):
    assert streets(imported(tmp_path, TOWN, priority=[text]))["f3"].service.late == late


@pytest.mark.parametrize("flag", ["treat", "priority", "frequency", "only", "skip"])
def test_a_slip_is_named_beside_a_value_that_matches(tmp_path, flag):
    visits = ":2" * (flag == "frequency")
    with pytest.warns(InputWarning, match=f'"suoth" in --{flag} picks no street. Did you mean "so'):
        imported(tmp_path, TOWN, **{flag: [f"route=north,suoth{visits}"]})
    with pytest.raises(InputError, match=r'picks no street.*Did you mean "south"'):
        imported(tmp_path, TOWN, **{flag: [f"route=suoth{visits}"]})


@pytest.mark.parametrize("flag", ["treat", "priority", "frequency"])
def test_a_value_whose_streets_are_all_left_out_is_named(tmp_path, flag):
    text = "route=north,island" + ":2" * (flag == "frequency")
    with pytest.warns(InputWarning, match='"island" in .* only streets that were left out: not j'):
        imported(tmp_path, TOWN, **{flag: [text]})


def test_a_priority_on_streets_that_are_not_treated_is_named(tmp_path):
    with pytest.warns(InputWarning, match='"shut" in --priority picks only streets that are not'):
        imported(tmp_path, TOWN, treat=["route=north"], priority=["state=shut"])


def test_only_holds_for_each_property_and_skip_takes_more_away(tmp_path):
    with warnings.catch_warnings(action="ignore"):
        town = imported(
            tmp_path, TOWN, only=["state=open", "zone=1", "zone=2,2.5"], skip=["route=A:1"]
        )
    assert list(streets(town)) == ["f1", "f2"]
    assert left_out(town) == {
        "f3": "picked by --skip",
        "f4": "not picked by --only",
        "f5": "not picked by --only",
    }
    assert not any(each.drivable for each in town.street_map.left_out)
