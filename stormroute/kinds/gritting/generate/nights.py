"""A drawn night of frost, fitted to a town: its points, and the length of its hours."""

import math

from msgspec.structs import replace

from agents.messages import Onsets
from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.kinds.checks import check_range
from stormroute.kinds.gritting.generate import sizes
from stormroute.kinds.gritting.generate.frost import HOURS, Frost, Hours, Place
from stormroute.scenario import Forecast, Scenario, Weather

_MEMBERS, _ISSUES, _POINTS = 20, 6, 100
_MOST_MEMBERS, _MOST_ISSUES, _MOST_POINTS = 1_000, 1_000, 10_000
_MOST_ONSETS = limits.ONSETS.most
_HOURS_OF_WORK = 2.0  # Of the night's `HOURS`, how many it takes to treat the town.
_LONGEST_NIGHT = 10**12


def with_weather(
    town: Scenario,
    seed: int = 0,
    members: int | None = None,
    issues: int | None = None,
    points: int | None = None,
    night: float | None = None,
) -> Scenario:
    """The town with a night of frost in place of its storm or weather.

    There are `issues` forecasts of `members` each, at no more than `points` points, evenly spaced
    over a `night` of so many time units. The truth does not depend on `members` or `issues`.
    """
    check_range("members", members, 1, _MOST_MEMBERS)
    check_range("issues", issues, 1, _MOST_ISSUES)
    check_range("points", points, 1, _MOST_POINTS)
    if night is not None and not 0 < night <= _LONGEST_NIGHT:
        raise InputError(f"night is {night:g}, but must be above 0 and at most {_LONGEST_NIGHT:g}.")
    members, issues, night = members or _MEMBERS, issues or _ISSUES, night or night_length(town)
    town = sizes.with_positions(town, night, HOURS * 3600)
    spots, places = _lattice(town, points or _POINTS)
    if members * issues * len(spots) > _MOST_ONSETS:
        raise InputError(
            f"{members:,} members in {issues:,} issues at {len(spots):,} points are more than "
            f"{_MOST_ONSETS:,} onsets. Lower members, issues or points."
        )
    decimals = 4 - math.floor(math.log10(night))

    def time(hour: float) -> float:
        return round(hour * night / HOURS, decimals)

    def onsets(hours: Hours) -> Onsets:
        return tuple(None if hour is None else time(hour) for hour in hours)

    frost, hours = Frost(seed, places), [HOURS * issue / issues for issue in range(issues)]
    forecasts = tuple(
        Forecast(time(hour), tuple(map(onsets, issue)))
        for hour, issue in zip(hours, frost.forecasts(hours, members), strict=True)
    )
    weather = Weather(spots, forecasts, onsets(frost.actual()), event="frost")
    if town.weather:
        weather = replace(weather, chance=town.weather.chance)
    return replace(town, storm=None, weather=weather)


def night_length(town: Scenario) -> float:
    """Long enough that the fleet treats the town, and the widest window passes, in a small part."""
    counts = [each.vehicles for each in town.fleet.by_type().values()]
    fleet = math.inf if None in counts else max(sum(filter(None, counts)), 1)
    work = sizes.typical_route(town) * max(sizes.loads(town) / fleet, 1)
    half = town.timing.half_window
    widths = [
        sum(half if side is None else side for side in (each.before, each.after))
        for each in town.priorities
    ]
    return sizes.rounded(max(work, 2 * half, *widths) * HOURS / _HOURS_OF_WORK, 2) or HOURS


def with_rates(town: Scenario, early: float | None, late: float | None) -> Scenario:
    """The town with these costs for a time unit outside a window. None keeps its own."""
    rates = {key: rate for key, rate in (("early", early), ("late", late)) if rate is not None}
    for key, rate in rates.items():
        check_range(key, rate, 0, 1_000_000)
    return replace(town, timing=replace(town.timing, **{k: float(v) for k, v in rates.items()}))


def _lattice(town: Scenario, most: int) -> tuple[tuple[Place, ...], list[Place]]:
    """The centres of the square cells that hold a street: on the plane, and in a unit square."""
    at = {node.id: (node.x or 0.0, node.y or 0.0) for node in town.nodes}
    served = [street for street in town.streets if street.service] or town.streets
    xs, ys = ([(at[s.origin][axis] + at[s.target][axis]) / 2 for s in served] for axis in (0, 1))
    west, south, side = min(xs), min(ys), math.isqrt(most)
    width = max(max(xs) - west, max(ys) - south) or 1.0

    def centre(offset: float) -> float:
        return (min(int(offset / width * side), side - 1) + 0.5) / side

    places = sorted({(centre(x - west), centre(y - south)) for x, y in zip(xs, ys, strict=True)})
    decimals = 5 - math.floor(math.log10(width))
    spots = tuple(
        (round(west + x * width, decimals), round(south + y * width, decimals)) for x, y in places
    )
    return spots, places
