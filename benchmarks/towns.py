"""Real towns, through the command: its costs, times and memory, and how far it can be trusted."""

import json
import math
from argparse import Namespace
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import stormroute
from benchmarks import console, outside, storms, town_plan, town_service, trials
from benchmarks.outside import name_of
from benchmarks.peers import harness
from benchmarks.trials import Trial

_LOW_EFFORT = 0.1  # Of `solve`'s second row, as a share of --effort.
_TIGHT_EFFORT = 0.05  # Of `tight`, likewise.
_CAPS_EITHER_SIDE = 2  # Of the number of trucks that the planner chose.
_REFILL_SECONDS = 900  # As `stormroute import` has it.
_PEER_TOWNS = ("helsinki", "cambridge")
_FIGURES = ("cost", "trucks", "whole s", "solver s", "peak MB")
_RATIOS = ("cost ratio", "time ratio", "MB ratio")


def solve(asked: Namespace) -> None:
    """The plan for the first forecast, at two efforts, beside the probe's."""
    probe = {row["name"]: float(row["probe"]) for row in outside.rows_of("towns")}
    table = _table(asked, "town", "effort", "probe", "to probe")
    for path, effort in product(_towns(asked), (asked.effort, asked.effort * _LOW_EFFORT)):
        ours, theirs = _both(asked, "solve", path, asked.method, "--effort", effort)
        known = probe.get(name_of(path))
        beside = (f"{known:,.0f}", f"{ours.cost / known:.3f}") if known else ("", "")
        _rows(table, [name_of(path), f"{effort:g}", *beside], ours, theirs)


def seeds(asked: Namespace) -> None:
    """How far the dearest plan is above the cheapest, over several seeds."""
    table = console.Table("town", "cheapest", "dearest", "spread", "trucks")
    for path in _towns(asked):
        plans = [_plan(asked, path, seed=asked.seed + n) for n in range(asked.seeds)]
        low, high = min(plan.cost for plan in plans), max(plan.cost for plan in plans)
        trucks = ", ".join(map(str, sorted({plan.vehicles for plan in plans})))
        table.row(name_of(path), f"{low:,.0f}", f"{high:,.0f}", f"{high / low - 1:.2%}", trucks)


def caps(asked: Namespace) -> None:
    """The cost under each --vehicles near the number that the planner chose."""
    table = console.Table("town", "cap", "cost", "trucks", "to no cap")
    for path in _towns(asked):
        free = _plan(asked, path)
        table.row(name_of(path), "none", f"{free.cost:,.0f}", free.vehicles, "")
        town = stormroute.read(path)
        fewest = max(1 if town.fleet.refill else _loads(town), free.vehicles - _CAPS_EITHER_SIDE)
        for cap in range(fewest, free.vehicles + _CAPS_EITHER_SIDE + 1):
            try:
                plan = _plan(asked, path, "--vehicles", cap)
            except trials.CommandError:
                table.row(name_of(path), cap, "failed", "", "")
                continue
            change = f"{plan.cost / free.cost - 1:+.2%}"
            table.row(name_of(path), cap, f"{plan.cost:,.0f}", plan.vehicles, change)


def tight(asked: Namespace) -> None:
    """At a low effort: half the trucks that the salt needs, with refills, and one truck over."""
    table = console.Table("town", "refills", "cap", *_FIGURES)
    for path in _towns(asked):
        town = stormroute.read(path)
        loads, refill = _loads(town), {"nodes": [town.fleet.depot], "time": _REFILL_SECONDS}
        for refills, cap in ((refill, math.ceil(loads / 2)), (None, loads + 1)):
            changed = _changed(path, fleet={"vehicles": cap, "refill": refills})
            try:
                figures = _figures(_plan(asked, changed, share=_TIGHT_EFFORT))
            except trials.CommandError:
                figures = ["failed", *[""] * (len(_FIGURES) - 1)]
            table.row(name_of(path), "yes" if refills else "no", cap, *figures)


def run(asked: Namespace) -> None:
    """The whole storm, with the default window and compute."""
    table = _table(asked, "town", "planner", "waiting", more=("reassigned",))
    for path, planner, waiting in product(_towns(asked), asked.planners, asked.waiting):
        holds = "--waiting" if waiting == "yes" else "--no-waiting"
        both = _both(asked, "run", path, planner, holds, "--effort", asked.effort)
        _rows(table, [name_of(path), planner, waiting], *both)


def peer(asked: Namespace) -> None:
    """With the storm taken out, against PyVRP on the same distances, which obey the turn bans."""
    ours, theirs = f"{asked.method} {asked.seconds:g} s", f"PyVRP {asked.peer_seconds:g} s"
    table = console.Table("town", ours, "trucks", theirs, "trucks", "ratio")
    for path in _towns(asked, _PEER_TOWNS):
        calm = _changed(path, storm=None)
        plan = _plan(asked, calm, "--time-limit", asked.seconds)
        other = harness.solve(calm, "pyvrp", asked.peer_seconds, asked.seed)
        cells = (f"{plan.cost:,.0f}", plan.vehicles, f"{other.cost:,.0f}", other.vehicles)
        table.row(name_of(path), *cells, f"{plan.cost / other.cost:.3f}")


def large(asked: Namespace) -> None:
    """A generated town of --streets required streets."""
    with TemporaryDirectory() as folder:
        path = asked.keep or Path(folder, "generated.json")
        edges, nodes = town_plan.write(Path(folder), asked.streets, asked.seed)
        storms.import_map(edges, path, "--nodes", nodes)
        required = sum(bool(street.service) for street in stormroute.read(path).streets)
        if asked.no_solve:
            print(f"The town has {required:,} required streets.")
            return
        table = _table(asked, "town", "streets")
        both = _both(asked, "solve", path, asked.method, "--effort", asked.effort)
        _rows(table, [name_of(path), f"{required:,}"], *both)


def service(asked: Namespace) -> None:
    """The whole storm as a road service with incidents, beside the plain town's."""
    table = console.Table("town", "passes", *_FIGURES, "reassigned", "s a pass", "MB a pass")
    for path in _towns(asked, ("cambridge",)):
        changed = storms.scratch(f"{name_of(path)}.service.json")
        passes = town_service.write(path, changed)
        streets = sum(bool(street.service) for street in stormroute.read(path).streets)
        flags = ("--effort", asked.effort, "--seed", asked.seed)
        plain, full = (
            trials.command("run", each, asked.method, *flags) for each in (path, changed)
        )
        keys = ("whole_seconds", "megabytes")
        ratios = (getattr(full, key) / getattr(plain, key) * streets / passes for key in keys)
        table.row(name_of(path), f"{streets:,}", *_figures(plain), "", "")
        table.row("  as a service", f"{passes:,}", *_figures(full), *(f"{r:.2f}x" for r in ratios))


_TABLES = {
    table.__name__: table for table in (solve, seeds, caps, tight, run, peer, large, service)
}


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(f"{__doc__} --files takes towns' names, or paths of scenarios.")
    about = " ".join(f"{name}: {table.__doc__}" for name, table in _TABLES.items())
    flags.add_argument("table", choices=_TABLES, help=about)
    console.add_method(flags)
    console.add_planners(flags)
    add = flags.add_argument
    add("--against", metavar="COMMAND", help="solve, run, large: another installation's stormroute")
    add("--seeds", type=int, default=8, help="seeds: how many")
    add("--seconds", type=float, default=2.0, help="peer: for stormroute")
    add("--peer-seconds", type=float, default=60.0, help="peer: for PyVRP")
    add("--streets", type=int, default=25_000, help="large: how many")
    add("--keep", type=Path, metavar="PATH", help="large: write the scenario here")
    add("--no-solve", action="store_true", help="large: only make the town")
    asked = flags.parse_args(arguments)
    _TABLES[asked.table](asked)


def _towns(asked: Namespace, usual: tuple[str, ...] = tuple(storms.TOWNS)) -> Iterator[Path]:
    for name in asked.files or usual:
        if name not in storms.TOWNS and not Path(name).is_file():
            raise SystemExit(f"{name} is neither a file nor one of: {', '.join(storms.TOWNS)}.")
        yield storms.town(name) if name in storms.TOWNS else Path(name)


def _changed(path: Path, **changes: Any) -> Path:
    """A scenario that has this one as its base."""
    changed = storms.scratch(f"{name_of(path)}.changed.json")
    changed.write_text(json.dumps({"base": str(path.resolve()), **changes}))
    return changed


def _loads(town: stormroute.Scenario) -> int:
    """The fewest trucks that can carry the salt without a refill."""
    salt = math.fsum(street.service.demand for street in town.streets if street.service)
    return max(1, math.ceil(salt / town.fleet.capacity))


def _plan(
    asked: Namespace, path: Path, *flags: object, seed: int | None = None, share: float = 1.0
) -> Trial:
    flags += ("--effort", asked.effort * share, "--seed", asked.seed if seed is None else seed)
    return trials.command("solve", path, asked.method, *flags)


def _both(asked: Namespace, verb: str, *words: Any) -> tuple[Trial, Trial | None]:
    """This installation's result, and that of --against."""
    words += ("--seed", asked.seed)
    ours = trials.command(verb, *words)
    return ours, trials.command(verb, *words, program=asked.against) if asked.against else None


def _table(asked: Namespace, *labels: str, more: tuple[str, ...] = ()) -> console.Table:
    return console.Table(*labels, *_FIGURES, *more, *(_RATIOS if asked.against else ()))


def _rows(table: console.Table, labels: list[str], ours: Trial, theirs: Trial | None) -> None:
    """Our row, with its ratios to the other installation's, which comes below it."""
    if theirs is None:
        table.row(*labels, *_figures(ours))
        return
    keys = ("cost", "whole_seconds", "megabytes")
    ratios = (f"{getattr(ours, key) / getattr(theirs, key):.3f}" for key in keys)
    table.row(*labels, *_figures(ours), *ratios)
    table.row("  the other", *[""] * (len(labels) - 1), *_figures(theirs), *[""] * len(keys))


def _figures(trial: Trial) -> list[str]:
    cells = [f"{trial.cost:,.0f}", str(trial.vehicles), f"{trial.whole_seconds:.1f}"]
    cells += [f"{trial.seconds:.1f}", f"{trial.megabytes:.0f}"]
    return cells if trial.reassigned is None else [*cells, f"{trial.reassigned:,}"]


if __name__ == "__main__":
    main()
