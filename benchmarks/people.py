"""Routes for people, through the command: switches, territories, cards, and a whole city."""

import json
import subprocess
import sys
from argparse import Namespace
from collections import defaultdict
from pathlib import Path
from typing import Any

from benchmarks import console, outside, storms, trials

_SWITCH_COST = 20
_EXAMPLES = outside.ROOT / "examples"
_MAPS = {
    "cambridge": (storms.TOWNS["cambridge"],),
    "one-way": (storms.TOWNS["cambridge"], "--direction", "Direction"),
    "outremont": (storms.TOWNS["outremont"],),
    "helsinki": (storms.TOWNS["helsinki"],),
}


def switches(asked: Namespace) -> None:
    """Cambridge's stretches and other costs, with a cost for each switch of the spreader."""
    path = _changed(storms.town("cambridge"), fleet={"switch_cost": _SWITCH_COST})
    table = console.Table("seed", "stretches", "other costs", "trucks")
    for seed in range(asked.seed, asked.seed + asked.seeds):
        result = _solve(path, asked.effort, seed)[1]
        paid = result["costs"]["switches"]
        cells = (round(paid / _SWITCH_COST), f"{result['cost'] - paid:,.0f}", result["vehicles"])
        table.row(str(seed), *cells)


def territories(asked: Namespace) -> None:
    """The example service, with and without its dislikes, beside a plain import."""
    table = console.Table("map", "plan", "trucks", "shared", "lines", "km", "money")
    for name in asked.files or _MAPS:
        file, *flags = _MAPS[name]
        (street_map,) = outside.files([f"maps/{file}"])
        plain, service = (storms.scratch(f"{name}-{kind}.json") for kind in ("plain", "service"))
        storms.import_map(street_map, plain, *flags)
        storms.import_map(street_map, service, *flags, "--service", _EXAMPLES / "service.toml")
        easy = _changed(service, fleet={"switch_cost": 0, "territory_cost": 0}, turn_costs=[])
        for plan, path in (("plain", plain), ("no dislikes", easy), ("service", service)):
            folder, result = _solve(path, asked.effort, asked.seed)
            lines = _stormroute("export", folder, "--format", "turns", "--out", folder / "t.csv")
            rows = len(Path(lines.strip()).read_text("utf-8").splitlines()) - 1
            summary = result["summary"]
            money = f"{summary['money']['total']:,.0f}" if summary.get("money") else ""
            cells = (f"{_shared(result):.1%}", f"{rows:,}", f"{summary['driven_km']:,.0f}", money)
            table.row(name, plan, result["vehicles"], *cells)


def sudbury(asked: Namespace) -> None:
    """The whole city from its five depots, beside Harrisburg."""
    roads, depots = outside.files(["cities/sudbury/roads.geojson.gz", "cities/sudbury/depots.*"])
    flags = ("--service", _EXAMPLES / "sudbury.toml", "--depots", depots)
    storms.import_map(roads, city := storms.scratch("sudbury.json"), *flags)
    trials.solve(city, "search", effort=1e-3)  # Mixed fleets have kernels of their own.
    table, times = console.Table("town", "trucks", "processor s", "peak MB", "ratio"), []
    for path in (storms.town("harrisburg"), city):
        plan = trials.command(
            "solve", path, "search", "--effort", asked.effort, "--seed", asked.seed
        )
        times.append(plan.cpu)
        cells = (f"{plan.cpu:.1f}", f"{plan.megabytes:.0f}", f"{plan.cpu / times[0]:.1f}")
        table.row(outside.name_of(path), plan.vehicles, *cells)


def _shared(result: dict[str, Any]) -> float:
    """Of the junctions with a served street, the share at which several trucks serve one."""
    trucks = defaultdict(set)
    for route in result["routes"]:
        for leg in route["legs"]:
            for node in (leg["from"], leg["to"]) if leg.get("served") else ():
                trucks[node].add(route["vehicle"])
    return sum(len(each) > 1 for each in trucks.values()) / len(trucks)


def _changed(path: Path, **changes: Any) -> Path:
    changed = storms.scratch(f"{path.stem}-changed.json")
    changed.write_text(json.dumps({"base": str(path.resolve()), "format": 2, **changes}))
    return changed


def _solve(path: Path, effort: float, seed: int) -> tuple[Path, dict[str, Any]]:
    folder = storms.scratch(f"{path.stem}-{seed}")
    flags = ("--effort", effort, "--seed", seed, "--out", folder, "--json")
    result = json.loads(_stormroute("solve", path, *flags))
    trials.checked_cost(path, result, forecast=True)
    return folder, result


def _stormroute(*words: object) -> str:
    command = [sys.executable, "-m", "stormroute", *map(str, words)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def main(arguments: list[str] | None = None) -> None:
    tables = {table.__name__: table for table in (switches, territories, sudbury)}
    flags = console.parser(f"{__doc__} For territories, --files takes {', '.join(_MAPS)}.")
    about = " ".join(f"{name}: {table.__doc__}" for name, table in tables.items())
    flags.add_argument("table", choices=tables, help=about)
    flags.add_argument("--effort", type=float, default=1.0, help="scales the search's work")
    flags.add_argument("--seeds", type=int, default=5, help="switches: how many")
    asked = flags.parse_args(arguments)
    if unknown := set(asked.files or ()) - set(_MAPS):
        flags.error(f"--files takes {', '.join(_MAPS)}, not {', '.join(sorted(unknown))}")
    tables[asked.table](asked)


if __name__ == "__main__":
    main()
