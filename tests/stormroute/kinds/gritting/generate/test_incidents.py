import pytest
from msgspec.structs import replace

from stormroute import InputError
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.reading import validate


def test_a_fleet_and_incidents_leave_the_town_and_its_storm_alone():
    plain, bad = grid(3), grid(3, vehicles=3, refill_nodes=2, breakdowns=2, closures=20)
    validate(bad)
    assert replace(bad, fleet=plain.fleet, incidents=()) == plain
    assert (bad.fleet.vehicles, bad.fleet.refill.nodes[0], bad.fleet.refill.time) == (3, "n0", 50)
    assert len({incident.vehicle or incident.street for incident in bad.incidents}) == 22
    assert {incident.until is None for incident in bad.incidents if incident.street} == {
        True,
        False,
    }


def test_more_incidents_are_added_to_the_fewer():
    assert set(grid(breakdowns=1, closures=2).incidents) < set(
        grid(breakdowns=2, closures=3).incidents
    )


@pytest.mark.parametrize(
    "flags",
    [
        {"vehicles": 0},
        {"refill_nodes": 50},
        {"refill_time": float("nan")},
        {"closures": -1},
        {"breakdowns": 3, "vehicles": 2},
    ],
)
def test_a_bad_count_is_named(flags):
    with pytest.raises(InputError, match=f"^{next(iter(flags))} is .*, but must be from"):
        grid(**flags)
