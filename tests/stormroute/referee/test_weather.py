"""The referee under real weather. A second judge, if there is one, must agree each time."""

import json
import math
from random import Random

import pytest

import stormroute
from tests.support.examples import TWO_FORECASTS
from tests.support.towns import GONE
from tests.support.verdicts import Case, drive, route, serve
from tests.support.weather_nights import weather_night

pytestmark = pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")

# The hill is served at 110. It freezes at 160, and was first expected from 100 to 200.
HILL = [serve("up", "depot", "hill", 110, 111), drive("down", "hill", "depot", 111, 112)]
QUAY = [serve("quay", "depot", "shore", 112, 117), drive("quay", "shore", "depot", 117, 122)]
NIGHT = Case(
    json.loads(TWO_FORECASTS.read_text()),
    {"cost": 52, "vehicles": 1, "routes": [route("v1", *HILL)]},
)
BOTH = NIGHT.but({"routes.0.legs": HILL + QUAY})
AT_HOME = NIGHT.but({"routes": [], "vehicles": 0, "cost": 0})
ROUNDS = {
    "priorities": [{"id": "main", "before": 20, "after": 0, "rounds": 2, "every": 30}],
    "streets.2.service.priority": "main",
}


@pytest.mark.parametrize(
    ("case", "given", "as_it_came", "as_forecast"),
    [
        (NIGHT, {}, 2 + 50, 2 + (3 * 10 + 0 + 10 + 20 + 90) / 5),
        (NIGHT, {"weather.actual": GONE}, 32, 32),
        (NIGHT, {"weather.actual.0": None}, 2, 32),
        (NIGHT, {"weather.actual.0": -10}, 2 + 3 * 120, 32),
        (NIGHT, {"weather.forecasts.0.members.4.0": None}, 52, 2 + (30 + 10 + 20) / 5),
        # The quay never freezes. One member in five has it at 150, which is 38 after its pass.
        (BOTH, {}, 52 + 10, 32 + 10 + 38 / 5),
        (BOTH, {"streets.2.service.window": [100, 110]}, 62 + 3 * 2, 42 + 3 * 2),
        (BOTH, {"streets.2.service.curve": [[0, 0], [56, 1]]}, 62 + 2, 42 + 2),
        (BOTH, {"streets.2.service.passes": [1, 1]}, 62, 42 + 38 / 5),
        (BOTH, ROUNDS, 62, 42 + 18 / 5),
        (NIGHT, {"streets.2.service.window": [0, 1]}, 52, 32),
    ],
)
def test_a_night_is_priced_as_it_came_or_as_first_forecast(
    tmp_path, case, given, as_it_came, as_forecast
):
    for forecast, cost in ((False, as_it_came), (True, as_forecast)):
        verdict = case.but({"cost": cost}, given).agreed(tmp_path, forecast=forecast)
        assert verdict.cost == pytest.approx(cost), verdict.message


@pytest.mark.parametrize(
    ("given", "forecast", "why"),
    [
        ({"weather.actual.1": 300}, False, "The weather reaches it at 300."),
        ({"weather.chance": 0}, False, "With weather.chance at 0, every street is needed."),
        (
            {"weather.chance": 0.2},
            True,
            "The first forecast gives it a chance of 1 in 5, and weather.chance is 0.2.",
        ),
        # Both points are now 1 from the middle of the quay, and the first of them freezes.
        ({"weather.points.0": [0, 0]}, False, "The weather reaches it at 160."),
    ],
)
def test_a_street_that_is_called_for_must_be_served(tmp_path, given, forecast, why):
    verdict = NIGHT.but(given=given).agreed(tmp_path, forecast=forecast)
    assert (verdict.rule, verdict.message) == (
        "not_served",
        f'no route serves street "quay". {why}',
    )


def test_a_second_round_is_due_later_and_is_needed_once_the_weather_comes(tmp_path):
    given = ROUNDS | {"weather.actual.1": 120, "fleet.capacity": 3}
    assert BOTH.but(given=given).agreed(tmp_path).rule == "not_served"
    twice = BOTH.but({"routes.0.legs.3.served": True, "cost": 62 + (130 - 117)}, given)
    assert twice.agreed(tmp_path).cost == 75


def test_an_optional_street_is_not_served_too_often_nor_called_unserved(tmp_path):
    twice = BOTH.but({"routes.0.legs.3.served": True}, {"fleet.capacity": 3})
    assert twice.agreed(tmp_path).rule == "served_twice"
    assert NIGHT.but({"unserved": ["quay"]}).agreed(tmp_path).rule == "unserved"


def test_staying_at_home_costs_nothing_if_nothing_comes(tmp_path):
    assert AT_HOME.but(given={"weather.actual.0": None}).agreed(tmp_path).cost == 0
    assert AT_HOME.agreed(tmp_path).rule == "not_served"


def test_the_result_of_solve_gets_a_hint(tmp_path):
    assert NIGHT.but({"cost": 32}).verdict(tmp_path).message.endswith("see --forecast.")


def test_each_street_takes_the_first_of_its_nearest_points(tmp_path):
    draw = Random(0)
    for _ in range(60):
        points = [
            [draw.randint(-4, 5), draw.randint(-4, 4) / 2] for _ in range(draw.randint(1, 30))
        ]
        nearest = min(points, key=lambda point: math.dist(point, (1, 0)))
        onsets = list(range(110, 110 + len(points)))
        weather = {"points": points, "forecasts": [{"time": 0, "members": [onsets]}]}
        given = {"weather": weather, "streets.2.service": GONE}
        assert NIGHT.but({"cost": 2 + points.index(nearest)}, given).agreed(tmp_path)


def change_an_onset(case, draw):
    weather = case.input["weather"]
    onsets = draw.choice([weather["actual"], *weather["forecasts"][0]["members"]])
    onsets[draw.randrange(len(onsets))] = draw.choice([None, draw.randint(-10, 90)])


def change_the_chance(case, draw):
    case.input["weather"]["chance"] = draw.choice([0, 0.2, 0.25, 1 / 3, 0.5, 0.6, 1])


def shuffle_the_points(case, draw):
    draw.shuffle(case.input["weather"]["points"])


def change_a_pass(case, draw):
    legs = [leg for each in case.result["routes"] for leg in each["legs"] if "served" in leg]
    for leg in draw.sample(legs, min(len(legs), 1)):
        leg["served"] = not leg["served"]


def drop_a_route(case, draw):
    draw.shuffle(case.result["routes"])
    del case.result["routes"][:1]
    case.result["vehicles"] = len(case.result["routes"])


def move_a_route(case, draw):
    by = draw.choice([-5, 2.5, 30])
    for leg in (leg for each in case.result["routes"][:1] for leg in each["legs"]):
        leg |= {"start": leg["start"] + by, "end": leg["end"] + by}


CHANGES = (
    change_an_onset,
    change_the_chance,
    shuffle_the_points,
    change_a_pass,
    drop_a_route,
    move_a_route,
)


def repriced(case, folder, forecast):
    """The case, claiming what the referee says that its routes cost."""
    case.result.pop("costs", None)
    if (verdict := case.verdict(folder, forecast=forecast)).rule == "cost":
        case.result["cost"] = float(verdict.message.split("routes cost ")[1].split()[0][:-1])
    return case


@pytest.mark.parametrize("seed", range(20))
def test_the_planners_agree_with_the_referee_and_a_changed_night_keeps_its_form(tmp_path, seed):
    night, draw = weather_night(seed, incidents=False), Random(seed)
    path = Case(night, {}).saved(tmp_path)
    solved = stormroute.solve(path, method="vnd"), True
    for result, forecast in (solved, (stormroute.run(path, planner="vnd"), False)):
        case = Case(night, result.to_dict() | {"unserved": []})
        verdict = case.agreed(tmp_path, forecast=forecast)
        if result.unserved:  # A limited fleet was taken by surprise.
            assert verdict.rule == "not_served"
            continue
        assert verdict.cost == pytest.approx(result.cost), verdict.message
        for change in CHANGES:
            change(changed := case.but(), draw)
            rule = repriced(changed, tmp_path, forecast).agreed(tmp_path, forecast=forecast).rule
            on_the_road = change in (change_a_pass, move_a_route)
            assert on_the_road or rule in (None, "not_served"), change.__name__
