from stormroute.kinds.registry import replay_of
from stormroute.outputs.replay.clock import clock_from
from stormroute.outputs.report.contrast import contrast
from stormroute.outputs.report.overview import overviews
from stormroute.runtime.run_folder import read_run
from tests.support.winter_service import COSTS, routes, service_night

PRICED = {"kg_per_unit": 500, "prices": {"currency": "£", "km": 10, "call_out": 50}}
# Without the small truck, the lane and the quay are missed.
BIG_ONLY = {
    "routes": routes()[:1],
    "vehicles": 1,
    "cost": 27,
    "costs": COSTS | {"travel": 0, "service": 8, "fixed": 10, "switches": 1},
}


def played(folder, changes=None, result=None):
    return replay_of(read_run(service_night(folder, PRICED | (changes or {}), result)))


def test_the_first_screen_has_the_answers_and_each_trucks_share(tmp_path):
    (overview,) = overviews([played(tmp_path / "night")])
    assert (overview.figures["Treated"], overview.figures["Money"]) == ("8.4 km", "£189")
    assert overview.money == {"Distance": "£89.00", "Call-outs": "£100"}
    assert not overview.further.keys() & {"On time", "Distance", "Last truck home"}
    big = ["8.0", "8.0", "0.2", "4.0", "£130", "Sat 16 Jan 00:09"]
    assert overview.sheets[0].legend.trucks[0] == ("big-1", big)


def test_an_early_pass_is_on_time_everywhere(tmp_path):
    # The lane's window opens a minute after it is treated, and being early costs nothing.
    ahead = {"streets.3.service.window": [3, 5], "streets.3.service.early": 0}
    replay = played(tmp_path / "night", ahead)
    (overview,) = overviews([replay])
    assert overview.figures["On time"] == replay.figures["On time"] == "66.7%"
    side = dict(replay.tables[0].rows)["side"]
    assert (side["On time"], side["Early"], overview.promises[2][3]) == ("100%", "1", "100%")
    assert "on time (early)" in [state.label for state in replay.scenes[0].states]


def test_runs_differ_in_real_units_and_missed_streets_are_marked(tmp_path):
    replays = [played(tmp_path / "today", result=BIG_ONLY), played(tmp_path / "ours")]
    today, ours = both = overviews(replays)
    rows = contrast(replays, both, [clock_from(each.start) for each in replays])
    assert rows["Driven in all"] == [("8.0 km", ""), ("8.9 km", "+0.9 km")]
    assert rows["Money"][1] == ("£189", "+£59.00")
    assert rows["Passes missed"] == [("2", ""), ("0", "\N{MINUS SIGN}2")]
    assert rows["side: promise kept"] == [("0.0%", ""), ("100%", "+100.0 points")]
    assert rows["Last truck home"][1] == ("Sat 16 Jan 00:09", "same")
    assert today.sheets[0].legend.missed.endswith("unfinished: street lane, street quay")
    assert ['class="missed"' in each.sheets[0].narrow for each in (today, ours)] == [True, False]
