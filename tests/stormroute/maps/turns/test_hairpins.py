import pytest

from tests.support.maps import geojson, left_out, line

EAST = line((0, 0), (0.4, 0.05), (3.6, 0.05), (4, 0), oneway="yes")
WEST = line((4, 0), (3.6, -0.05), (0.4, -0.05), (0, 0), oneway="yes")


def hairpins(town):
    return {(into, out) for into, _, out in town.scenario.forbidden_turns if into != out}


def test_a_truck_does_not_double_back_where_carriageways_merge(load):
    town = load(geojson(EAST, WEST, line((4, 0), (5, 0), (5, 2), (-1, 2), (-1, 0), (0, 0))))
    assert (hairpins(town), left_out(town)) == ({("f1", "f2"), ("f2", "f1")}, {})


def test_a_hairpin_is_allowed_where_nothing_else_leads_on(load):
    town = load(geojson(EAST, WEST, line((-1, 0), (0, 0))))
    assert (hairpins(town), left_out(town)) == ({("f2", "f1")}, {})


def test_a_hairpin_is_allowed_where_the_way_round_is_absurd(load):
    assert hairpins(load(geojson(EAST, WEST, line((-30, 0), (0, 0))))) == set()


@pytest.mark.parametrize(
    ("branch", "sharp"),
    [([(2, 0.5)], True), ([(2, 2)], False), ([(0.02, 0), (0.02, 2)], False)],
    ids=["14 degrees", "45 degrees", "a kink of 2 m"],
)
def test_the_angle_is_measured_over_some_metres(load, branch, sharp):
    lines = line((0, 0), (2, -0.01)), line((0, 0), *branch), line((-1, 0), (0, 0))
    assert (("f1", "f2") in hairpins(load(geojson(*lines)))) == sharp
