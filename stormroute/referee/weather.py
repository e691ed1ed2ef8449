"""Real weather: when it reaches each street, and which streets may therefore be left alone."""

import math
from bisect import bisect_left

from solver.model import Street
from stormroute.formats.error_text import shown
from stormroute.scenario import Scenario, Weather


class Outcomes:
    """The equally likely nights that count: `actual`, or else the first forecast's members."""

    def __init__(self, scenario: Scenario, weather: Weather) -> None:
        self._weather = weather
        came = weather.actual
        self._members = weather.forecasts[0].members if came is None else (came,)
        self._places = {node.id: (node.x or 0.0, node.y or 0.0) for node in scenario.nodes}
        xs, ys = zip(*weather.points, strict=True)
        self._axis = axis = int(len(set(ys)) > len(set(xs)))
        self._in_order = sorted((point[axis], index) for index, point in enumerate(weather.points))
        self._onsets: dict[str, list[float | None]] = {}

    def onsets(self, street: Street) -> list[float | None]:
        """One for each outcome. None is never."""
        if street.id not in self._onsets:
            (x0, y0), (x1, y1) = self._places[street.origin], self._places[street.target]
            point = self._nearest(((x0 + x1) / 2, (y0 + y1) / 2))
            self._onsets[street.id] = [member[point] for member in self._members]
        return self._onsets[street.id]

    def is_optional(self, street: Street) -> bool:
        return self._reaching(street) / len(self._members) < self._weather.chance

    def why_needed(self, street: Street) -> str:
        """A sentence about a street that is not optional."""
        if not (count := self._reaching(street)):
            return "With weather.chance at 0, every street is needed."
        if self._weather.actual is not None:
            return f"The weather reaches it at {shown(self.onsets(street)[0])}."
        return (
            f"The first forecast gives it a chance of {count:,} in {len(self._members):,}, and "
            f"weather.chance is {shown(self._weather.chance)}."
        )

    def _reaching(self, street: Street) -> int:
        return sum(onset is not None for onset in self.onsets(street))

    def _nearest(self, place: tuple[float, float]) -> int:
        """The first in a tie. It looks both ways along one axis, until that alone is too far."""
        best, here = (math.inf, 0), place[self._axis]
        split = bisect_left(self._in_order, (here, 0))
        for ranks in (range(split, len(self._in_order)), range(split - 1, -1, -1)):
            for rank in ranks:
                along, index = self._in_order[rank]
                if abs(along - here) > best[0]:
                    break
                best = min(best, (math.dist(self._weather.points[index], place), index))
        return best[1]
