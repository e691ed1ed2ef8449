"""The storms that the benchmarks play: the files behind the manual's figures, or stand-ins.

Those files are not published. Without them, others are made by the same recipe (README.md).
"""

import subprocess
import sys
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import outside
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid

GRIDS = {
    f"grid{nodes}-a{percent:02}-{seed:02}": (seed, nodes, percent / 100)
    for nodes in (25, 49, 100)
    for percent in (5, 10, 40)
    for seed in range(1, 21)
}
"""The seed, the nodes and the alpha of each grid, as `stormroute generate grid` takes them."""

TOWNS = {
    "moscow": "moscow.osm.gz",
    "outremont": "Outremont.graphml",
    "helsinki": "Helsinki.osm.pbf",
    "cambridge": "TRANS_Centerlines.geojson",
    "harrisburg": "harrisburg.osm.pbf",
}
"""The public map of each real town, smallest first."""


def has_original_grids() -> bool:
    return (outside.DATA / "grids").is_dir()


def grids(patterns: Iterable[str]) -> list[Path]:
    """The grids whose names match, pattern by pattern."""
    if has_original_grids():
        return outside.files(f"grids/{pattern}.json" for pattern in patterns)
    names: list[str] = []
    for pattern in patterns:
        if not (matches := [name for name in GRIDS if fnmatchcase(name, pattern)]):
            raise SystemExit(f"No grid matches {pattern}. They are named like grid49-a10-07.")
        names += matches
    print("These grids are newly drawn, so their costs are not those in the manual.\n")
    paths = [scratch(f"{name}.json") for name in dict.fromkeys(names)]
    for path in paths:
        write_scenario(grid(*GRIDS[path.stem]), path)
    return paths


def town(name: str) -> Path:
    """One of `TOWNS`, under the importer's default fleet and storm."""
    if (original := outside.DATA / "towns" / f"{name}.json").exists():
        return original
    (street_map,) = outside.files([f"maps/{TOWNS[name]}"])
    import_map(street_map, path := scratch(f"{name}.json"))
    return path


def import_map(street_map: Path, out: Path, *flags: object) -> None:
    words = [sys.executable, "-m", "stormroute", "import", street_map, "--out", out, *flags]
    if subprocess.run(list(map(str, words)), stdout=subprocess.DEVNULL).returncode:
        raise SystemExit(f"stormroute import failed on {street_map}.")


def scratch(name: str) -> Path:
    """A place for a file that lasts as long as the process."""
    return Path(_folder().name, name)


@cache
def _folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory()
