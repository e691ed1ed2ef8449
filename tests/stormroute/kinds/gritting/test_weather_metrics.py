import math
import subprocess

import pytest

import stormroute
from tests.support.frosts import EMPTY, FALSE_ALARM, PATCHY, frost
from tests.support.outside import ROOT
from tests.support.servers import fetch, free_port, scrape, tool


@pytest.fixture(scope="module")
def port():
    return free_port()


def watched(port, night):
    """The result, and the samples as each time begins. The last are at infinity."""
    seen = {}

    def look(now, _end):
        seen[now] = scrape(port, "frost")

    result = stormroute.run(
        frost(night), effort=0.01, metrics=str(port), name="frost", progress=look
    )
    return result, seen | {math.inf: scrape(port, "frost")}


def agree(samples, expected):
    assert {key: samples[key] for key in expected} == pytest.approx(expected, nan_ok=True)


def test_in_mid_run_only_what_has_been_heard_is_shown(port):
    _, seen = watched(port, PATCHY)
    # No pass is reported yet, Back Lane froze at 140, and the forecast of 125 has the rest.
    agree(
        seen[150],
        {
            "forecast_issued_seconds": 125 * 60,
            "forecast_chance_ratio least": 1,
            "forecast_onset_seconds earliest": 180 * 60,
            "forecast_onset_seconds mean": 200 * 60,
            "forecast_onset_seconds latest": 220 * 60,
            "weather_streets reached": 1,
            "weather_streets expected": 2,
            "first_out_seconds": 120 * 60,
            "first_onset_seconds": 140 * 60,
            "streets_reached_untreated": 1,
            "streets_remaining": 3,
            "lead_seconds median": math.nan,
            "wasted_salt": 0,
        },
    )


@pytest.mark.parametrize(("night", "kg"), [(PATCHY, 300), (FALSE_ALARM, 2000)])
def test_salt_for_nothing_is_provisional_and_ends_on_the_results(port, night, kg):
    result, seen = watched(port, night)
    weather, lead = result.weather, result.weather.lead.median
    assert seen[210]["wasted_salt"] == 0  # The frost is still expected everywhere.
    agree(
        seen[math.inf],
        {
            "wasted_salt_grams": 1000 * kg,
            "wasted_salt": weather.wasted_salt,
            "wasted_passes": weather.wasted_passes,
            "weather_streets reached": weather.reached,
            "weather_streets expected": 0,
            "streets_reached_untreated": weather.reached_untreated,
            "lead_seconds median": math.nan if lead is None else 60 * lead,
            "cost timing": result.costs.timing,
            "passes_served late": sum(each.late for each in result.summary.priorities),
            "passes_remaining": 0,
        },
    )


def test_a_withdrawn_alarm_leaves_nothing_to_do(port):
    _, seen = watched(port, EMPTY)
    nothing = dict.fromkeys(["streets_remaining", "passes_remaining", "wasted_salt"], 0)
    never = dict.fromkeys(["first_out_seconds", "first_onset_seconds"], math.nan)
    agree(seen[math.inf], {"weather_streets spared": 3, **nothing, **never})


def test_a_pass_counts_as_wasted_by_the_chance_that_its_street_is_spared(port):
    first, _ = PATCHY[0]
    _, seen = watched(port, ((first,), (None, None, None)))
    # High Street is sure to freeze, and one member in four spares Mill Lane and its 3 units.
    agree(seen[210], {"wasted_passes": 0.25, "wasted_salt": 0.75})


def test_promtool_accepts_them_and_all_are_in_the_manual(port):
    stormroute.run(frost(PATCHY), effort=0.01, metrics=str(port))
    page = fetch(port, "/metrics")
    check = [tool("promtool"), "check", "metrics"]
    done = subprocess.run(check, input=page, capture_output=True, text=True)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")
    names = [line.split()[2] for line in page.splitlines() if line.startswith("# TYPE")]
    manual = (ROOT / "docs/reference/metrics.md").read_text()
    assert [name for name in names if f"`{name}`" not in manual] == []
