"""The summary of a sweep over nights of real weather: which setup costs least, and how surely.

Many nights cost 0, so setups are compared by differences and sums, never by one night's ratio.
"""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from stormroute.sweep.summary import Done, Estimate, estimate, groups_of, setup_of
from stormroute.sweep.worker import Outcome

_Nights = dict[str, list[Outcome]]
"""For each night, an outcome for each seed."""


class Policy(NamedTuple):
    """One setup, over some nights."""

    setup: str
    nights: int
    """Those on which none of its runs failed."""
    failed: int
    """The other nights."""
    unserved: float
    """Streets, over all its nights."""
    cost: Estimate | None
    """None if it left more undone than another setup, which would make it look cheap."""
    excess: Estimate | None
    """Over the best setup's cost, night by night."""
    ratio: float | None
    """Of its total cost to the best setup's. None if that is 0."""
    means: dict[str, float]
    """Of each other figure, a night."""


class Comparison(NamedTuple):
    policies: list[Policy]
    best: str | None
    """The cheapest setup of those with a cost: the first, in a tie."""
    nights: int
    """How many the costs are over."""


def is_over_nights(done: Done) -> bool:
    """Whether every run that finished was played out under real weather."""
    finished = [outcome for _, outcome in done if not outcome.error]
    return bool(finished) and all("went_out" in outcome.figures for outcome in finished)


def compare(done: Done) -> dict[str, Comparison]:
    """Over all the nights, and then over each group if there are several."""
    return {name: _compare(part) for name, part in groups_of(done).items()}


def _compare(done: Done) -> Comparison:
    tried: dict[str, _Nights] = defaultdict(lambda: defaultdict(list))
    for row, outcome in done:
        tried[setup_of(row)][row.source.name].append(outcome)
    finished = {
        setup: {name: runs for name, runs in own.items() if not any(run.error for run in runs)}
        for setup, own in tried.items()
    }
    undone = {
        setup: (len(tried[setup]) - len(own), sum(_mean(runs, "unserved") for runs in own.values()))
        for setup, own in finished.items()
    }
    least = min(undone.values())
    rivals = {setup: own for setup, own in finished.items() if undone[setup] == least}
    shared = sorted(set.intersection(*map(set, rivals.values())))
    costs = {setup: [_mean(own[name], "cost") for name in shared] for setup, own in rivals.items()}
    best = min(costs, key=lambda setup: sum(costs[setup])) if shared else None
    lowest = [] if best is None else costs[best]

    def policy(setup: str) -> Policy:
        own, nights = costs.get(setup, []), finished[setup]
        return Policy(
            setup,
            len(nights),
            *undone[setup],
            estimate(own),
            estimate([cost - other for cost, other in zip(own, lowest, strict=False)]),
            sum(own) / sum(lowest) if own and sum(lowest) else None,
            _means(list(nights.values())),
        )

    return Comparison(list(map(policy, tried)), best, len(shared))


def _mean(runs: Sequence[Outcome], figure: str) -> float:
    return fmean(run.figures.get(figure) or 0 for run in runs)


def _means(nights: Sequence[Sequence[Outcome]]) -> dict[str, float]:
    names = dict.fromkeys(name for runs in nights for run in runs for name in run.figures)
    means = {name: fmean(_mean(runs, name) for runs in nights) for name in names}
    # A weight that only some nights have is not one of them all.
    if any("wasted_tonnes" not in run.figures for runs in nights for run in runs):
        means.pop("wasted_tonnes", None)
    return {name: mean for name, mean in means.items() if name not in ("cost", "unserved")}


def verdict(comparison: Comparison) -> str:
    """Which setup is best, which others cannot be told from it, and which are ruled out."""
    policies, best, nights = comparison
    if best is None:
        return "No night was finished by every setup, so they cannot be compared."
    if len(policies) == 1:
        return "There is one setup. Vary chance or members to compare several."
    others = {each.setup: each.excess for each in policies if each.excess and each.setup != best}
    close = [setup for setup, excess in others.items() if excess.span[0] <= 0]
    said = [f"Over {nights:,} night{'s' * (nights > 1)}, {_listed([best])} costs least."]
    if not others:
        said = [f"{_listed([best])} is best."]
    elif not any(excess.mean or excess.margin for excess in others.values()):
        said = [f"{_listed([best, *others])} cost the same on every night."]
    elif nights == 1:
        said.append("One night cannot tell the setups apart: add more.")
    elif close:
        said.append(f"At 95% confidence, {_listed(close)} cannot be told from it.")
    else:
        said.append("At 95% confidence, each of the others costs more.")
    if ruled_out := [each.setup for each in policies if each.cost is None]:
        said.append(f"Ruled out for more failed nights or unserved streets: {_listed(ruled_out)}.")
    return " ".join(said)


def _listed(setups: Sequence[str]) -> str:
    *first, last = (f"({setup})" if "," in setup else setup for setup in setups)
    return f"{', '.join(first)} and {last}" if first else last
