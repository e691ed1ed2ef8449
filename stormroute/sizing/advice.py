"""Which size of fleet to recommend, and the sentence that says why."""

from collections.abc import Sequence
from dataclasses import dataclass

from stormroute.outputs.replay.answers import percent
from stormroute.sizing.rows import COST_NOISE, SHARE_NOISE, Row
from stormroute.sizing.trials import Night

COST_SLACK = 0.02
"""More trucks help only if they save more than this share of the cost..."""
SHARE_SLACK = 0.02
"""...or add more than this to the share on time."""


@dataclass(frozen=True)
class Advice:
    """The fewest trucks that keep the share `wanted` on time or, with none, that more do not beat.

    Where the `rows` have breakdowns, the worst must leave no work undone and be as punctual too.
    """

    rows: Sequence[Row]
    wanted: float | None = None
    noun: str = "truck"

    @property
    def recommended(self) -> Row | None:
        return next((row for row in self.rows if self._fault(row) is None), None)

    @property
    def close_calls(self) -> list[int]:
        """The sizes that a little luck either way would recommend, if there is more than one."""
        ends = [
            next((row.size for row in self.rows if self._fault(row, luck) is None), None)
            for luck in (0.5, -0.5)
        ]
        sizes = {size for size in ends if size is not None}
        if best := self.recommended:
            sizes.add(best.size)
        return sorted(sizes) if len(sizes) > 1 else []

    def trucks(self, count: int) -> str:
        return f"{count:,} {self.noun}{'s' * (count != 1)}"

    def sentence(self) -> str:
        best, last = self.recommended, self.rows[-1]
        if best is None or best.night is None:
            return f"No size that was tried is enough: with {self.trucks(last.size)}, " + (
                f"{self._fault(last)}."
            )
        gives = f"{percent(best.night.on_time)} of the work is on time"
        if best.worst:
            gives += f" ({percent(best.worst.on_time)} if the worst one to lose breaks down)"
        clauses = [gives]
        if smaller := [row for row in self.rows if row.size < best.size]:
            clauses.append(f"with {smaller[-1].size:,}, {self._fault(smaller[-1])}")
        if last.size > best.size and last.night:
            clauses.append(_gain(best, last))
        return f"{self.trucks(best.size)}, since {'; '.join(clauses)}."

    def _fault(self, row: Row, luck: float = 0.0) -> str | None:
        """Why a size is not enough, if it is not. `luck` widens each margin by so much noise."""
        if (night := row.night) is None:
            return "the work cannot be done"
        nights = [each.night for each in self.rows if each.night]
        if self._lags(night, nights, luck):
            return f"only {percent(night.on_time)} is on time"
        lowest = min(each.cost for each in nights)
        if self.wanted is None and night.cost > lowest * (1 + COST_SLACK + luck * COST_NOISE):
            above = f"{night.cost / lowest - 1:.0%} " if lowest else ""
            return f"the cost is {above}above the lowest"
        if (worst := row.worst) is None:
            return None
        if missed := worst.answers.missed:
            return f"a breakdown leaves {missed:,} pass{'es' * (missed > 1)} undone"
        if worst.overdue:
            return "a breakdown keeps a truck out past its hours"
        whole = [each.worst for each in self.rows if each.worst and not any(each.worst.shortfall)]
        if self._lags(worst, whole, luck):
            return f"a breakdown leaves only {percent(worst.on_time)} on time"
        return None

    def _lags(self, night: Night, others: Sequence[Night], luck: float) -> bool:
        least = self.wanted
        if least is None:
            least = max(each.on_time for each in others) - SHARE_SLACK
        return night.on_time < min(least - luck * SHARE_NOISE, 1) - 1e-9


def _gain(best: Row, last: Row) -> str:
    """What the largest fleet would add."""
    gains = []
    if best.night and last.night:
        if last.night.cost < best.night.cost * 0.9995:
            gains.append(f"save {1 - last.night.cost / best.night.cost:.1%} of the cost")
        if last.night.on_time > best.night.on_time:
            gains.append(f"put {percent(last.night.on_time)} on time")
    if best.worst and last.worst and last.worst.on_time > best.worst.on_time:
        gains.append(f"keep {percent(last.worst.on_time)} on time after a breakdown")
    return f"more would {' and '.join(gains) or 'add nothing'}"
