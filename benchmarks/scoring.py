"""How near `score` comes to the cost of known routes, from sheets and from noisy GPS traces."""

import csv
import json
import math
import random
import time
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks import console
from benchmarks.outside import files
from stormroute.scoring.score import score

_METRES_PER_DEGREE = 111_195
Routes = Sequence[dict[str, Any]]


def sheet(routes: Routes, columns: Sequence[str], path: Path) -> Path:
    """The legs that serve."""
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore")
        writer.writeheader()
        for route in routes:
            served = enumerate(leg for leg in route["legs"] if leg.get("served"))
            writer.writerows({"route": route["vehicle"], "order": n, **leg} for n, leg in served)
    return path


def sampled(line: Sequence[tuple[float, ...]], spacing: float) -> Iterator[tuple[float, ...]]:
    """A point each so many metres along a line of (east, north, time), or with 0, its corners."""
    ahead = 0.0
    for start, end in pairwise(line):
        length = math.dist(start[:2], end[:2])
        while ahead < length:
            yield tuple(a + (b - a) * ahead / length for a, b in zip(start, end, strict=True))
            ahead += spacing or length
        ahead -= length
    yield line[-1]


def gpx(routes: Routes, nodes: Routes, spacing: float, noise: float, seed: int, path: Path) -> Path:
    """Tracks with a normal error on each axis. Those of an odd seed have times."""
    draw, tracks = random.Random(seed), []
    east = _METRES_PER_DEGREE * math.cos(math.radians(nodes[0]["lat"]))
    places = {n["id"]: (n["lon"] * east, n["lat"] * _METRES_PER_DEGREE) for n in nodes}
    for route in routes:
        first = route["legs"][0]
        line = [(*places[first["from"]], first["start"])]
        line += [(*places[leg["to"]], leg["end"]) for leg in route["legs"]]
        points = (
            f'<trkpt lon="{draw.gauss(x, noise) / east:.7f}" '
            f'lat="{draw.gauss(y, noise) / _METRES_PER_DEGREE:.7f}">'
            + f"<time>{datetime.fromtimestamp(seconds, UTC).isoformat()}</time>" * (seed % 2)
            + "</trkpt>"
            for x, y, seconds in sampled(line, spacing)
        )
        tracks.append(
            f"<trk><name>{route['vehicle']}</name><trkseg>{''.join(points)}</trkseg></trk>"
        )
    path.write_text(f"<gpx>{''.join(tracks)}</gpx>")
    return path


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(__doc__, ["*"])
    flags.add_argument("--seeds", type=int, default=3, help="how many to try, from --seed")
    flags.add_argument("--noise", type=float, default=10.0, help="metres, on each axis")
    spacing = "metres between points; 0 is at junctions"
    flags.add_argument("--spacing", type=float, nargs="*", default=[0, 10, 30, 100], help=spacing)
    asked = flags.parse_args(arguments)
    table = console.Table("scenario", "routes given as", "least", "most", "most missed", "mean s")
    for path in files(f"services/{name}.city.result.json" for name in asked.files):
        scenario = path.with_name(path.name.replace(".city.result", ""))
        known, nodes = json.loads(path.read_text()), json.loads(scenario.read_text())["nodes"]
        routes, seeds = known["routes"], range(asked.seed, asked.seed + asked.seeds)
        with TemporaryDirectory() as name:
            folder, columns = Path(name), ["route", "order", "street", "from"]
            trials = {
                "sheet": [sheet(routes, columns, folder / "from.csv")],
                "sheet, no from": [sheet(routes, columns[:3], folder / "bare.csv")],
            }
            for metres in asked.spacing:
                trials[f"GPX, each {metres:g} m" if metres else "GPX, junctions"] = [
                    gpx(routes, nodes, metres, asked.noise, seed, folder / f"{metres}-{seed}.gpx")
                    for seed in seeds
                ]
            for label, given in trials.items():
                began = time.process_time()
                results = [score(scenario, [file]) for file in given]
                seconds = (time.process_time() - began) / len(given)
                errors = [result.cost / known["cost"] - 1 for result in results]
                missed = max(len(result.unserved) for result in results)
                figures = f"{min(errors):+.2%}", f"{max(errors):+.2%}", missed, f"{seconds:.1f}"
                table.row(scenario.stem, label, *figures)


if __name__ == "__main__":
    main()
