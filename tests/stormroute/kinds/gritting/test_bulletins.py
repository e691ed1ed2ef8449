from agents.messages import NewForecast, Observation
from decision_center.gritting.outlook import Outlook, Prospect
from stormroute import Fleet, Forecast, Node, Scenario, Service, Street, Weather
from stormroute.kinds.gritting.bulletins import bulletins, points_of


def weather(points=((0, 0),), actual=None, later=()):
    return Weather(points, (Forecast(0, ((None,) * len(points),)), *later), actual)


def test_a_street_takes_the_point_nearest_its_middle_and_the_first_in_a_tie():
    nodes = (Node("a", 0, 0), Node("b", 4, 0), Node("c", 4, 6))
    streets = tuple(Street(name, *name, 1, service=Service()) for name in ("ab", "bc"))
    town = Scenario(nodes=nodes, streets=streets, fleet=Fleet("a", 1))
    assert points_of(town, weather(((9, 9), (3, 0), (1, 0), (4, 4)))) == {"ab": 1, "bc": 3}


def test_the_first_onset_is_reported_at_once_and_those_close_behind_it_share_a_report():
    issue = Forecast(105, ((1,) * 7,))
    night = weather(((0, 0),) * 7, (108, 100, None, 103, 200, -5, 100), [issue])
    assert bulletins(night, gap=10) == (
        Observation(0, ((5, -5),)),
        Observation(100, ((1, 100), (6, 100))),
        NewForecast(105, issue.members),
        Observation(110, ((3, 103), (0, 108))),
        Observation(200, ((4, 200),)),
    )


def test_an_outlook_holds_passed_onsets_overdue_and_observed_ones_certain():
    outlook = Outlook({"hill": 0, "quay": 1}, [(10, 5), (30, None), (80, None), (None, None)], 0.5)
    assert outlook.at(0) == Prospect(0.75, 40, ((-30, 0.25), (-10, 0.25), (40, 0.25)))
    assert (outlook.calls_for("hill"), outlook.calls_for("quay")) == (True, False)
    outlook.update(Observation(50, ((1, 48),)))
    assert outlook.at(0) == Prospect(0.75, 60, ((-10, 0.5), (20, 0.25)))
    outlook.update(NewForecast(60, ((None, None),)))
    assert (outlook.onset("hill"), outlook.onset("quay"), outlook.chance_of("quay")) == (
        None,
        48,
        1,
    )
