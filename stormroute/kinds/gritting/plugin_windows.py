"""A pass whose window is uncertain, in a plug-in's terms."""

from solver.gritting.situation import Situation, Window
from solver.gritting.town import Town
from solver.jit.kernels import Array
from solver.model import ROUNDING, Street

Windows = tuple[tuple[Window, float], ...]
"""Each with its chance."""


def possible_windows(street: Street, own_round: int, town: Town, situation: Situation) -> Windows:
    """Those that the members give a pass. There are none if its timing is certain."""
    service, usual = street.service, situation.streets[street.id]
    if service is None or service.window or service.curve or usual is None:
        return ()
    opens, closes = (edge + own_round * town.promise(service).every for edge in usual)
    spread = situation.spreads.get(street.id, ())
    return tuple(((opens + shift, closes + shift), chance) for shift, chance in spread)


def best_window(curve: Array) -> Window:
    """Where a curve of expected cost is lowest. Its outer points only carry its last slopes."""
    kinks, steepest = curve[1:-1], float(abs(curve["slope"]).max())
    level = ROUNDING * steepest
    first = int((kinks["slope"] >= -level).argmax())
    rising = kinks["slope"] > level
    last = int(rising.argmax()) if rising.any() else len(kinks) - 1
    return float(kinks["time"][first]), float(kinks["time"][last])
