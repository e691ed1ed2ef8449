import json

import pytest

import stormroute
from agents.messages import Leg
from decision_center.gritting.ledger import Route
from stormroute.kinds.gritting.result import summary_of
from stormroute.outputs.replay.answers import Money, percent, priced
from stormroute.outputs.replay.clock import clock_from
from stormroute.result import tables


def street(name, ends, metres, **service):
    fields = {"id": name, "from": ends[0], "to": ends[1], "time": 30, "length": metres}
    return fields | ({"service": service} if service else {})


# A one-way triangle of three half hours, with one way to grit it.
TOWN = {
    "seconds_per_unit": 60,
    "kg_per_unit": 100,
    "start": "2027-01-15T23:15:00+01:00",
    "streets": [
        street("high", "ab", 4000, demand=12, priority="main"),
        street("mill", "bc", 3000, demand=3, priority="main"),
        street("back", "ca", 5000),
    ],
    "priorities": [{"id": "main", "before": 0, "after": 20}],
    "fleet": {"depot": "a", "capacity": 20, "vehicles": 1},
    "prices": {"currency": "£", "km": 2, "hour": 40, "call_out": 100, "tonne": 50},
}


@pytest.fixture
def read(tmp_path):
    def read(**changes):
        (tmp_path / "town.json").write_text(json.dumps(TOWN | changes))
        return stormroute.read(tmp_path / "town.json")

    return read


def summary(town, served=("high", "mill"), vehicle="v1", leaves=0):
    legs = tuple(
        Leg(s.id, s.origin, s.target, leaves + 30 * n, leaves + 30 * n + 30, s.id in served)
        for n, s in enumerate(town.streets)
    )
    return summary_of(town, (Route(vehicle, legs),), reported=True)


@pytest.mark.parametrize("job", [stormroute.solve, stormroute.run])
def test_a_night_is_told_in_real_units(read, job):
    result = job(read(), effort=0.01)
    work, promises, _ = tables(result)
    assert dict(work) == {
        "Trucks out": "1",
        "Treated": "7.0 km",
        "Driven in all": "12.0 km",
        "Truck hours": "1.5 h",
        "Salt": "1.5 t",
        "Money": "£259",
        "On time": "50.0%",
        "Last street done": "Sat 16 Jan 00:15",
        "Last truck home": "Sat 16 Jan 00:45",
    }
    assert promises[1] == ["main", "2", "Sat 16 Jan 00:15", "50.0%", "10 min"]
    assert result.summary.money == Money("£", 24, 60, 100, 75, 259)
    assert result.to_dict()["summary"]["trucks"][0]["left_at"] == "Fri 15 Jan 23:15"


def test_a_scenario_without_units_has_no_summary():
    result = stormroute.solve("examples/two-streets.json", effort=0.01)
    assert (result.summary, "summary" in result.to_dict(), len(tables(result))) == (None, False, 1)


def test_a_pass_ahead_of_its_window_keeps_the_promise(read):
    answers = summary(read(priorities=[{"id": "main", "before": -100, "after": 200}]))
    assert (answers.on_time, answers.priorities[0].early, answers.priorities[0].late) == (1, 2, 0)


def test_a_pass_that_is_missed_does_not(read):
    answers = summary(read(), served=("high",))
    assert (answers.on_time, answers.missed, answers.treated_km) == (0.5, 1, 4)
    assert answers.finished == 30


def test_hours_count_from_leaving(read):
    assert summary(read(), leaves=120).hours == 1.5


def test_a_type_has_its_own_prices(read):
    fleet = {"depot": "a", "capacity": 20, "types": [{"id": "van"}, {"id": "lorry"}]}
    town = read(fleet=fleet, prices=TOWN["prices"] | {"types": [{"id": "van", "km": 0.5}]})
    assert [summary(town, vehicle=name).money.distance for name in ("van-1", "lorry-1")] == [6, 24]


def test_no_distance_is_given_if_a_street_that_is_driven_has_no_length(read):
    town = read(streets=[*TOWN["streets"][:2], street("back", "ca", None)], prices=None)
    assert (summary(town).treated_km, summary(town).driven_km) == (7, None)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"kg_per_unit": None}, "prices.tonne needs the unit of demand"),
        ({"kg_per_unit": 0}, "kg_per_unit is 0, but must be positive"),
        ({"prices": {"hour": -1}}, "prices.hour is -1"),
        ({"prices": {"types": [{"id": "van"}]}}, '"van", which no type has'),
        ({"streets": [street("loop", "aa", None, demand=1)]}, '"loop" has no length'),
    ],
)
def test_prices_that_cannot_be_applied_are_refused(read, changes, words):
    with pytest.raises(stormroute.InputError, match=words):
        read(**changes)


def test_figures_as_people_read_them():
    assert [priced(1234.5, "€"), priced(9.5, "CAD"), priced(9.5, "")] == [
        "€1,234",
        "9.50 CAD",
        "9.50",
    ]
    assert [percent(1), percent(0.99999), percent(0)] == ["100%", "99.9%", "0.0%"]
    assert clock_from("23:00").moment(3599) == "day 2, 00:00"
