"""What `exact` needs. This module is quick to import."""

from importlib.util import find_spec

from solver.gritting.town import Town
from solver.gritting.uses import Rule, uses

_NOT_COVERED: dict[Rule, str] = {
    "types": "Keep one type, or use search.",
    "waiting": "Use --no-waiting, or use search.",
    "refill": "Remove them, or use search.",
    "shift": "Give a deadline in its place, or use search.",
    "repeated curve": "Give a window in its place, or use search.",
}
"""The rules that the proof does not hold for, and what to do about each."""


def refusal(town: Town) -> str | None:
    """Why `exact` cannot plan for this town, if it cannot."""
    for rule, what, key in uses(town).values():
        if rule in _NOT_COVERED:
            return f"exact does not cover {what} ({key}). {_NOT_COVERED[rule]}"
    if find_spec("highspy") is None:
        return 'exact needs HiGHS: pip install "stormroute[exact]".'
    return None
