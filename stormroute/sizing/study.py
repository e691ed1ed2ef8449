"""Planning a scenario with one size of fleet after another, until the answer is clear."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.scenario import Scenario
from stormroute.sizing import ladder
from stormroute.sizing.advice import COST_SLACK, Advice
from stormroute.sizing.breakdowns import Breakdowns
from stormroute.sizing.mix import Mix, counts_of, covers, with_counts
from stormroute.sizing.question import Question
from stormroute.sizing.rows import Row, chosen, dips
from stormroute.sizing.trials import Night, Trial, Workers, reason

_SECOND_OPINIONS = (1, 2)
"""The further searches that a size gets when noise could change what is said of it."""
_REACH = 3
"""The sizes stop at so many times the scenario's own fleet or the unlimited plan's."""


@dataclass(frozen=True)
class Findings:
    question: Question
    mix: Mix
    advice: Advice
    too_few: Row | None = None
    """The largest size that cannot do the work, if the study chose the sizes."""

    @property
    def rows(self) -> Sequence[Row]:
        return self.advice.rows


def study(
    question: Question, workers: int = 1, progress: Callable[[int, int], None] | None = None
) -> Findings:
    """`progress` is told how many plans are made, and how many are known to be needed."""
    planners = Workers(workers, progress)
    with planners.pool:
        return _Study(question, planners).findings()


class _Study:
    def __init__(self, question: Question, workers: Workers) -> None:
        self._question, self._workers, self._mix = question, workers, question.mix
        self._own = self._mix.size_of(counts_of(question.scenario))
        self._nights: list[Night] = []
        self._reasons: dict[int, str | None] = {}
        """Each size that has been tried, and why its own search found no plan."""
        self._doubted: set[int] = set()
        time = question.breakdown
        self._breakdowns = None if time is None else Breakdowns(time, workers)

    def findings(self) -> Findings:
        question, free = self._question, None
        if not question.sizes or (self._own is None and len(self._mix.weights) > 1):
            free = self._unlimited()
        self._plan(question.sizes or self._first_sizes(free))
        while True:
            advice = self._advice()
            if not question.sizes and (more := self._further_sizes(advice, free)):
                self._plan(more)
            elif doubts := {*advice.close_calls, *dips(advice.rows)} - self._doubted:
                self._doubted |= doubts
                self._plan(doubts, _SECOND_OPINIONS)
            else:
                break
        unable = [row for row in advice.rows if not (row.night or question.sizes)]
        rows = advice.rows[max(len(unable) - 1, 0) :]
        advice = Advice(rows, advice.wanted, advice.noun)
        return Findings(question, self._mix, advice, unable[-1] if unable else None)

    def _unlimited(self) -> Night:
        """The plan with as many trucks as it likes. It gives a type with no count a share."""
        (night,) = self._workers.outcomes({0: self._trial(None)}).values()
        if isinstance(night, InputError):
            raise InputError(f"{self._question.source}: {night}")
        self._nights.append(night)
        if len(self._mix.weights) > 1:
            own = counts_of(self._question.scenario)
            self._mix = Mix({name: count or night.used[name] for name, count in own.items()})
        return night

    def _first_sizes(self, free: Night | None) -> set[int]:
        assert free is not None
        low = ladder.fewest_possible(self._question.scenario, self._mix, self._most(free))
        sizes = ladder.rungs(low, max(low, self._needs(free)) + 1, self._own)
        return {max(low - 1, self._mix.smallest), *sizes}

    def _further_sizes(self, advice: Advice, free: Night | None) -> set[int]:
        """Those in the gaps that matter, and larger ones for as long as they might help."""
        assert free is not None
        best, last = advice.recommended, advice.rows[-1]
        sizes = ladder.gaps(advice.rows, best)
        improving = last.night is None or last.night.cost > free.cost * (1 + COST_SLACK)
        unready = last.worst is not None and any(last.worst.shortfall)
        no_spare = last.worst is not None and last.size <= self._needs(free) + 1
        if (best is last or improving or unready or no_spare) and last.size < self._most(free):
            step = 1 if best is last and not improving else max(1, last.size // 4)
            sizes.add(min(last.size + step, self._most(free)))
        return sizes

    def _needs(self, night: Night) -> int:
        return self._mix.size_of(night.used) or 0

    def _most(self, free: Night) -> int:
        usual = max(self._needs(free), self._own or 0, len(self._mix.weights))
        return min(_REACH * usual + 1, limits.VEHICLES.most)

    def _scenario(self, size: int | None) -> Scenario:
        return with_counts(self._question.scenario, self._mix.counts(size))

    def _trial(self, size: int | None, opinion: int = 0) -> Trial:
        """The first opinion has the user's seed, and so is the plan of `solve --vehicles`."""
        policy = self._question.policy
        return Trial(self._scenario(size), replace(policy, seed=policy.seed ^ opinion << 20))

    def _every_trial(self, size: int) -> list[Trial]:
        opinions = (0, *_SECOND_OPINIONS) if size in self._doubted else (0,)
        return [self._trial(size, opinion) for opinion in opinions]

    def _plan(self, sizes: Iterable[int], opinions: Sequence[int] = (0,)) -> None:
        trials: dict[tuple[int, int], Trial] = {}
        for size in sorted(sizes):
            if size not in self._reasons:
                self._reasons[size] = ladder.plain_obstacle(self._scenario(size))
                if self._reasons[size]:
                    continue
            trials |= {(size, opinion): self._trial(size, opinion) for opinion in opinions}
        for (size, _), outcome in self._workers.outcomes(trials).items():
            if isinstance(outcome, InputError):
                self._reasons[size] = reason(outcome)
            else:
                self._nights.append(outcome)

    def _advice(self) -> Advice:
        rows, night = [], None
        for size, why in sorted(self._reasons.items()):
            counts = self._mix.counts(size)
            night = chosen([each for each in self._nights if covers(counts, each.used)], night)
            rows.append(Row(size, counts, night, None if night else why))
        if self._breakdowns:
            rows = self._breakdowns.added_to(rows, self._every_trial)
        noun = f"{next(iter(self._mix.weights))} truck" if self._mix.kept else "truck"
        return Advice(rows, self._question.on_time, noun)
