"""What `fleet` is asked: its flags and its scenario, read and checked."""

import re
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from decision_center.policy import Policy
from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown, warn
from stormroute.formats.reading import parse_scenario
from stormroute.formats.units import TIME, time_of_day
from stormroute.kinds.checks import check_seed, refuse_faults
from stormroute.kinds.first_plan import without_shapes
from stormroute.kinds.gritting.checks import form_faults
from stormroute.kinds.gritting.workload import called_for
from stormroute.kinds.reading import validate
from stormroute.kinds.registry import kind_of
from stormroute.outputs.replay.clock import clock_from
from stormroute.outputs.replay.geometry import street_metres
from stormroute.runtime.settings import Flags, choose_policy
from stormroute.scenario import Scenario
from stormroute.sizing.mix import Mix, mix_of, with_counts

_MOST_SIZES = 200
_NUMBER = r"(\d{1,9}(?:\.\d*)?|\.\d+)"
_DAY = 24 * 3600


@dataclass(frozen=True)
class Question:
    scenario: Scenario
    source: str
    policy: Policy
    mix: Mix
    sizes: tuple[int, ...] = ()
    """Those to try. With none, the study finds its own."""
    on_time: float | None = None
    """The share that must be."""
    breakdown: float | None = None
    """When any one truck breaks down."""


def read_question(
    path: Path,
    flags: Flags,
    *,
    varied: str | None = None,
    sizes: str | None = None,
    on_time: str | None = None,
    breakdown: str | None = None,
) -> Question:
    """The scenario's own fleet need not be enough, so long as a larger one is."""
    check_seed(flags.seed or 0)
    share = None if on_time is None else _share(on_time)
    scenario, source = parse_scenario(path), str(path)
    if not isinstance(scenario, Scenario):
        raise InputError(
            f"{source}: fleet sizes the trucks of a gritting scenario, but this is a "
            f"{scenario.kind} one. Change its fleet, and compare what solve gives."
        )
    refuse_faults(scenario, source, form_faults)
    if not any(street.service for street in scenario.streets):
        raise InputError(f"{source}: no street has a service, so there is no work for a fleet.")
    if scenario.weather and not called_for(scenario, reported=False):
        raise InputError(
            f"{source}: the first forecast gives no street a chance of "
            f"{shown(scenario.weather.chance)}, so there is no work for a fleet. Lower "
            "weather.chance, or take a night on which the trucks go out."
        )
    mix = mix_of(scenario, source, varied)
    asked = () if sizes is None else _sizes(sizes, mix.smallest)
    time = None if breakdown is None else _time(breakdown, scenario)
    if scenario.incidents:
        warn(source, "its incidents are left out, as by solve. --breakdown adds one.")
    scenario = _lightened(replace(scenario, incidents=()))
    validate(with_counts(scenario, mix.counts(None)), source)
    if flags.waiting is not None and (with_waiting := kind_of(scenario).with_waiting):
        scenario = with_waiting(scenario, flags.waiting)
    once = replace(flags, strategy="never", window=0, compute=0)
    policy = choose_policy(scenario, source, once)
    return Question(scenario, source, policy, mix, asked, share, time)


def _lightened(scenario: Scenario) -> Scenario:
    """It is sent to a worker for each plan. Shapes stay only if lengths are measured on them.

    Of real weather, only the first forecast is planned for.
    """
    if (weather := scenario.weather) is not None:
        first = replace(weather, forecasts=weather.forecasts[:1], actual=None)
        scenario = replace(scenario, weather=first)
    if street_metres(scenario) and any(street.length is None for street in scenario.streets):
        return scenario
    return replace(scenario, streets=without_shapes(scenario.streets))


def _sizes(text: str, least: int) -> tuple[int, ...]:
    sizes: set[int] = set()
    most = limits.VEHICLES.most
    for part in re.split(r"[,\s]+", re.sub(r"\s*(-|\.\.)\s*", "-", text).strip(", ")):
        match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part)
        low, high = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
        if not least <= low <= high <= most:
            raise InputError(
                f"--sizes is {shown(text)}, but must be whole numbers from {least} to {most:,}, "
                "such as 2-6 or 4,8,12."
            )
        sizes.update(range(low, high + 1))
    if len(sizes) > _MOST_SIZES:
        raise InputError(
            f"--sizes is {shown(text)}, which is {len(sizes):,} sizes, but the limit is "
            f"{_MOST_SIZES}. List fewer, or leave it out."
        )
    return tuple(sorted(sizes))


def _share(text: str) -> float:
    """A percentage or, if it is at most 1 and has no % sign, a share."""
    if match := re.fullmatch(rf"{_NUMBER}\s*(%?)", text.strip()):
        number = float(match[1])
        if 0 < (share := number / 100 if match[2] or number > 1 else number) <= 1:
            return share
    raise InputError(
        f"--on-time is {shown(text)}, but must be above 0 and at most 100%, such as 95% or 0.95."
    )


def _time(text: str, scenario: Scenario) -> float:
    """In time units, from those, from hours, minutes and seconds, or from the time of day."""
    bare = text.strip().lower()
    if re.fullmatch(_NUMBER, bare):
        return float(bare)
    if (of_day := time_of_day(bare)) is not None:
        seconds = clock_from(str(of_day)).since_midnight - clock_from(scenario.start).since_midnight
        return seconds % _DAY / scenario.seconds_per_unit
    # Here an m can only be minutes.
    if (after := TIME.read(re.sub(r"(?<![a-z])m(?![a-z])", "min", bare))) is None:
        raise InputError(
            f"--breakdown is {shown(text)}, but must be a time after the start, such as 30min or "
            "1.5h, a time of day such as 04:30, or a number of time units."
        )
    return after / scenario.seconds_per_unit
