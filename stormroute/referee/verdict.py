"""What the referee answers, and how a rule says that it is broken."""

from dataclasses import dataclass

TOLERANCE = 1e-3
"""How far a time or a load may be out, so that a result can be written with rounded numbers."""


@dataclass(frozen=True)
class Verdict:
    """Whether a result keeps every rule. It is true if so, and then has the recomputed cost."""

    valid: bool
    cost: float | None = None
    """What the routes really cost. None if the result is not valid."""
    costs: dict[str, float] | None = None
    """The parts of that cost, named as in a result."""
    rule: str | None = None
    """The short name of the first rule that is broken, such as "capacity"."""
    message: str | None = None
    """Where that rule is broken, and with which values."""

    def __bool__(self) -> bool:
        return self.valid


class BrokenRuleError(Exception):
    """Ends a check at the first rule that is broken. Callers get it as a `Verdict`."""

    def __init__(self, rule: str, message: str) -> None:
        super().__init__(message)
        self.rule = rule
