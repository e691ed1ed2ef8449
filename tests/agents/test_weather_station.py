from agents.messages import StandDown, StationBriefing, WeatherReport
from agents.weather_station import WeatherStation
from metronome import Step

REPORTS = (WeatherReport(0, 1), WeatherReport(4, 2), WeatherReport(4, 3), WeatherReport(9, 1))


def test_each_report_is_published_when_its_time_comes():
    station = WeatherStation()
    assert station.step(0, [StationBriefing(REPORTS)]) == Step([REPORTS[0]], 4)
    assert station.step(4, []) == Step([REPORTS[1], REPORTS[2]], 9)
    assert station.step(9, []) == Step([REPORTS[3]], None)


def test_nothing_is_published_after_the_run_is_over():
    station = WeatherStation()
    station.step(0, [StationBriefing(REPORTS)])
    assert station.step(2, [StandDown()]) == Step([], None)
