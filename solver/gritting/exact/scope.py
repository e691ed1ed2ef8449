"""What `exact` needs. This module is quick to import."""

from importlib.util import find_spec

from solver.model import Fleet


def refusal(fleet: Fleet) -> str | None:
    """Why `exact` cannot plan for this fleet, if it cannot."""
    if fleet.waiting:
        return "exact does not cover waiting (fleet.waiting). Use --no-waiting, or use search."
    if fleet.refill and fleet.refill.nodes:
        return "exact does not cover refills (fleet.refill). Remove them, or use search."
    if find_spec("highspy") is None:
        return 'exact needs HiGHS: pip install "stormroute[exact]".'
    return None
