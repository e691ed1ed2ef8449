from itertools import permutations
from random import Random

import pytest

from stormroute.errors import InputWarning
from tests.support.floods import NODES, line, order, request, solved


@pytest.mark.parametrize(
    ("method", "visits", "cost"),
    [
        # Each insertion scores lowest at the front, so the last one inserted is served first.
        ("bfi", "CBA|", 1 * 100 + 2 * 200 + 3 * 300),
        ("bfioq", "ABC|", 3 * 100 + 2 * 200 + 1 * 300),
        # B displaces A (2 * 100 - 3 * 100 < 0), which goes at the end. So does C, from there.
        ("fip", "BCA|", 2 * 100 + 1 * 200 + 3 * 300),
        ("edf", "ACB|", 3 * 100 + 1 * 200 + 2 * 300),
    ],
)
def test_three_calls_from_one_place_tell_the_planners_apart(tmp_path, method, visits, cost):
    flood = line(
        request("A", priority=3, deadline=1000),
        request("B", priority=2, deadline=3000),
        request("C", priority=1, deadline=2000),
    )
    result = solved(tmp_path, flood, method)
    assert (order(result), result.cost) == (visits, cost)


def test_bfi_prefers_the_unit_that_takes_more(tmp_path):
    result = solved(tmp_path, line(request("A", people=6), capacities=(2, 6)), "bfi")
    assert [route.vehicle for route in result.routes] == ["boat-1"]


@pytest.mark.parametrize("method", ["bfi", "bfioq"])
def test_edf_takes_over_when_a_full_tour_leaves_a_deadline_out_of_reach(tmp_path, method):
    flood = line(request("A", priority=4), request("B", deadline=150), capacities=(1,))
    assert order(solved(tmp_path, flood, method)) == "B|A|"


def test_fip_accepts_a_positive_score_to_meet_a_deadline(tmp_path):
    def visits(deadline):
        # B scores 1 * 300 - 2 * 100 against A, and would arrive at 400 from the end.
        flood = line(request("A", priority=2), request("B", "c", deadline=deadline))
        return order(solved(tmp_path, flood, "fip"))

    assert (visits(400), visits(399)) == ("AB|", "BA|")


@pytest.mark.parametrize("method", ["bfi", "bfioq", "fip", "edf", "search"])
def test_a_deadline_that_nobody_can_meet_is_listed(tmp_path, method):
    flood = line(request("A", "c", deadline=299), request("B"))
    with pytest.warns(InputWarning, match='deadline of "A"'):
        assert solved(tmp_path, flood, method).missed_deadlines == ("A",)


def tour_cost(requests):
    place = time = cost = 0
    for each in requests:
        goal = NODES.index(each["node"])
        time = max(time, each["release"]) + 100 * abs(goal - place)
        cost += (time - each["release"]) * each["priority"] * each["people"]
        place, time = goal, time + each["service_time"]
    return cost


@pytest.mark.parametrize("seed", range(20))
def test_bfioq_gives_a_tour_its_best_order(tmp_path, seed):
    draw = Random(seed).randint
    requests = [
        request(
            name,
            NODES[draw(1, 3)],
            people=draw(1, 5),
            priority=draw(1, 4),
            service_time=draw(0, 200),
            release=draw(0, 600) * (seed % 2),
        )
        for name in "ABCDEFG"
    ]
    result = solved(tmp_path, line(*requests, capacities=(50,)), "bfioq")
    assert result.cost == min(map(tour_cost, permutations(requests)))


def test_the_planner_counts_a_units_slowness(tmp_path):
    flood = line(request("A"), capacities=(1, 1))
    flood["fleet"]["units"][0]["slowness"] = 3
    result = solved(tmp_path, flood, "bfi")
    assert ([route.vehicle for route in result.routes], result.cost) == (["boat-1"], 100)
