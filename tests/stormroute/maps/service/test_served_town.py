from random import Random

import pytest
from msgspec.structs import replace

import stormroute
from stormroute.errors import InputError, InputWarning
from stormroute.kinds.reading import validate
from stormroute.maps.service.summary import service_summary
from tests.support.maps import BLOCKS, left_out, osm, streets

MAIN = '[[priorities]]\nname = "main"\nstreets = "primary"\n'
TWO_DEPOTS = '[[depots]]\nname = "West"\nnode = 1\n[[depots]]\nname = "East"\nat = [0.0, 0.002]\n'
TWO_KINDS = """
[[trucks]]
name = "lorry"
count = 2
height = "4 m"
[[trucks]]
name = "van"
count = 1
"""


def test_one_kind_of_truck_at_one_depot_needs_no_types_and_no_storm(serve):
    scenario = serve('[trucks]\ncount = 4\nload = "8 t"\nshift = "8 h"').scenario
    fleet = scenario.fleet
    assert (fleet.vehicles, fleet.capacity, fleet.shift, fleet.types) == (4, 8000, 28800, ())
    assert scenario.storm is None
    assert fleet.switch_cost > 0 < fleet.territory_cost


@pytest.mark.parametrize(
    ("count", "counts"), [("3", [2, 1]), ('"2 at each"', [2, 2]), ("{west = 1, East = 5}", [1, 5])]
)
def test_trucks_stand_at_named_depots(serve, count, counts):
    scenario = serve(f"{TWO_DEPOTS}[trucks]\ncount = {count}").scenario
    assert [(each.id, each.depot) for each in scenario.fleet.types] == [
        ("West", "1"),
        ("East", "3"),
    ]
    assert [each.vehicles for each in scenario.fleet.types] == counts
    assert {node.id: node.name for node in scenario.nodes if node.name} == {
        "1": "West",
        "3": "East",
    }
    assert scenario.fleet.refill.nodes == ("1", "3")


def test_lanes_and_sides_give_the_passes_which_share_the_salt(serve):
    text = f'{MAIN}sides = "each"\nlanes_per_pass = 2\nrate = "10 g/m2"'
    town = serve(text, {1: {"lanes": "5"}, 2: {"lanes": "3", "oneway": "yes"}}).town
    services = [streets(town)[way].service for way in ("w1", "w2", "w5")]
    assert [each.passes for each in services] == [(2, 1), 2, 1]
    kg_a_metre = [0.01 * 5 * 3.5 / 3, 0.01 * 3 * 3.5 / 2, 0.02 * 7]
    assert [each.demand / 111 for each in services] == pytest.approx(kg_a_metre, rel=0.01)


def test_the_first_priority_to_pick_a_street_has_it(serve):
    text = f"""{MAIN}except = "ref=B2"
    [[priorities]]
    streets = ["primary", "bus=yes"]
    [other_streets]
    treat = "never"
    """
    town = serve(text, {2: {"ref": "B2"}, 5: {"bus": "yes"}}).town
    ranks = [street.service and street.service.priority for street in town.scenario.streets]
    assert ranks == ["main", "priority 2", None, None, "priority 2"]


def test_costs_are_the_money_of_distance_and_time(serve):
    scenario = serve("""
    trucks = { driving_speed = "36 km/h", spreading_speed = "18 km/h" }
    prices = { currency = "£", per_km = 2, per_hour = 36, per_call_out = 50 }
    dislikes = { switching_spreader = "1 km" }
    """).scenario
    street = scenario.streets[0]  # 111.3 m
    assert (street.time, street.service.time) == (11.1, 22.3)
    assert street.cost == pytest.approx(0.2226 + 0.111, abs=1e-3)
    assert street.service.cost == pytest.approx(0.2226 + 0.223, abs=1e-3)
    assert scenario.fleet.fixed_cost == 50
    assert scenario.fleet.switch_cost == pytest.approx(3.15, abs=0.05)


def test_a_dearer_kind_of_truck_has_its_own_prices_and_factor(serve):
    text = f"{TWO_KINDS}prices = {{ per_km = 3, per_call_out = 9 }}\n[prices]\nper_km = 2"
    scenario = serve(text).scenario
    van = scenario.fleet.by_type()["van"]
    assert (van.cost_factor, van.fixed_cost, scenario.prices.of("van").km) == (1.5, 9, 3)


@pytest.mark.parametrize(("side", "across"), [("right", "w1"), ("left", "w2")])
def test_turns_cost_what_is_disliked(serve, side, across):
    scenario = serve(f"""driving_side = "{side}"
    dislikes = {{ u_turn = "2 min", turn_across_traffic = "7 s", leaving_road = "10 s" }}
    """).scenario
    costs = {(into, out): cost for into, node, out, cost in scenario.turn_costs if node == "2"}
    other = "w2" if across == "w1" else "w1"
    assert (costs[across, "w5"], costs[other, "w5"], costs["w1", "w1"]) == (17, 10, 130)
    assert ("w1", "w2") not in costs
    assert not scenario.forbidden_turns


def test_a_street_is_barred_to_the_trucks_that_it_or_its_gate_is_too_low_for(serve):
    gate = '><tag k="barrier" v="height_restrictor"/><tag k="maxheight" v="3"/></node>'
    street_map = osm(BLOCKS, {5: {"maxheight": "3.5"}}).replace(
        'id="6" lon="0.002" lat="0.001"/>', f'id="6" lon="0.002" lat="0.001"{gate}'
    )
    scenario = serve(TWO_KINDS, street_map=street_map).scenario
    assert {s.id: s.barred for s in scenario.streets if s.barred} == dict.fromkeys(
        ("w3", "w5"), ("lorry",)
    )


def test_a_street_that_no_truck_can_reach_is_left_out(serve):
    limits = {"maxheight": "3.5", "maxwidth": "2.5"}
    street_map = osm(BLOCKS | {6: [5, 8], 7: [8, 9]}, {6: limits})
    town = serve(f'{TWO_KINDS}width = "3 m"', street_map=street_map).town
    assert left_out(town) == dict.fromkeys(
        ("w6", "w7"), "no truck that fits can get there and back"
    )
    validate(town.scenario)


def test_each_side_stays_in_reach_on_any_map(serve):
    random, grid = Random(19), [[1, 2], [2, 3], [4, 5], [5, 6], [7, 8], [8, 9]]
    grid += [[n, n + 3] for n in range(1, 7)]
    for _ in range(25):
        ways = dict(enumerate([[1, 2], *random.sample(grid[1:], random.randint(3, 11))], 1))
        kinds = [{}, {}, {}, {"oneway": "yes"}, {"maxheight": "3.5"}]
        tags = {way: random.choice(kinds) for way in ways if way > 1}
        text = f'{random.choice(["", TWO_KINDS])}[spreading]\nsides = "each"'
        validate(serve(text, street_map=osm(ways, tags)).scenario)


@pytest.mark.parametrize("promise", ["", 'promise = "within 5 h"'])
def test_a_higher_priority_comes_first_and_is_not_late_for_it(serve, promise):
    far = '[[priorities]]\nname = "far"\nstreets = "bus=yes"\n'
    text = f'depots = {{ node = 1 }}\ntrucks = {{ count = 1, spreading_speed = "3 km/h" }}\n{far}'
    result = stormroute.solve(serve(text + promise, {3: {"bus": "yes"}}).scenario, effort=0.05)
    served = [leg.street for leg in result.routes[0].legs if leg.served]
    assert served[0] == "w3"
    assert result.summary.on_time == 1


def test_under_a_storm_only_a_promise_makes_treating_ahead_cost(serve):
    storm = (
        'priorities_first = false\nstorm = { heading = "east", speed = "36 km/h", arrives = "5 h" }'
    )
    scenario = serve(f'{storm}\n{MAIN}promise = "at most 3 h ahead, before the storm"').scenario
    main, others = scenario.priorities
    assert (main.before, main.after, others.early) == (3 * 3600, 0, 0)
    assert main.early > 0
    assert main.late > others.late
    assert replace(scenario.storm, position=0) == stormroute.Storm(10, 90)
    assert scenario.storm.position == pytest.approx(-5 * 36_000, abs=120)


def test_repeats_are_rounds_between_which_a_truck_may_wait(serve):
    scenario = serve(f'{MAIN}promise = "within 1 h"\nrepeat = "every 3 h for 9 h"').scenario
    assert (scenario.priorities[0].rounds, scenario.priorities[0].every) == (3, 3 * 3600)
    assert scenario.fleet.waiting


@pytest.mark.parametrize(
    ("trucks", "message"),
    [
        (
            'count = 1\nshift = "1 min"',
            "in their hours. They have 1 min between them",
        ),
        ('shift = "1 min"\nspreading_speed = "5 km/h"', "but trucks may be out for 1 min"),
        ('count = 1\nload = "50 kg"\n[refills]\nat = "none"', "the streets need 0.1 t"),
    ],
)
def test_work_that_cannot_be_done_is_refused_in_the_files_terms(serve, trucks, message):
    with pytest.raises(InputError, match=message):
        serve(f"[trucks]\n{trucks}")


@pytest.mark.parametrize(
    ("trucks", "message"),
    [
        ('count = 1\nspreading_speed = "1 km/h"', "0.2 km are due by day 1, 00:05"),
        ('available_from = "1 h"', "no truck can get to 2 of its streets in time"),
    ],
)
def test_a_promise_that_cannot_be_kept_earns_a_warning(serve, trucks, message):
    with pytest.warns(InputWarning, match=f'"main" cannot be kept: {message}'):
        serve(f'{MAIN}promise = "within 5 min"\n[trucks]\n{trucks}')


def test_the_summary_is_in_the_services_units(serve):
    text = f'{MAIN}promise = "within 90 min"\n[trucks]\ncount = 2\nload = "8000 kg"'
    lines = list(service_summary(serve(text)))
    assert "  2 at Depot" in lines
    assert "    8 t a load; up to 80 km/h, and 30 km/h when spreading" in lines
    assert "  main: 0.2 km, within 1 h 30 min of call-out" in lines
