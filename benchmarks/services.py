"""Road services: `search` beside PyVRP on fleets of several types, and beside a city's routes."""

import json
import math
from argparse import Namespace
from pathlib import Path

import networkx
from msgspec.structs import replace

import stormroute
from benchmarks import console, storms, trials
from benchmarks.outside import files, name_of
from benchmarks.peers import harness
from solver.model import Fleet, VehicleType
from stormroute.formats.writing import write_scenario

PEER_FILES = ("kerteminde", "egl-e4-A", "egl-s2-B", "egl-s4-C", "egl-g1-A", "egl-g2-E")
CITY_FILES = ("sudbury-black-lake", "sudbury-suez")
DEPOTS = 3
LARGER, DEARER, THIRSTIER = 1.75, 1.25, 1.25
"""A heavy truck's capacity, fixed cost and cost factor, where a light one's are 1."""


def with_depots(town: stormroute.Scenario) -> stormroute.Scenario:
    """A CARP file with three depots, and light and heavy trucks at each.

    A light truck has the file's capacity, and its fixed cost is what serving a load costs on
    average. Each depot has light trucks for half the salt, and heavy ones for about a quarter.
    """
    served = [(street.service.demand, street) for street in town.streets if street.service]
    capacity = town.fleet.capacity
    loads = math.ceil(sum(demand for demand, _ in served) / capacity)
    fixed_cost = round(sum(street.service_cost for _, street in served) / loads)
    light = VehicleType("light", math.ceil(loads / 2), capacity=capacity, fixed_cost=fixed_cost)
    heavy = VehicleType(
        "heavy",
        math.ceil(loads / LARGER / 4),
        capacity=round(LARGER * capacity),
        fixed_cost=round(DEARER * fixed_cost),
        cost_factor=THIRSTIER,
    )
    types = tuple(
        replace(own, id=f"{own.id}{number}", depot=depot)
        for number, depot in enumerate(_depots(town), 1)
        for own in (light, heavy)
    )
    return replace(town, fleet=Fleet(types=types))


def _depots(town: stormroute.Scenario) -> list[str]:
    """The file's own, and then each time the node that most shortens the drives to the streets."""
    roads = networkx.MultiGraph()
    roads.add_weighted_edges_from((s.origin, s.target, s.travel_cost) for s in town.streets)
    costs = dict(networkx.all_pairs_dijkstra_path_length(roads))
    goals, depots = [street.origin for street in town.streets if street.service], [town.fleet.depot]

    def driving(node: str) -> float:
        return math.fsum(min(costs[depot][goal] for depot in (*depots, node)) for goal in goals)

    while len(depots) < DEPOTS:
        depots.append(min(roads, key=driving))
    return depots


def _scenarios(names: list[str]) -> list[Path]:
    paths = files(
        f"carp/{n}.dat" if n.startswith(("egl", "gdb")) else f"services/{n}.json" for n in names
    )
    for index, path in enumerate(paths):
        if path.suffix == ".dat":
            paths[index] = storms.scratch(f"{name_of(path)}.json")
            write_scenario(with_depots(_read(path)), paths[index])
    return paths


def _read(path: Path) -> stormroute.Scenario:
    town = stormroute.read(path)
    assert isinstance(town, stormroute.Scenario)
    return town


def pyvrp_s(path: Path, seconds: float, seed: int) -> trials.Trial:
    try:
        from benchmarks.peers.fleet_with_pyvrp import plug_in
    except ModuleNotFoundError as error:
        raise harness.missing(error) from None
    method = plug_in(_read(path))
    try:
        return trials.measure(
            path, lambda town: stormroute.solve(town, method=method, time_limit=seconds, seed=seed)
        )
    except stormroute.InputError as error:
        raise SystemExit(str(error)) from None


def peer(asked: Namespace) -> None:
    ours, theirs = f"{asked.method} {asked.seconds:g} s", f"PyVRP {asked.peer_seconds:g} s"
    table = console.Table("scenario", ours, "trucks", "processor s", theirs, "trucks", "ratio")
    for path in _scenarios(asked.files or PEER_FILES):
        trials.solve(path, asked.method, effort=1e-3)  # Mixed fleets have kernels of their own.
        plan = trials.solve(path, asked.method, time_limit=asked.seconds, seed=asked.seed)
        other = pyvrp_s(path, asked.peer_seconds, asked.seed)
        cells = (f"{plan.cost:,.0f}", plan.vehicles, f"{plan.cpu:.1f}", f"{other.cost:,.0f}")
        table.row(name_of(path), *cells, other.vehicles, f"{plan.cost / other.cost:.3f}")


def city(asked: Namespace) -> None:
    table = console.Table("depot", "cost", "trucks", "processor s", "the city's", "trucks", "ratio")
    for path in _scenarios(asked.files or CITY_FILES):
        (own,) = files([f"services/{name_of(path)}.city.result.json"])
        result = json.loads(own.read_text())
        cost = trials.checked_cost(path, result)
        plan = trials.solve(path, asked.method, effort=asked.effort, seed=asked.seed)
        cells = (f"{plan.cost:,.0f}", plan.vehicles, f"{plan.cpu:.1f}", f"{cost:,.0f}")
        table.row(name_of(path), *cells, result["vehicles"], f"{plan.cost / cost:.3f}")


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(__doc__)
    flags.add_argument("table", choices=("peer", "city"), help="against PyVRP, or Greater Sudbury")
    console.add_method(flags)
    flags.add_argument("--seconds", type=float, default=6, help="ours, for peer")
    flags.add_argument("--peer-seconds", type=float, default=60, help="PyVRP's, of processor time")
    flags.add_argument("--effort", type=float, default=1.0, help="for city")
    asked = flags.parse_args(arguments)
    {"peer": peer, "city": city}[asked.table](asked)


if __name__ == "__main__":
    main()
