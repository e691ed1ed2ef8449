"""Turn CARP files into the directed scenarios, with windows, of static-gritting.toml.

Each required edge is directed as in the best routes that the search finds. The paper does not give
the windows' width, the horizon or the penalty for a vehicle: here the horizon is the longest
route's duration, a window is a tenth of it, and the penalty is a fixed cost of 1,000.
"""

import json
import sys
from argparse import ArgumentParser
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any

import stormroute

WIDTH = 0.1
PENALTY = 1000
Window = Callable[[float, int, float], tuple[float, float]]
"""From a service's start in the best routes, its third of its route, and the horizon."""


def planted(start: float, _third: int, horizon: float) -> tuple[float, float]:
    return max(start - WIDTH * horizon / 2, 0), start + WIDTH * horizon / 2


def type1(start: float, third: int, horizon: float) -> tuple[float, float]:
    """The planted window, slid into the early, the intermediate or the late third."""
    opens, closes = planted(start, third, horizon)
    slid = min(max(opens, third * horizon / 3), (third + 1) * horizon / 3 - (closes - opens))
    return slid, slid + closes - opens


def type2(_start: float, third: int, horizon: float) -> tuple[float, float]:
    """A soft deadline at the end of that third."""
    return 0, (third + 1) * horizon / 3


def directed(town: Any, best: stormroute.Result, window: Window, penalty: int) -> dict[str, Any]:
    horizon = max(route.legs[-1].end for route in best.routes)
    windows = {}
    for route in best.routes:
        served = [leg for leg in route.legs if leg.served]
        for rank, leg in enumerate(served):
            third = int(3 * (rank + 0.5) / len(served))
            windows[leg.street, leg.origin] = window(leg.start, third, horizon)
    streets = []
    for street in town.streets:
        ways = {street.target: street.origin, street.origin: street.target}
        for origin, target in ways.items():
            arc = {"id": f"{street.id}>{target}", "from": origin, "to": target, "time": street.time}
            if (street.id, origin) in windows:
                service = {"demand": street.service.demand, "window": windows[street.id, origin]}
                arc["service"] = service | {"cost": street.service_cost}
            streets.append(arc)
    fleet = {"depot": town.fleet.depot, "capacity": town.fleet.capacity, "fixed_cost": penalty}
    return {"format": 1, "streets": streets, "fleet": fleet}


def main(arguments: list[str] | None = None) -> None:
    flags = ArgumentParser(description=__doc__)
    flags.add_argument("files", nargs="+", type=Path, help="undirected CARP files")
    flags.add_argument("--out", type=Path, required=True, help="gets a folder for each window")
    flags.add_argument("--effort", type=float, default=3, help="of the search for the best routes")
    asked = flags.parse_args(arguments)
    for path in asked.files:
        town = stormroute.read(path)
        best = stormroute.solve(town, method="search", effort=asked.effort)
        for window, penalty in (planted, 0), *product((type1, type2), (0, PENALTY)):
            folder = asked.out / (window.__name__ + ("-penalty" if penalty else ""))
            folder.mkdir(parents=True, exist_ok=True)
            scenario = directed(town, best, window, penalty)
            (folder / f"{path.stem}.json").write_text(json.dumps(scenario))
        print(f"{path.stem}: the best routes cost {best.cost:g}, with {best.vehicles} vehicles")


if __name__ == "__main__":
    try:
        main()
    except (stormroute.InputError, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(2)
