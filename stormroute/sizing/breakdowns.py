"""The worst night of each size of fleet, when any one of its trucks breaks down."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from agents.incidents import Breakdown
from stormroute.errors import InputError, RunError
from stormroute.sizing.mix import covers
from stormroute.sizing.rows import Row
from stormroute.sizing.trials import Night, Trial, Workers


class Breakdowns:
    """Mends each size's plan at `time`, once for each truck in it, and remembers what it found.

    As with the plans themselves, a fleet may borrow any mending that it has the trucks for.
    """

    def __init__(self, time: float, workers: Workers) -> None:
        self._time, self._workers = time, workers
        self._plans: list[Night] = []
        self._tried: set[tuple[int, str, int, int]] = set()
        self._mended: defaultdict[tuple[int, str], list[Night]] = defaultdict(list)
        """By the plan's place in `_plans`, and the truck that breaks down."""

    def added_to(self, rows: Sequence[Row], trials: Callable[[int], Iterable[Trial]]) -> list[Row]:
        """The rows with their `worst` nights. `trials` gives a size's, one for each seed.

        A fleet shows a smaller one's worst night if that is better, since it could do the same.
        """
        self._mend(rows, trials)
        done, worst = [], None
        for row in rows:
            if row.night:
                own = max((self._best(row, key) for key in self._keys(row.night)), key=_harm)
                worst = min(own, worst or own, key=_harm)
            done.append(row._replace(worst=worst))
        return done

    def _mend(self, rows: Sequence[Row], trials: Callable[[int], Iterable[Trial]]) -> None:
        due = {}
        for size, night in ((row.size, row.night) for row in rows if row.night):
            for trial in trials(size):
                for plan, truck in self._keys(night):
                    if (key := (plan, truck, size, trial.policy.seed)) not in self._tried:
                        breakdown = Breakdown(self._time, truck)
                        due[key] = trial._replace(routes=night.routes, breakdown=breakdown)
        self._tried.update(due)
        for (plan, truck, _, _), outcome in self._workers.outcomes(due).items():
            if isinstance(outcome, InputError):
                raise RunError(f"No plan was found after {truck} broke down: {outcome}")
            self._mended[plan, truck].append(outcome._replace(broken=truck))

    def _keys(self, night: Night) -> list[tuple[int, str]]:
        if night not in self._plans:
            self._plans.append(night)
        return [(self._plans.index(night), route.vehicle) for route in night.routes]

    def _best(self, row: Row, key: tuple[int, str]) -> Night:
        return min((each for each in self._mended[key] if covers(row.counts, each.used)), key=_harm)


def _harm(night: Night) -> tuple[tuple[int, int], float, float]:
    return night.shortfall, -night.on_time, night.cost
