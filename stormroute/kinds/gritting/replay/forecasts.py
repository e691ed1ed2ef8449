"""A night's real weather, issue by issue and as it came, and how the replay's map shows that."""

from collections.abc import Iterator
from typing import NamedTuple

from decision_center.gritting.outlook import Outlook
from stormroute.kinds.gritting.town_outlook import TownOutlook, town_outlook
from stormroute.outputs.replay.model import IssueMap, WeatherMap
from stormroute.outputs.replay.weather import WeatherSummary
from stormroute.scenario import Weather


class Issue(NamedTuple):
    time: float
    outlook: Outlook
    town: TownOutlook

    @property
    def chance(self) -> str:
        """Such as "60%", or as a range if the streets differ."""
        return "\N{EN DASH}".join(dict.fromkeys(f"{100 * c:.0f}" for c in self.town.chances)) + "%"


class Forecasts:
    """A plan for the first forecast is shown under that alone, as if nothing had come yet."""

    def __init__(self, weather: Weather, priced_under: Outlook, summary: WeatherSummary) -> None:
        self.weather, self.summary, self.points = weather, summary, priced_under.points
        self.priced_under = priced_under
        self.issues: list[Issue] = []
        for forecast in weather.forecasts[: 1 if summary.expected else None]:
            outlook = Outlook(self.points, forecast.members, weather.chance)
            self.issues.append(Issue(forecast.time, outlook, town_outlook(outlook)))
        self._came = None if summary.expected else priced_under
        self.came = town_outlook(self._came).onsets if self._came else None
        """None if it never did, or is only expected."""
        self._places = {point: n for n, point in enumerate(sorted(set(self.points.values())))}

    def end(self) -> float:
        """The last issue or the last onset. Of a forecast, that is the last one to expect."""
        last = self._came or self.issues[0].outlook
        return max([self.issues[-1].time, *(last.at(p).onset or 0.0 for p in self._places)])

    def in_force(self, time: float) -> Issue:
        return next((each for each in reversed(self.issues) if each.time <= time), self.issues[0])

    def onset(self, street: str) -> float | None:
        """When it really came."""
        return self._came.onset(street) if self._came else None

    def calls(self, street: str) -> Iterator[tuple[float, bool]]:
        """From each time on, whether what was known then called for a street."""
        onset = self.onset(street)
        for issue in self.issues:
            if onset is None or issue.time < onset:
                yield issue.time, issue.outlook.calls_for(street)
        if onset is not None:
            yield max(onset, 0.0), True

    def on_map(self, roads: list[str]) -> WeatherMap:
        """With only the points that some street takes. `roads` are the ids of the map's streets."""
        places = self._places

        def onsets(outlook: Outlook) -> tuple[float | None, ...]:
            exact = (outlook.at(point).onset for point in places)
            return tuple(None if onset is None else round(onset, 4) for onset in exact)

        def chances(outlook: Outlook) -> tuple[int, ...]:
            return tuple(round(100 * outlook.at(point).chance) for point in places)

        return WeatherMap(
            noun=self.summary.noun,
            points=tuple(self.weather.points[point] for point in places),
            roads=tuple(places[self.points[name]] if name in self.points else -1 for name in roads),
            issues=tuple(
                IssueMap(i.time, chances(i.outlook), onsets(i.outlook)) for i in self.issues
            ),
            came=onsets(self._came) if self._came else (),
            observed=self.summary.basis == "observed",
        )
