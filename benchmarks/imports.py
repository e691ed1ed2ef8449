"""How long `stormroute import` takes for each street, on real maps and on ten times a city."""

import gzip
import json
import resource
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks import console, outside

_PEER, _CITY = "maps/harrisburg.osm.pbf", "cities/sudbury/roads.geojson.gz"


class Job(NamedTuple):
    name: str
    command: list[str]
    street_map: Path


def tiled(path: Path, copies: int, out: Path) -> Path:
    """Copies of a GeoJSON town in a row, each joined to the next by a road."""
    features = json.loads(gzip.decompress(path.read_bytes()))["features"]
    lines = [each for each in features if each["geometry"]["type"] == "LineString"]
    east = [x for each in lines for x, _ in each["geometry"]["coordinates"]]
    step = 1.05 * (max(east) - min(east))

    def moved(value: list, by: float) -> list:
        if isinstance(value[0], list):
            return [moved(inner, by) for inner in value]
        return [round(value[0] + by, 7), value[1]]

    def feature(properties: dict, geometry: dict, by: float) -> dict:
        geometry = geometry | {"coordinates": moved(geometry["coordinates"], by)}
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    start = lines[0]["geometry"]["coordinates"][0]
    link = {"type": "LineString", "coordinates": [start, moved(start, step)]}
    row = [
        feature(f["properties"], f["geometry"], n * step) for n in range(copies) for f in features
    ]
    row += [feature(lines[0]["properties"], link, n * step) for n in range(copies - 1)]
    text = json.dumps({"type": "FeatureCollection", "features": row}, separators=(",", ":"))
    out.write_bytes(gzip.compress(text.encode(), 1))
    return out


def timed(job: Job, out: Path) -> tuple[float, int]:
    """Processor seconds of the whole command, and the streets that it kept."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before, words = used(), [*job.command, "import", str(job.street_map), "--out", str(out)]
    if (done := subprocess.run(words, capture_output=True, text=True)).returncode:
        raise SystemExit(done.stderr)
    return used() - before, len(json.loads(out.read_bytes())["streets"])


def main(arguments: list[str] | None = None) -> None:
    flags = ArgumentParser(description=__doc__)
    flags.add_argument("--against", metavar="COMMAND", help="another installation's stormroute")
    flags.add_argument("--turns", type=int, default=3, help="the median of so many is shown")
    flags.add_argument("--copies", type=int, default=10, help="of the city, in the last row")
    asked, ours = flags.parse_args(arguments), [sys.executable, "-m", "stormroute"]
    peer, city = outside.files([_PEER, _CITY])
    with TemporaryDirectory() as folder:
        large = tiled(city, asked.copies, Path(folder, "large.geojson.gz"))
        jobs = [Job("Harrisburg, other", [asked.against], peer)] if asked.against else []
        jobs += [Job("Harrisburg", ours, peer), Job("Sudbury", ours, city)]
        jobs.append(Job(f"{asked.copies} Sudburys", ours, large))
        out = Path(folder, "town.json")
        turns = [[timed(job, out) for job in jobs] for _ in range(asked.turns)]
    table = console.Table("map" + " " * 14, "streets", "seconds", "a street, to the first row")
    figures = [(median(t for t, _ in runs), runs[0][1]) for runs in zip(*turns, strict=True)]
    for job, (seconds, streets) in zip(jobs, figures, strict=True):
        ratio = seconds / streets / (figures[0][0] / figures[0][1])
        table.row(job.name, f"{streets:,}", f"{seconds:.1f}", f"{ratio:.2f}")


if __name__ == "__main__":
    main()
