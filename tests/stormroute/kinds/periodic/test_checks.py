import json

import pytest

from solver.periodic.model import PeriodicService
from tests.support.parsers import PCARP

MILL = 'street "Mill Lane" (s1)'


def town(service, horizon=None, **street):
    lane = {"id": "s1", "name": "Mill Lane", "from": "a", "to": "b", "time": 5, "two_way": True}
    return json.dumps(
        {
            "kind": "periodic",
            "horizon": {"working_days": [1, 2, 3, 4, 5], **(horizon or {})},
            "streets": [lane | street | {"service": service}],
            "fleet": {"depot": "a", "capacity": 100},
        }
    )


def test_only_the_lower_arc_of_an_edge_counts(read):
    week = read(PCARP)
    (street,) = week.streets
    assert (week.name, week.fleet.depot, week.fleet.capacity) == ("lane", "1", 15)
    assert (street.id, street.time, street.two_way) == ("2", 13, True)
    assert street.service == PeriodicService(frequency=2, demand=2, time=14, cost=14)
    assert (week.horizon.builds_up, week.horizon.cyclic) == (True, True)


def test_a_file_saved_on_windows_reads_the_same(read):
    assert read(PCARP.replace("\n", " \r\n\r\n").encode("utf-16")) == read(PCARP)


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        ("nbarcs=3", "nbarcs=5", "line 3 announces 5 arcs, but 3 are listed."),
        ("Qty=2", "Qty=two", 'line 9 gives "two" for Qty'),
        ("inv=3", "inv=1", "line 9 gives 1 for inv, which is not the reverse of arc 2."),
        ("arc=3", "arc=2", "line 10 repeats arc 2 of line 9."),
        ("freq= 2,", "", "line 9 has no freq="),
        ("capacity=15", "", "no line gives capacity="),
        ("freq= 2", "freq= 6", 'street "2" has frequency 6, which no combination allows'),
    ],
)
def test_a_damaged_benchmark_file_is_refused(refusal, old, new, sentence):
    assert refusal(PCARP.replace(old, new, 1)).startswith(sentence)


@pytest.mark.parametrize(
    ("service", "horizon", "why"),
    [
        (
            {"frequency": 6},
            {},
            "the working days are [1, 2, 3, 4, 5], with one visit a day at most",
        ),
        (
            {"frequency": 3},
            {"combinations": [[1, 4]]},
            "horizon.combinations has none of that length",
        ),
        (
            {"frequency": 2, "min_spacing": 4},
            {},
            "none keeps min_spacing 4, round a cycle of 7 days",
        ),
    ],
)
def test_a_frequency_that_no_combination_allows_is_refused(refusal, service, horizon, why):
    assert refusal(town(service, horizon)) == (
        f"{MILL} has frequency {service['frequency']}, which no combination allows: {why}."
    )


def test_a_build_up_is_refused_only_if_no_combination_holds_it(read, refusal):
    assert read(town({"frequency": 2, "demand": 25}, {"builds_up": True})).streets
    assert refusal(town({"frequency": 2, "demand": 26}, {"builds_up": True})).startswith(
        f"{MILL} builds up 104 even on its best days, [1, 4], but a vehicle holds 100."
    )


@pytest.mark.parametrize(
    ("content", "sentence"),
    [
        (town({}, {"days": 4}), "horizon.working_days has day 5, which is not from 1 to 4."),
        (town({}, {"days": 10**9}), "more than 62 days"),
        (town({}, {"working_days": []}), "horizon.working_days is empty."),
        (town({}, {"growth": [1] * 7}), "horizon.growth varies by day, but"),
        (town({"demand": [1, 2]}, {"builds_up": True}), f"{MILL}: service.demand has 2 values"),
        (town({"demand": 101}), f"{MILL} needs 101 at each visit"),
        (town({"frequency": 0}), f"{MILL}: service.frequency is 0"),
        (town({"combinations": [[1, 6]]}), f"{MILL}: service.combinations[0] has day 6"),
        (town({"combinations": [[1, 1]]}), f"{MILL}: service.combinations[0] has day 1 twice"),
        (town({"combinations": [[1], [2, 4]]}), f"{MILL}: service.combinations[1] is [2, 4]"),
        (town({"frequency": 9}, {"days": 60, "working_days": None}), f"{MILL} has more than 2,000"),
        (town({}, two_way=False), f"{MILL} cannot be left"),
        (town({"window": [0, 1]}), 'unknown key "window"'),
    ],
)
def test_a_senseless_week_is_refused(refusal, content, sentence):
    assert refusal(content).startswith(sentence)
