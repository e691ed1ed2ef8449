import json
import math

import pytest
from msgspec.structs import replace

import stormroute
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.gritting.summary_metrics import depots
from tests.support import winter_service
from tests.support.frosts import BELATED, EMPTY, FALSE_ALARM, PATCHY, frost
from tests.support.outside import ROOT
from tests.support.servers import fetch, free_port, scrape
from tests.support.services import random_service

PRICES = {"currency": "kr", "km": 3, "hour": 50, "call_out": 20, "tonne": 80}


@pytest.fixture(scope="module")
def port():
    return free_port()


def scaled(value, scale):
    return math.nan if value is None else value * scale


def ends_on_the_summary(port, scenario, **options):
    summary = stormroute.run(scenario, metrics=str(port), name="night", **options).summary
    seen, unit = scrape(port, "night"), scenario.seconds_per_unit
    expected = {
        "on_time_ratio": summary.on_time,
        "last_pass_seconds": scaled(summary.finished, unit),
        "money_parts salt": summary.money.salt,
    }
    trucks = {f"vehicle_{{}} {truck.vehicle}": truck for truck in summary.trucks}
    for key, work in {"{}": summary, **trucks}.items():
        expected[key.format("duty_seconds")] = work.hours * 3600
        expected[key.format("spread_grams")] = work.tonnes * 1e6
        expected[key.format("treated_meters")] = scaled(work.treated_km, 1000)
        expected[key.format("driven_meters")] = scaled(work.driven_km, 1000)
        expected[key.format("money")] = work.money.total
    for each in summary.priorities if scenario.priorities else ():
        expected[f"priority_on_time_ratio {each.id or ''}"] = each.on_time
        expected[f"priority_last_pass_seconds {each.id or ''}"] = scaled(each.finished, unit)
    assert {key: seen[key] for key in expected} == pytest.approx(expected, rel=1e-12, nan_ok=True)

    def total(name, ending=""):
        return sum(v for k, v in seen.items() if k.startswith(f"{name} ") and k.endswith(ending))

    assert [total("depot_money"), total("money_parts")] == pytest.approx([summary.money.total] * 2)
    assert total("round_passes", "needed") - total("round_passes", "made") == summary.missed
    return seen


@pytest.mark.parametrize("observed", [True, False])
@pytest.mark.parametrize("night", [PATCHY, BELATED, FALSE_ALARM, EMPTY])
def test_under_real_weather_the_metrics_end_on_the_summary(port, night, observed):
    seen = ends_on_the_summary(port, frost(night, observed), effort=0.01)
    assert seen["passes_too_early"] == (2 if night is BELATED else 0)


def test_a_storm_with_incidents_ends_on_the_summary(port):
    town = grid(1, 25, 0.4, vehicles=2, breakdowns=1, closures=4)
    streets = tuple(replace(street, length=250) for street in town.streets)
    town = replace(town, streets=streets, kg_per_unit=10, prices=stormroute.Prices(**PRICES))
    ends_on_the_summary(port, town, planner="vnd")
    lines = fetch(port, "/metrics").splitlines()
    names = [line.split()[2] for line in lines if line.startswith("# TYPE")]
    manual = (ROOT / "docs/reference/metrics.md").read_text()
    assert [name for name in names if f"`{name}`" not in manual] == []


@pytest.mark.filterwarnings("ignore:.*no vehicle can refill at")
def test_any_service_ends_on_its_summary(port, tmp_path):
    played = 0
    for seed in range(16):
        document = random_service(seed, types=2) | {"kg_per_unit": 40, "prices": PRICES}
        document["incidents"] = [{"kind": "breakdown", "time": 3, "vehicle": "big-1"}][: seed % 2]
        for number, street in enumerate(document["streets"]):
            street["length"] = 100 + 10 * number
        (source := tmp_path / f"{seed}.json").write_text(json.dumps(document))
        try:
            ends_on_the_summary(port, stormroute.read(source), planner="vnd")
        except stormroute.InputError:
            continue  # It has no plan.
        played += 1
    assert played >= 8


def test_in_mid_run_only_the_legs_driven_count(port):
    seen = {}

    def look(now, _end):
        seen[now] = scrape(port, "frost")

    stormroute.run(frost(PATCHY), effort=0.01, metrics=str(port), name="frost", progress=look)
    # As 180 begins, only High Street is reported: 4 km, half an hour, 1.2 t and the call-out.
    assert seen[180]["money"] == 2 * 4 + 40 / 2 + 50 * 1.2 + 100
    assert (seen[180]["treated_meters"], seen[180]["last_pass_seconds"]) == (4000, 150 * 60)


def test_depots_go_by_their_names_and_stay_apart(tmp_path):
    service = winter_service.scenario()
    for node in service["nodes"]:
        node |= {"name": "Yard"} if node["id"] in ("north", "south") else {}
    (source := tmp_path / "service.json").write_text(json.dumps(service))
    expected = {"big": "Yard (north)", "small": "Yard (south)", "spare": "a"}
    assert depots(stormroute.read(source)) == expected
