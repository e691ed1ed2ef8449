"""Which size of fleet to recommend, and the sentence that says why."""

from collections.abc import Sequence
from dataclasses import dataclass

from stormroute.formats.error_text import shown
from stormroute.outputs.replay.answers import percent
from stormroute.sizing.rows import COST_NOISE, SHARE_NOISE, Row
from stormroute.sizing.trials import Night

COST_SLACK = 0.02
"""More trucks help if they save more than this share of the money or, without prices, the cost."""
SHARE_SLACK = 0.02
"""They also help if they add more than this to the share of all passes that are on time."""
PRIORITY_SLACK = 0.05
"""The same for one priority, whose share is noisier."""
_ROUNDING = 1e-9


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
        """Why a size is not the one, if it is not. `luck` widens each margin by so much noise."""
        if (why := self._failing(row, luck)) or row.night is None or self.wanted is not None:
            return why
        able = (each.night for each in self.rows if each.night and not self._failing(each, luck))
        price, lowest = _price(row.night), min(map(_price, able))
        if price <= lowest * (1 + COST_SLACK + luck * COST_NOISE):
            return None
        above = f"{price / lowest - 1:.0%} " if lowest else ""
        return f"the {_word(row.night)} is {above}above the lowest"

    def _failing(self, row: Row, luck: float) -> str | None:
        """Why a size does not do the work well enough, whatever it costs."""
        if row.night is None:
            return "the work cannot be done"
        nights = [each.night for each in self.rows if each.night]
        if (lapse := self._lapse(row.night, nights, luck)) or (worst := row.worst) is None:
            return lapse
        if missed := worst.answers.missed:
            return f"a breakdown leaves {missed:,} pass{'es' * (missed > 1)} undone"
        if worst.overdue:
            return "a breakdown keeps a truck out past its hours"
        whole = [each.worst for each in self.rows if each.worst and not any(each.worst.shortfall)]
        lapse = self._lapse(worst, whole, luck)
        return lapse and f"after a breakdown {lapse}"

    def _lapse(self, night: Night, others: Sequence[Night], luck: float) -> str | None:
        """How a night is not punctual enough, if it is not."""
        margin, least = luck * SHARE_NOISE + _ROUNDING, self.wanted
        if least is None:
            least = max(each.on_time for each in others) - SHARE_SLACK
        if night.on_time < min(least - margin, 1):
            return f"only {percent(night.on_time)} is on time"
        # A few main roads that are all late would hardly show in the share of the whole.
        for place, own in enumerate(night.answers.priorities if self.wanted is None else ()):
            best = max(others, key=lambda each: each.on_time).answers.priorities[place].on_time
            slack = max(PRIORITY_SLACK, 1 / max(own.passes, 1))
            if own.id is not None and own.on_time < best - slack - margin:
                return f"only {percent(own.on_time)} of {shown(own.id)} is on time"
        return None


def _price(night: Night) -> float:
    """Its money or, if the scenario has no prices, its cost."""
    money = night.answers.money
    return money.total if money and money.total else night.cost


def _word(night: Night) -> str:
    return "cost" if _price(night) == night.cost else "money"


def _gain(best: Row, last: Row) -> str:
    """What the largest fleet would add."""
    gains = []
    if best.night and last.night:
        if (lower := _price(last.night)) < (price := _price(best.night)) * 0.9995:
            gains.append(f"save {1 - lower / price:.1%} of the {_word(best.night)}")
        if last.night.on_time > best.night.on_time:
            gains.append(f"put {percent(last.night.on_time)} on time")
    if best.worst and last.worst and last.worst.on_time > best.worst.on_time:
        gains.append(f"keep {percent(last.worst.on_time)} on time after a breakdown")
    return f"more would {' and '.join(gains) or 'be no cheaper and no more punctual'}"
