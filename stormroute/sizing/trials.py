"""One plan for one fleet, as a worker makes it, and the workers that make many."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import NamedTuple, TypeVar

from agents.addresses import type_of
from agents.incidents import Breakdown
from decision_center.gritting.ledger import Route
from decision_center.policy import Policy
from stormroute import api
from stormroute.errors import InputError, InputWarning, RunError
from stormroute.kinds.gritting import briefings
from stormroute.kinds.gritting.breakdown import after_breakdown
from stormroute.kinds.gritting.result import GrittingResult, summary_of
from stormroute.kinds.plugin_calls import raised
from stormroute.outputs.replay.answers import Answers
from stormroute.runtime.processes.pool import Pool
from stormroute.scenario import Scenario

Key = TypeVar("Key", bound=Hashable)


class Night(NamedTuple):
    """A plan, and its figures under the first forecast."""

    cost: float
    answers: Answers
    routes: tuple[Route, ...]
    overdue: int = 0
    """How many trucks come home after their deadline or their shift."""
    broken: str | None = None
    """The truck that breaks down."""

    @property
    def on_time(self) -> float:
        return self.answers.on_time

    @property
    def used(self) -> Counter[str]:
        """How many trucks of each type go out."""
        return Counter(type_of(route.vehicle) for route in self.routes)

    @property
    def shortfall(self) -> tuple[int, int]:
        """The passes that are missed and the trucks that are overdue, which the cost leaves out."""
        return self.answers.missed, self.overdue


class Trial(NamedTuple):
    """A scenario to plan or, with a `breakdown`, one whose `routes` are to be mended."""

    scenario: Scenario
    policy: Policy
    breakdown: Breakdown | None = None
    routes: tuple[Route, ...] = ()


def perform(trial: Trial) -> Night | InputError | RunError:
    """An `InputError` says why the fleet cannot do the work."""
    scenario, policy, breakdown, routes = trial
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            result = (
                after_breakdown(scenario, routes, breakdown, policy)
                if breakdown
                else api.solve(scenario, seed=policy.seed, effort=policy.effort)
            )
        assert isinstance(result, GrittingResult)
        answers = result.summary or summary_of(scenario, result.routes, reported=False)
    except InputError as error:
        return InputError(str(error).removeprefix(f"{scenario.name or 'scenario'}: "))
    except RunError as error:
        return error
    except Exception as error:
        return RunError(f"The planning {raised(error)}")
    return Night(result.cost, answers, result.routes, len(result.late_vehicles))


def reason(fault: object) -> str:
    """Why a fleet cannot do the work, without the advice to change the scenario."""
    return re.sub(r"\. Raise .*", ".", str(fault)).removeprefix("the fleet is too small: ")


class Workers:
    """Performs trials: in this process if `count` is 1, and otherwise in a pool."""

    def __init__(self, count: int, progress: Callable[[int, int], None] | None = None) -> None:
        died = RunError("A worker died each time that it made one plan. Try fewer --workers.")
        self.pool: Pool[Trial, Night | InputError | RunError] = Pool(perform, count, died)
        self._alone, self._progress = count == 1, progress or (lambda _done, _total: None)
        self._done = 0
        self._compiled: set[bool] = set()

    def outcomes(self, trials: Mapping[Key, Trial]) -> dict[Key, Night | InputError]:
        """In the order of `trials`, whichever is done first."""
        if not trials:
            return {}
        total, found = self._done + len(trials), {}
        self._progress(self._done, total)
        coming: Iterator[tuple[Key, Night | InputError | RunError]]
        if self._alone:
            coming = ((key, perform(trial)) for key, trial in trials.items())
        else:
            for trial in trials.values():
                self._compile(trial)
            coming = self.pool.outcomes(trials)
        for key, outcome in coming:
            if isinstance(outcome, RunError):
                raise outcome
            found[key], self._done = outcome, self._done + 1
            self._progress(self._done, total)
        return {key: found[key] for key in trials}

    def _compile(self, trial: Trial) -> None:
        """Fill the cache here, or each worker would. Mixed fleets have kernels of their own."""
        if (mixed := len(trial.scenario.fleet.types) > 1) not in self._compiled:
            self._compiled.add(mixed)
            briefings.center_briefing(trial.scenario, trial.policy).open({}).warm_up()
