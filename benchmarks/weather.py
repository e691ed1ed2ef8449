"""Real weather: what planning for an ensemble's members saves, and what it takes."""

import math
from argparse import Namespace
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import count
from pathlib import Path
from statistics import fmean
from unittest.mock import patch

import stormroute
from benchmarks import console, storms, trials
from benchmarks.outside import name_of
from decision_center.gritting import correction
from decision_center.gritting.outlook import Outlook
from solver.gritting.situation import CERTAIN
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid, with_weather
from stormroute.sweep.summary import Estimate, estimate

_EARLY, _LATE = 1.0, 3.0
_PARTS = ("timing", "total")


def _without_hedging() -> AbstractContextManager[object]:
    spread = Outlook.spread
    return patch.object(Outlook, "spread", lambda *asked: spread(*asked) and CERTAIN)


_WAYS = {
    "the mean": ("mean", nullcontext),
    "all the members": ("all", nullcontext),
    "all, never corrected": ("all", lambda: patch.object(correction, "FEWEST_MEMBERS", math.inf)),
    "the corrected members' mean": ("all", _without_hedging),
}
"""The last two are no settings of a run. Each takes out a part, to show what that part saves."""


def hedging(asked: Namespace) -> None:
    """Over generated nights on grids: planning for all the members against their mean."""
    costs: dict[str, list[dict[str, float]]] = {name: [] for name in _WAYS}
    for seed in range(asked.seed, asked.seed + asked.nights):
        sizes = {"members": asked.members or 20, "issues": asked.issues or 6}
        night = grid(seed, asked.nodes, early=_EARLY, late=_LATE, **sizes)
        write_scenario(night, path := storms.scratch("night.json"))
        for name, (members, changed) in _WAYS.items():
            with changed():
                result = stormroute.run(
                    path, members=members, planner=asked.method, effort=asked.effort
                ).to_dict()
            total = trials.checked_cost(path, result)
            costs[name].append({"timing": result["costs"]["timing"], "total": total})
    table = console.Table("planned for".ljust(27), "timing", "saved, 95%", "total", "saved, 95%")
    for name, nights in costs.items():
        cells = []
        for part in _PARTS:
            mean, own = ([night[part] for night in each] for each in (costs["the mean"], nights))
            cells += [f"{fmean(own):,.0f}", _shown(share_saved(mean, own), ".1%")]
        table.row(name, *cells)
    quiet = sum(not any(n["total"] for n in each) for each in zip(*costs.values(), strict=True))
    print(f"\nNo truck went out on {quiet} of the {asked.nights} nights.")


def share_saved(before: Sequence[float], after: Sequence[float]) -> Estimate | None:
    """Of the sum over paired nights, so a night may cost 0. Its interval is the delta method's."""
    if not (mean := fmean(before)):
        return None
    ratio = fmean(after) / mean
    return estimate(
        [1 - ratio - (b - ratio * a) / mean for a, b in zip(before, after, strict=True)]
    )


def size(asked: Namespace) -> None:
    """A town's run under a large ensemble, against one member of it under the same frost."""
    members, issues = asked.members or 50, asked.issues or 12
    headings = ("members", "cost", "whole s", "solver s", "peak MB")
    table = console.Table("town", "seed", *headings, "time ratio", "MB ratio")
    for name in asked.files or ["cambridge"]:
        if name not in storms.TOWNS and not Path(name).is_file():
            raise SystemExit(f"{name} is neither a file nor one of: {', '.join(storms.TOWNS)}.")
        source = storms.town(name) if name in storms.TOWNS else Path(name)
        town = stormroute.read(source)
        # On a mild night there would be little to measure.
        seed = next(each for each in count(asked.seed) if _freezes_everywhere(town, each))
        one = None
        for number in (1, members):
            path = storms.scratch(f"{name_of(source)}-{number}.json")
            write_scenario(with_weather(town, seed, number, issues), path)
            trial = trials.command("run", path, asked.method, "--effort", asked.effort)
            one = one or trial
            keys = ("whole_seconds", "megabytes")
            ratios = (f"{getattr(trial, key) / getattr(one, key):.2f}" for key in keys)
            seconds = (f"{trial.whole_seconds:.1f}", f"{trial.seconds:.1f}")
            figures = (f"{trial.cost:,.0f}", *seconds, f"{trial.megabytes:.0f}")
            table.row(name_of(source), seed, number, *figures, *ratios)


def _freezes_everywhere(town: stormroute.Scenario, seed: int) -> bool:
    return None not in with_weather(town, seed, members=1, issues=1).weather.actual


def _shown(value: Estimate | None, form: str) -> str:
    if value is None:
        return "-"
    return format(value.mean, form) + ("" if value.margin is None else f" ± {value.margin:{form}}")


_TABLES = {table.__name__: table for table in (hedging, size)}


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(f"{__doc__} --seed is the first night's, and --files are size's towns.")
    about = " ".join(f"{name}: {table.__doc__}" for name, table in _TABLES.items())
    flags.add_argument("table", choices=_TABLES, help=about)
    console.add_method(flags)
    add = flags.add_argument
    add("--effort", type=float, default=1.0, help="scales the search's work")
    add("--nights", type=int, default=60, help="hedging: how many")
    add("--nodes", type=int, default=49, help="hedging: of each grid")
    add("--members", type=int, help="if not 20 for hedging, and 50 for size")
    add("--issues", type=int, help="if not 6 for hedging, and 12 for size")
    asked = flags.parse_args(arguments)
    _TABLES[asked.table](asked)


if __name__ == "__main__":
    main()
