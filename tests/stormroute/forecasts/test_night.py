import pytest

from stormroute.errors import InputWarning
from tests.support.forecasts import converted, hourly, issued, location, onset, refused


@pytest.fixture
def three_issues(save):
    """Issued at 0, 2 and 4 o'clock, with frost at 5:30, 6:30 and 7:30."""
    return [save(hourly(n, issue=n, t2m=[1] * (6 - n // 2) + [-1] * 3)) for n in (0, 2, 4)]


def test_time_0_is_the_first_issue_and_the_last_stands_in(three_issues):
    scenario, summary = converted(three_issues[::-1])
    assert issued(three_issues) == {0: [5.5], 2: [6.5], 4: [7.5]}
    assert (scenario.start, scenario.weather.observed) == ("2027-01-15T00:00:00+00:00", False)
    assert onset(three_issues) == 7.5
    assert "the latest forecast for each point stands in" in summary.notes[0]


@pytest.mark.parametrize("start", ["2027-01-15T03:00", "2027-01-15 05:00+02:00", "03:00"])
def test_the_latest_issue_up_to_the_start_is_the_first(three_issues, start):
    assert issued(three_issues, start=start) == {0: [3.5], 1: [4.5]}


def test_the_end_leaves_out_later_issues_and_onsets(three_issues):
    assert issued(three_issues, end="03:00") == {0: [None], 2: [None]}


def test_forecasts_that_miss_the_night_are_refused_by_name(three_issues, save):
    assert "file0: it misses the night" in refused(three_issues, start="2027-01-14T20:00")
    assert "file2: it misses the night" in refused(three_issues, start="2027-01-16T20:00")
    stray = save(hourly(200, issue=200, t2m=[1, -1]), "stray.csv")
    assert "stray.csv: it misses the night" in refused([*three_issues, stray])


def test_observations_that_miss_the_night_or_the_town_are_refused_by_name(three_issues, save):
    late, far = save(hourly(48, t2m=[1, -1]), "late"), save(hourly(at=(61, 10), t2m=[1, 0]), "far")
    assert "late: it misses the night" in refused(three_issues, actual=late)
    assert "far: it misses the town" in refused(three_issues, actual=far)
    assert "is 111 km away" in refused(far)


def test_an_ensemble_is_not_what_came(save):
    ensemble = save(hourly(m1=[1, -1], m2=[1, -3]))
    assert "it gives 2 values for one place and time" in refused(ensemble, actual=ensemble)


def test_observations_that_stop_early_are_said_to(three_issues, save):
    scenario, summary = converted(three_issues, actual=save(hourly(t2m=[3, 2, 1])))
    assert (scenario.weather.actual, scenario.weather.observed) == ((None,), True)
    assert "The observations end at 2027-01-15 02:00" in summary.notes[0]


def test_a_short_issue_keeps_the_onsets_beyond_its_end(save):
    long = save(hourly(issue=0, m1=[1, 1, 1, -1, 1, 1], m2=[1, 1, 1, 1, 1, -1]))
    short = save(hourly(1, issue=1, t2m=[1, 1, 1]))
    assert issued([long, short]) == {0: [2.5, 4.5], 1: [None, 4.5]}


def test_snow_that_has_passed_still_stands_in(save):
    first = save(hourly(issue=0, snowfall=[0, 0, 1, 0, 0, 0]))
    assert onset([first, save(hourly(4, issue=4, snowfall=[0, 0]))], "snow") == 1
    assert onset([first, save(hourly(1, issue=1, snowfall=[0] * 5))], "snow") is None


def test_a_frost_that_is_under_way_began_when_the_issue_before_said(save):
    files = [save(hourly(issue=0, t2m=[1, -1, -1, -1])), save(hourly(2, issue=2, t2m=[-1, -1]))]
    assert (issued(files), onset(files)) == ({0: [0.5], 2: [2]}, 0.5)


def test_the_middle_member_stands_in(save):
    assert onset(save(hourly(m1=[1, -3], m2=[1, 1], m3=[1, -1]))) == 0.5


def test_an_issue_time_comes_from_a_name_in_the_files_own_zone(save):
    oslo = location(temperature_2m=[1] * 9 + [-1]) | {"utc_offset_seconds": 3600, "timezone": "?"}
    files = [save(oslo, name) for name in ("2027-01-15_0600.json", "run_2027011507Z.json")]
    assert issued(files) == {0: [2.5], 2: [2.5]}
    assert converted(files)[0].start == "2027-01-15T06:00:00+01:00"
    assert issued(files, time_zone="UTC") == {0: [1.5], 1: [1.5]}
    assert issued(files, issued=["2027-01-15 02:00", "2027-01-15 05:00"]) == {0: [6.5], 3: [6.5]}


def test_the_time_of_a_later_download_is_no_issue_time(save):
    with pytest.warns(InputWarning, match="too far from its values"):
        assert onset(save(hourly(t2m=[1, -1]), "saved-2027-03-01-1200.csv")) == 0.5


def test_one_issue_may_be_spread_over_a_folder(save, tmp_path):
    save(hourly(issue=0, t2m=[3, 1]), "run/a.csv")
    save(hourly(2, issue=0, t2m=[-1, -2]), "run/b.csv")
    save("Notes on the run", "run/README.txt")
    assert issued(tmp_path / "run") == {0: [1.5]}
    save(hourly(issue=0, t2m=[1, -1, -1, -1]), "run/c.csv")
    assert issued(tmp_path / "run") == {0: [1.5, 0.5]}


def test_frames_with_no_issue_time_are_one_forecast(save):
    rates = enumerate([0, 0, 2])
    frames = [save(hourly(n, rain_rate=[rate]), f"20270115{n:02}00.csv") for n, rate in rates]
    assert issued(frames, "rain") == {0: [2]}


def test_undated_forecasts_that_overlap_are_issued_as_they_begin(save):
    files = [save(hourly(t2m=[1, 1, -1, -1])), save(hourly(1, t2m=[1, 1, -1]))]
    assert issued(files) == {0: [1.5], 1: [2.5]}
