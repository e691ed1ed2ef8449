from msgspec.structs import replace

from stormroute.kinds.registry import replay_of
from stormroute.outputs.export.trips import Export, trips_of
from stormroute.outputs.replay.clock import clock_from
from stormroute.runtime.run_folder import read_run
from tests.support.nights import night
from tests.support.winter_service import service_night


def test_each_day_starts_the_clock_again(tmp_path):
    replay = replay_of(read_run(night(tmp_path / "night")))
    week = replace(replay, scenes=tuple(replace(replay.scenes[0], day=day) for day in (1, 3)))

    def departures(start):
        load = Export(tmp_path, week, clock_from(start), trips_of(week))
        return [(row["day"], row["start"]) for _, row in load.records() if row["step"] == 1]

    assert departures("6:00") == [(1, "06:00:00"), (3, "06:00:00")]
    assert departures("2027-01-15T06:00Z")[1] == (3, "2027-01-17 06:00:00")


def test_a_window_may_open_before_time_0_and_close_beyond_the_calendar(tmp_path):
    changes = {"priorities.1.before": 90.5, "priorities.1.after": 1e10}
    replay = replay_of(read_run(service_night(tmp_path / "night", changes)))

    def window(start):
        load = Export(tmp_path, replay, clock_from(start), trips_of(replay))
        (lane,) = (row for _, row in load.records() if row["street"] == "lane")
        return lane["window_opens"], lane["window_closes"]

    assert window(None)[0] == "-01:30:30"
    assert window(replay.start) == ("2027-01-15 22:24:30", None)
