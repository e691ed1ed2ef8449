"""What a service costs extra at a given time, in plain Python."""

from itertools import pairwise

from solver.gritting.situation import CERTAIN, Spread, Window
from solver.gritting.town import Promise
from solver.model import Service, Timing


def timing_cost(
    service: Service,
    storm: Window | None,
    timing: Timing | Promise,
    start: float,
    spread: Spread = CERTAIN,
) -> float:
    """What it is expected to cost extra to begin a service at `start`, in its first round."""
    if service.curve is not None:
        pieces = list(pairwise(service.curve))
        (since, low), (until, high) = next((p for p in pieces if start <= p[1][0]), pieces[-1])
        return low + (high - low) * (start - since) / (until - since)
    window = service.window or storm
    if window is None:
        return 0.0
    opens, closes = window
    early = timing.early if service.early is None else service.early
    late = timing.late if service.late is None else service.late
    return sum(
        chance * (early * max(0.0, opens + shift - start) + late * max(0.0, start - closes - shift))
        for shift, chance in (CERTAIN if service.window else spread)
    )
