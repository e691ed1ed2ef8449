"""Which of a file's variables to read for each quantity."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.forecasts.model import Quantity, Request

SCREEN_HEIGHT = 2.0
"""Where the air's temperature is measured, in metres above the ground."""
HIGHEST = 10.0
"""The height in metres above which a variable is taken only if the user names it."""

_MOST_LISTED = 40


class Variable(NamedTuple):
    """Something that a file holds."""

    name: str
    """As messages show it and `--variable` takes it."""
    description: str
    quantity: Quantity | None
    """What the file says it is."""
    rank: tuple[float, ...] = ()
    """The least is the best for its quantity."""
    aliases: tuple[str, ...] = ()
    suitable: bool = True
    """False for what is of a quantity but not its value at the ground, such as a daily maximum."""


def is_temperature(quantity: Quantity | None) -> bool:
    return quantity in ("road temperature", "air temperature")


def height_rank(height: float) -> float:
    """Orders heights for the air's temperature: 2 m, then others in the air, then the surface."""
    return abs(height - SCREEN_HEIGHT) if height else HIGHEST


def is_rate(unit: str | None) -> bool:
    """Whether a unit is per time, as "mm/h" and "kg m**-2 s**-1" are."""
    time = r"(s|secs?|seconds?|min|minutes?|h|hr|hours?|d|days?)"
    pattern = rf"(/|\bper\b).*(?<![a-z]){time}\b|{time}\s*(\^|\*\*)?\(?(-1|⁻¹)"
    return re.search(pattern, (unit or "").lower()) is not None


def choose(variables: Sequence[Variable], request: Request) -> dict[Quantity, Variable]:
    """The best variable for each of the request's quantities that the file has."""
    ranked = sorted(variables, key=lambda variable: (not variable.suitable, variable.rank))
    best: dict[Quantity, Variable] = {}
    for quantity in request.quantities:
        fitting = [each for each in ranked if each.quantity == quantity and each.suitable]
        if fitting:
            best[quantity] = fitting[0]
    if request.variable is None:
        if not best:
            wanted = " or ".join(request.quantities)
            raise InputError(f"it has no {wanted} that is known by its name. {_offer(variables)}")
        return best

    named = _named(ranked, request.variable)
    if named is None:
        raise InputError(f'it has no variable "{request.variable}". {_offer(variables)}')
    quantity = named.quantity if named.quantity in request.quantities else request.quantities[0]
    # The choice displaces its rivals, but snow from precipitation still needs a temperature.
    others = {q: each for q, each in best.items() if is_temperature(q) != is_temperature(quantity)}
    return {quantity: named} | others


def _named(variables: Sequence[Variable], name: str) -> Variable | None:
    exact = [each for each in variables if each.name == name]
    loose = [
        each for each in variables if name.lower() in map(str.lower, (each.name, *each.aliases))
    ]
    return next(iter(exact + loose), None)


def _offer(variables: Sequence[Variable]) -> str:
    if not variables:
        return "It holds no values by time and place. Save the forecast again."
    likely_first = sorted(variables, key=lambda variable: variable.quantity is None)
    listed = [
        f"{each.name} ({each.description})" if each.description else each.name
        for each in likely_first[:_MOST_LISTED]
    ]
    if len(variables) > _MOST_LISTED:
        listed.append(f"and {len(variables) - _MOST_LISTED} more")
    return f"Choose with --variable from: {', '.join(listed)}."
