"""The dashboards, against a Prometheus that is filled with real runs' metrics.

minute     0 - 4    "alpha", a road service
          10 - 14   "storm", the same service
          16 - 20   "storm" again, a night of frost, which crashes at 17 and resumes at 18
          30 - 34   three strategies side by side
          36 - 40   two of them again
          60 - 64   a run with an awkward name
          90 - 94   a night at home, a flood and a storm on a map in metres
"""

import json
import os
import subprocess
from contextlib import suppress
from datetime import UTC, datetime
from types import SimpleNamespace

import pytest
from msgspec.structs import replace

import stormroute
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.rescue.generate import flood
from stormroute.runtime.metrics import endpoint
from tests.support import winter_service
from tests.support.broker import wait_until
from tests.support.dashboards import Page
from tests.support.examples import RING
from tests.support.frosts import EMPTY, PATCHY, frost
from tests.support.servers import background, fetch, free_port, tool

BIG, MAIN = 'a "big"\\\n{one}', "main|.*"
AWKWARD = '"} 1\n{id="newest",title="it\'s $run|.*\\ (Łódź)'


def minute(number):
    return datetime(2026, 1, 15, 22, tzinfo=UTC).timestamp() + 60 * number


class CrashError(Exception):
    pass


class History:
    """Scrapes with no mark of their end, as when Compose stops Prometheus along with the run."""

    def __init__(self, patch):
        self.lines, self.patch, self.port = [], patch, free_port()

    def play(self, scenario, name, first, last, host="metronome", **options):
        self.patch.setattr(endpoint, "time", SimpleNamespace(time=lambda: minute(first)))
        with suppress(CrashError):
            options = {"planner": "vnd", "name": name, "metrics": str(self.port)} | options
            stormroute.run(scenario, **options)
        page = fetch(self.port, "/metrics").split("\n")
        endpoint.endpoint_at(str(self.port))._runs.clear()
        source = f'{{job="stormroute",instance="{host}",'
        for at in range(int(minute(first)) + 1, int(minute(last)), 20):
            samples = (line for line in page if line.startswith("stormroute"))
            self.lines += [f"{line.replace('{', source, 1)} {at}\n" for line in samples]


@pytest.fixture(scope="module")
def prometheus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dashboards")
    service = winter_service.scenario(big=BIG, main=MAIN)
    service["fleet"]["types"][0]["vehicles"] = 1
    service["streets"][0]["barred"] = ["small", "spare"]
    service |= {"kg_per_unit": 500, "prices": {"currency": "CAD", "km": 10, "tonne": 100}}
    (town := folder / "service.json").write_text(json.dumps(service))

    def crash(now, _end):
        if now > 150:
            raise CrashError

    with pytest.MonkeyPatch.context() as patch:
        history = History(patch)
        history.play(town, "alpha", 0, 4)
        history.play(town, "storm", 10, 14)
        # The folder is made first, so that its age can be set.
        night = {"out": folder / "frost", "planner": "search", "effort": 0.01}
        with suppress(CrashError):
            stormroute.run(frost(PATCHY), progress=crash, **night)
        os.utime(folder / "frost/flags.json", (minute(16), minute(16)))
        history.play(frost(PATCHY), "storm", 16, 17, progress=crash, resume=True, **night)
        history.play(frost(PATCHY), "storm", 18, 20, resume=True, **night)
        for first, name in enumerate(["preemptive", "continuous", "buffered"]):
            history.play(RING, name, 30 + first / 2, 34, name, strategy=name)
        for first, name in enumerate(["preemptive", "buffered"]):
            history.play(
                frost(PATCHY), name, 36 + first / 2, 40, name, planner="search", effort=0.01
            )
        history.play(RING, AWKWARD, 60, 64)
        history.play(frost(EMPTY), "home", 90, 94, planner="search", effort=0.01)
        history.play(flood(1, requests=12), "flood", 90, 94, planner="edf")
        history.play(replace(grid(1, 9, 0.1), crs="+proj=tmerc +units=m"), "metric", 90, 94)
    (folder / "history").write_text("".join(history.lines) + "# EOF\n", encoding="utf-8")
    fill = [tool("promtool"), "tsdb", "create-blocks-from", "openmetrics", "history", "data"]
    subprocess.run(fill, cwd=folder, check=True, capture_output=True)
    (folder / "empty.yml").touch()
    flags = ["--config.file=empty.yml", "--storage.tsdb.path=data"]
    flags += ["--storage.tsdb.retention.time=100y"]
    flags += [f"--web.listen-address=127.0.0.1:{(port := free_port())}"]
    with background([tool("prometheus"), *flags], folder / "prometheus", cwd=folder):
        wait_until(lambda: fetch(port, "/-/ready"), 60)
        yield port


def title(name, time):
    return f"{name}, 2026-01-15 {time} UTC"


def night(prometheus, at, span=300):
    return Page(prometheus, "run.json", minute(at), span)


def comparison(prometheus, at):
    return Page(prometheus, "compare.json", minute(at), 3600)


@pytest.mark.parametrize("dashboard", ["run.json", "compare.json"])
@pytest.mark.parametrize("span", [300, 3600])
def test_a_second_night_opens_on_the_newest_and_not_the_first_in_the_alphabet(
    prometheus, dashboard, span
):
    page = Page(prometheus, dashboard, minute(12), span)
    assert page.menu == ["Newest", title("storm", "22:10:00"), title("alpha", "22:00:00")]
    assert page.shown == [title("storm", "22:10:00")]


def test_a_page_that_was_opened_too_soon_moves_on_unless_a_run_was_chosen(prometheus):
    following, pinned = night(prometheus, -1), night(prometheus, 8).choose("alpha")
    assert (following.menu, following.panel("Cost")) == (["Newest"], {})
    assert following.refresh(minute(8)).shown == [title("alpha", "22:00:00")]
    assert following.refresh(minute(12)).shown == [title("storm", "22:10:00")]
    assert pinned.refresh(minute(12)).shown == [title("alpha", "22:00:00")]


def test_two_nights_of_one_name_are_kept_apart(prometheus):
    page = night(prometheus, 18.5, span=3600)
    assert page.panel("Money") == {"£": 284}
    # Prometheus still offers the first night's series, which are less than five minutes old.
    assert page.panel("Cost by type") == page.panel("Passes by type") == {}
    page.choose(title("storm", "22:10:00"))
    assert (page.panel("Money"), page.panel("Cost")) == ({"CAD": 564}, {"Cost": 36.5})
    assert page.panel("First onset") == {}

    both = [title("storm", "22:10:00"), title("storm", "22:16:00")]
    money = comparison(prometheus, 20).choose("Newest", both[0]).panel("Money")
    assert money == {f"{both[0]} CAD": 564, f"{both[1]} £": 284}


def test_a_run_that_resumes_is_still_one_run(prometheus):
    page = night(prometheus, 17)
    assert (page.shown, page.panel("Finished")) == ([title("storm", "22:16:00")], {"Finished": 0})
    menu = page.menu
    assert page.refresh(minute(19)).menu == menu
    assert page.panel("Finished") == {"Finished": 1}


def test_the_comparison_opens_on_the_runs_that_were_up_together(prometheus):
    page = comparison(prometheus, 35)
    assert [each.split(",")[0] for each in page.shown] == ["buffered", "continuous", "preemptive"]
    costs = [stormroute.run(RING, planner="vnd", strategy=t.split(",")[0]).cost for t in page.shown]
    assert page.panel("Cost") == pytest.approx(dict(zip(page.shown, costs, strict=True)))
    second = [title("buffered", "22:36:30"), title("preemptive", "22:36:00")]
    assert page.refresh(minute(38)).shown == sorted(page.panel("Cost")) == second
    assert night(prometheus, 38).shown == second[:1]


@pytest.mark.parametrize("dashboard", ["run.json", "compare.json"])
def test_a_name_stays_text(prometheus, dashboard):
    page = Page(prometheus, dashboard, minute(62))
    assert page.menu[:2] == ["Newest", title(AWKWARD, "23:00:00")]
    cost = stormroute.run(RING, planner="vnd").cost
    assert list(page.choose(AWKWARD).panel("Cost").values()) == [pytest.approx(cost)]


def clock(hours, minutes):
    return 3600 * hours + 60 * minutes


def test_a_road_service_is_shown_in_real_units(prometheus):
    page = night(prometheus, 4)
    expected = {
        "Treated": {"Treated": 8.4},
        "Driven in all": {"Driven in all": 8.9},
        "Truck hours": {"Truck hours": (14 + 6) / 60},
        "Salt spread": {"t": 4.75},
        "Money so far": {"distance CAD": 89, "salt CAD": 475, "hours CAD": 0, "call_outs CAD": 0},
        # Time 0 is 23:55, five hours west of Greenwich.
        "Last street done": {"Last street done": clock(24, 9)},
        "On time, of all passes": {"On time, of all passes": 4 / 6},
        "On time": {MAIN: 0.5, "side": 1, "(no priority)": 1},
        "Worst lateness": {MAIN: 60, "side": 0, "(no priority)": 0},
        "Passes made, by round": {"round 1": 1, "round 2": 1},
        "Cost by type": {BIG: 27, "small": 9.5, "spare": 0},
        "Money by type": {f"{BIG} CAD": 480, "small CAD": 84, "spare CAD": 0},
        "Salt spread by depot": {"north": 4, "south": 0.75, "a": 0},
        "Hours by vehicle": {f"{BIG}-1": 14 / 60, "small-1": 6 / 60},
        "Capacity of each vehicle": {f"{BIG}-1 (t)": 2, "small-1 (t)": 1},
        "Refills": {"refills": 1},
    }
    for name, values in expected.items():
        assert page.panel(name) == pytest.approx(values), name
    parts = page.panel("Cost so far")
    assert (parts["turns"], parts["switches"]) == (6, 1.5)


def test_a_night_of_frost_is_shown_against_its_forecasts(prometheus):
    page = night(prometheus, 20)
    assert page.panel("First truck out") == {"First truck out": clock(24, 0)}
    assert page.panel("First onset") == {"First onset": clock(24, 20)}
    assert page.panel("Salt for nothing (final once finished)") == pytest.approx({"t": 0.3})
    assert page.panel("Treated ahead") == {"least": -2400, "median": 600, "most": 3600}
    home = night(prometheus, 94).choose("home")
    assert home.panel("First truck out") == home.panel("Treated ahead") == {}
    assert home.panel("Money") == {"£": 0}


def test_without_real_units_the_scenarios_own_are_shown(prometheus):
    page = night(prometheus, 64)
    assert page.panel("Salt spread") == {"units": 8}
    assert page.panel("Money") == page.panel("Treated") == {}
    assert list(page.panel("The front's speed")) == ["map units/s"]
    assert page.panel("First truck out") == {"First truck out": 50}
    assert list(night(prometheus, 94).choose("metric").panel("The front's speed")) == ["km/h"]


@pytest.mark.parametrize("dashboard", ["run.json", "compare.json"])
def test_every_panel_shows_something_of_some_run(prometheus, dashboard):
    drawn = {}
    for at, name in [(4, "alpha"), (20, "storm"), (94, "flood"), (94, "metric")]:
        for row, panels in Page(prometheus, dashboard, minute(at), 120).choose(name).rows().items():
            for panel, values in panels.items():
                drawn[row, panel] = drawn.get((row, panel)) or values
    assert [panel for panel, values in drawn.items() if not values] == []


def test_an_older_night_is_offered_and_a_wide_time_range_shows_it(prometheus):
    page = night(prometheus, 24 * 60).choose("alpha")
    assert page.panel("Money") == {}
    assert night(prometheus, 24 * 60, span=86400).choose("alpha").panel("Money") == {"CAD": 564}
