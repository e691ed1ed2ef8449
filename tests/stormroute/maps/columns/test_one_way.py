"""Directions, and streets that are closed or do not exist."""

import pytest

from stormroute.errors import InputWarning
from tests.support.maps import each, left_out, ring

pytestmark = pytest.mark.filterwarnings("error")


def ways(town):
    """> is along the ring, < is against it, and = is both."""
    drawn = {"f1": ("n1", "n2"), "f2": ("n2", "n3"), "f3": ("n3", "n1")}
    return "".join(
        "=" if s.two_way else ">" if (s.origin, s.target) == drawn[s.id] else "<"
        for s in town.scenario.streets
    )


@pytest.mark.parametrize(
    ("header", "values", "expected"),
    [
        ("ONEWAY", ["FT", "B", None], ">=="),
        ("oneway", ["T", "B", "B"], "<=="),
        ("oneway", ["F", "B", "B"], ">=="),
        ("oneway", ["T", "F", "F"], ">=="),
        ("oneway", ["FT", "N", "N"], ">=="),
        ("TRAFDIR", ["A", "T", "T"], "<=="),
        ("TRAFDIR", ["TF", "TW", "TW"], "<=="),
        ("DIR_TRAVEL", ["T", "B", "B"], "<=="),
        ("TrafficDirection", ["With", "Both", "Two-way"], ">=="),
        ("directionality", ["in opposite direction", "both directions", None], "<=="),
        ("two_way", ["no", "yes", "yes"], ">=="),
        ("Bidirectional", [False, True, True], ">=="),
        ("sens_unique", ["oui", "non", "non"], ">=="),
        ("SENS", ["Sens inverse", "Double sens", "Double sens"], "<=="),
        ("Einbahnstraße", ["ja", "nein", "nein"], ">=="),
    ],
)
def test_a_direction_is_read_by_its_header_and_all_its_values(load, header, values, expected):
    assert ways(load(ring(**{header: values}))) == expected


@pytest.mark.parametrize("columns", [{"Direction": [1, 0, -1]}, {"DIR": ["N", "W", "S"]}])
def test_a_doubtful_direction_is_only_warned_of(load, columns):
    with pytest.warns(InputWarning, match="looks like a direction"):
        assert ways(load(ring(**columns))) == "==="


def test_n_beside_another_code_for_two_way_is_closed(load):
    town = load(ring(ONEWAY=["B", "B", "N"]), direction="oneway=N")
    assert ways(town) == "==>"
    assert left_out(load(ring(ONEWAY=["N", "B", "FT"])))["f1"] == "closed both ways (ONEWAY is N)"


def test_a_code_that_no_street_has_is_warned_of(load):
    with pytest.warns(InputWarning, match=r'names \["tf"\], which no street has for "Way"'):
        assert ways(load(ring(Way=["FT", "B", "B"]), direction="way=FT,TF")) == ">=="


@pytest.mark.parametrize(
    ("header", "values"),
    [("LIFECYCLES", ["ACT", None, "PRP"]), ("Status", ["Existing", "Open", "Under Construction"])],
)
def test_streets_that_do_not_exist_are_not_counted(load, header, values):
    text = ring(**{header: values})
    (absent,) = load(text).street_map.left_out
    assert (absent.line.id, absent.drivable) == ("f3", False)
    assert each(load(text, treat=[f"{header}={values[2]}"]), "id") == ["f1", "f2", "f3"]


def test_an_unknown_status_is_warned_of(load):
    with pytest.warns(InputWarning, match=r'\["XYZ"\] on 1 streets, which were taken to exist'):
        assert len(load(ring(LIFECYCLE=["ACT", "ACT", "XYZ"])).roads) == 3
    assert len(load(ring(STATUS=["Good", "Fair", "Poor"])).roads) == 3
