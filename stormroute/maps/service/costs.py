"""The scenario's times and costs: in money where there are prices, or else in seconds."""

from collections.abc import Sequence

from stormroute.maps.directions import Direction, direction_of
from stormroute.maps.lines import Line, Road
from stormroute.maps.roads import seconds
from stormroute.maps.rules import speeds
from stormroute.maps.service.model import Dislike, TruckKind
from stormroute.scenario import Prices

_EMPTY_SHARE = 0.5  # Of the length that is treated, what is also driven with the spreader off.


class Costs:
    """Streets are timed and priced for the `usual` kind of truck, and other kinds by factors.

    Attributes:
        second: What a second of driving costs, on average over the streets to treat.
        in_money: Whether costs are. They are in seconds unless driving has a price.
    """

    def __init__(self, roads: Sequence[Road], usual: TruckKind) -> None:
        self._usual = usual
        treated = [line for street, line in roads if street.service]
        self._stretches = [(line.length + 0.1, _limit(line)) for line in treated]
        self._metres = sum(length for length, _ in self._stretches)
        prices = usual.prices or Prices()
        self.in_money = bool(prices.km or prices.hour)
        driving = self._time(usual.driving_speed)
        self.second = self._price(usual, self._metres, driving) / driving
        self._metre = self.second * driving / self._metres

    def driving(self, line: Line) -> tuple[float, float | None]:
        """The time and the cost. A cost of None is the time."""
        time = seconds(line.length, min(_limit(line), self._usual.driving_speed))
        return time, figure(self._price(self._usual, line.length, time)) if self.in_money else None

    def spreading(self, line: Line) -> tuple[float, float]:
        """The time and the cost of one pass, without its salt, which no plan can save."""
        time = seconds(line.length, min(_limit(line), self._usual.spreading_speed))
        return time, figure(self._price(self._usual, line.length, time))

    def of(self, dislike: Dislike) -> float:
        return figure(dislike.seconds * self.second + dislike.metres * self._metre)

    def slowness(self, kind: TruckKind) -> float:
        return round(self._night(kind) / self._night(self._usual), 3)

    def is_exact(self, kind: TruckKind) -> bool:
        """Whether one factor gives both its times of driving and its times of spreading."""
        driving = self._time(kind.driving_speed) / self._time(self._usual.driving_speed)
        return abs(driving / self.slowness(kind) - 1) < 0.01

    def factor(self, kind: TruckKind) -> float:
        metres = (1 + _EMPTY_SHARE) * self._metres
        own, usual = (self._price(k, metres, self._night(k)) for k in (kind, self._usual))
        return round(own / usual, 3)

    def _night(self, kind: TruckKind) -> float:
        return self._time(kind.spreading_speed) + _EMPTY_SHARE * self._time(kind.driving_speed)

    def _time(self, kmh: float) -> float:
        return sum(3.6 * length / min(limit, kmh) for length, limit in self._stretches)

    def _price(self, kind: TruckKind, metres: float, time: float) -> float:
        if not self.in_money or kind.prices is None:
            return time
        return kind.prices.km * metres / 1000 + kind.prices.hour * time / 3600


def figure(value: float) -> float:
    """To six digits, which keeps a scenario short in any currency."""
    return float(f"{value:.6g}")


def _limit(line: Line) -> float:
    direction = Direction.BOTH if line.both_ways else direction_of(line.tags)
    return speeds.speed(line.tags, direction.value)
