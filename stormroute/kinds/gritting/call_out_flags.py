"""The two choices of a call-out under real weather, as overrides of a scenario."""

from numbers import Real
from typing import Any

from msgspec.structs import replace

from stormroute.errors import InputError
from stormroute.scenario import AnyScenario, Scenario


def check_call_out(members: object, chance: object) -> None:
    """Raises `InputError` for either that is given, and wrong."""
    if members not in (None, "all", "mean"):
        hint = " Their number is for generate." if str(members).isdigit() else ""
        raise InputError(f"members is {members!r}, but must be all or mean.{hint}")
    if chance is None:
        return
    if isinstance(chance, bool) or not isinstance(chance, Real):
        raise InputError(f"chance is {chance!r}, but must be a number from 0 to 1.")
    if not 0 <= (share := float(chance)) <= 1:
        hint = f" For {share:g}%, write {share / 100:g}." if 1 < share <= 100 else ""
        raise InputError(f"chance is {share:g}, but must be from 0 to 1.{hint}")


def with_call_out(
    town: AnyScenario, members: Any, chance: float | None, source: object
) -> AnyScenario:
    """The scenario with this `decision.members` and `weather.chance`. None keeps its own."""
    if members is None and chance is None:
        return town
    check_call_out(members, chance)
    if not isinstance(town, Scenario) or town.weather is None:
        raise InputError(
            f"{source}: {'chance' if members is None else 'members'} is a choice only in a "
            "gritting scenario with weather. Leave it out, or add forecasts with stormroute "
            "weather or stormroute generate weather."
        )
    weather = town.weather if chance is None else replace(town.weather, chance=float(chance))
    decision = replace(town.decision, members=members or town.decision.members)
    return replace(town, weather=weather, decision=decision)
