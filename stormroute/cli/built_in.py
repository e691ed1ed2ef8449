"""The storm that `run` plays when it is given no file."""

from typing import Any

from stormroute import api
from stormroute.cli.terminal import print_table
from stormroute.kinds.checks import check_seed
from stormroute.result import Result
from stormroute.scenario import Scenario

_NODES = 49
_ALPHA = 0.4  # A changeable storm, so that re-planning has something to gain.


def storm(seed: int) -> Scenario:
    from stormroute.kinds.gritting.generate import grid  # It loads numpy.

    check_seed(seed)
    return grid(seed, _NODES, _ALPHA)


def compare(scenario: Scenario, result: Result, planner: str | None, **alike: Any) -> None:
    """Print the run's cost between its two baselines, which take the arguments in `alike`."""
    kept = api.run(scenario, strategy="never", planner=planner, **alike).cost
    hindsight = api.solve(scenario, method=planner, hindsight=True, **alike).cost
    print(f"\nThe built-in storm, over a grid of {_NODES} junctions:")
    costs = {"Keeping the first plan": kept, "This run": result.cost, "With hindsight": hindsight}
    print_table([(label, f"{cost:,.2f}") for label, cost in costs.items()])
    saved, gap = 1 - result.cost / kept, result.cost / hindsight - 1
    print(
        f"\nRe-planning {'saved' if saved >= 0 else 'lost'} {abs(saved):.1%} against keeping the "
        f"first plan, and ended {abs(gap):.1%} {'above' if gap >= 0 else 'below'} hindsight."
    )
