import pytest

from stormroute import InputError
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.reading import read
from stormroute.kinds.rescue.generate import flood
from stormroute.kinds.rescue.generate.zones import inside
from stormroute.kinds.rescue.measures import dynamism, qdi


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("target", [0, 3, 20, 40, 60, 80, 97, 100])
def test_dynamism_and_qdi_are_reached(seed, target):
    scenario = flood(seed, dynamism=target, qdi=100 - target)
    releases = [request.release for request in scenario.requests]
    assert 100 * dynamism(releases, 4 * 3600) == pytest.approx(target, abs=2.5)
    assert 100 * qdi([r.people for r in scenario.requests]) == pytest.approx(100 - target, abs=2.5)


def test_the_default_flood_follows_the_paper(tmp_path):
    scenario = flood(1)
    requests, places = scenario.requests, {node.id: (node.x, node.y) for node in scenario.nodes}
    assert (len(requests), sum(request.release == 0 for request in requests)) == (60, 15)
    classes = {(r.priority, (r.deadline - r.release) / 3600) for r in requests}
    assert classes == {(4, 6), (3, 12), (2, 24), (1, 24)}
    assert all(300 <= r.service_time <= 2100 for r in requests)
    assert all(inside(scenario.flooded, places[r.node]) for r in requests)
    assert [r.people for r in requests if r.category == "barge"] == [30]
    assert {r.people for r in requests if r.category == "helicopter"} == {1}
    assert len(scenario.delays) / (60 * 24) == pytest.approx(0.15, abs=0.03)
    write_scenario(scenario, tmp_path / "flood.json")
    assert read(tmp_path / "flood.json") == flood(1) != flood(2)


def test_a_town_keeps_its_map_and_depot(tmp_path):
    write_scenario(town := grid(1, 25, 0.1), tmp_path / "town.json")
    scenario = flood(1, on=tmp_path / "town.json")
    assert (scenario.nodes, scenario.fleet.depot) == (town.nodes, town.fleet.depot)
    assert not any(street.service for street in scenario.streets)


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ({"requests": 1, "qdi": 50}, "nearest that these requests can reach is 100.0"),
        ({"initial": 59, "dynamism": 50}, "at least 2 calls"),
        ({"dynamism": float("nan")}, "dynamism is nan"),
        ({"initial": 61}, "initial is 61, but must be from 0 to 60"),
    ],
)
def test_what_cannot_be_drawn_is_refused(options, sentence):
    with pytest.raises(InputError, match=sentence):
        flood(0, **options)
