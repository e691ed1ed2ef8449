"""Installs a built wheel with the oldest and the newest of everything, and uses it as a user would.

Each installation compiles the solver afresh, and must give the same routes as this checkout.
It needs the dev extra, and the broker at STORMROUTE_TEST_BUS or on loopback.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.outside import ROOT
from benchmarks.wheels import PYTHONS
from tests.support import grids
from tests.support.broker import URL

# Not `benchmarks`, since OR-Tools would lift numpy above its lower bound.
EXTRAS = ("cluster", "exact", "maps", "weather")
RESOLUTIONS = {"oldest": "lowest-direct", "newest": "highest"}
UV = (sys.executable, "-m", "uv", "--quiet", "--no-python-downloads")
# Without those that would point a command back at the checkout, or change what it plays.
VARIABLES = {
    key: value
    for key, value in os.environ.items()
    if not key.startswith("STORMROUTE_") and key != "PYTHONPATH"
}

PREPARING = (
    "import examples/village.osm --out village.json",
    "import examples/town.geojson --service examples/service.toml --out town.json",
    "weather town.json examples/frost-forecast.csv --event frost --out frost.json",
    "import north.geojson --out north.json",
)
RUN = "run village.json --effort 0.05 --seed 7"
PLANNING = {
    "memory": RUN,
    "broker": f"{RUN} --bus {URL}",
    "exact": "solve examples/ring.json --method exact --hindsight --effort 0.05",
}
FINISHING = (
    "check village.json memory/result.json",
    "report memory",
    "export memory --format gpx --out routes.gpx",
)
GRIDS = {"netcdf3.nc": "netCDF4", "netcdf4.nc": "h5py", "grib2.grib": "eccodes"}
"""Each file, and a package that it needs. Where a marker leaves that out, it must be refused."""


def call(*command: str | Path, cwd: Path, variables: Mapping[str, str], status: int = 0) -> str:
    done = subprocess.run(
        command, cwd=cwd, env=variables, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode != status:
        typed = " ".join(map(str, command))
        raise SystemExit(f"{typed} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stderr if status else done.stdout


def install(wheel: Path, python: str, resolution: str, home: Path) -> tuple[Path, dict[str, str]]:
    """Makes an environment at `home`. Returns its Python, and the version of each package."""

    def uv(*arguments: str | Path) -> str:
        return call(*UV, *arguments, cwd=ROOT, variables=VARIABLES)

    uv("venv", f"--python={python}", "--no-project", home)
    within = (f"--python={home}", "--only-binary=:all:")
    # To uv, a wheel's own requirements are not direct ones, so they are pinned beforehand.
    pins = home / "pins.txt"
    choices = (f"--resolution={resolution}", *(f"--extra={extra}" for extra in EXTRAS))
    pins.write_text(uv("pip", "compile", "pyproject.toml", *within, *choices), encoding="utf-8")
    uv("pip", "install", *within, "--constraint", pins, f"{wheel}[{','.join(EXTRAS)}]")
    lines = pins.read_text(encoding="utf-8").splitlines()
    versions = dict(line.split("==") for line in lines if line[:1].isalnum())
    return home / ("Scripts/python.exe" if os.name == "nt" else "bin/python"), versions


def write_inputs(folder: Path) -> None:
    """The examples, and a street in the middle of some grids on which it freezes at once."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    line = {"type": "LineString", "coordinates": [[25, 60], [25.01, 60]]}
    street = {"type": "Feature", "properties": {"highway": "primary"}, "geometry": line}
    layer = {"type": "FeatureCollection", "features": [street]}
    (folder / "north.geojson").write_text(json.dumps(layer), encoding="utf-8")
    kelvins = (276.0, 274.0, 270.0)
    field = grids.netcdf(folder / "netcdf4.nc", {"t2m": grids.even("time", kelvins, units="K")})
    with grids.xr.open_dataset(field, engine="netcdf4", decode_times=False) as dataset:
        grids.saved(folder / "netcdf3.nc", dataset, format="NETCDF3_CLASSIC")
    hours = (grids.message(kelvin, step=hour) for hour, kelvin in enumerate(kelvins))
    grids.grib(folder / "grib2.grib", *hours)


def use(
    python: Path,
    folder: Path,
    variables: Mapping[str, str],
    absent: Sequence[str] = (),
    plans: Iterable[str] = PLANNING,
) -> dict[str, object]:
    """Runs every command in `folder`. Returns what must be the same whatever the versions."""

    def stormroute(line: str, status: int = 0) -> str:
        command = (python, "-m", "stormroute", *line.split())
        return call(*command, cwd=folder, variables=variables, status=status)

    found: dict[str, object] = {}
    for line in PREPARING:
        stormroute(line)
    for name in plans:
        result = json.loads(stormroute(f"{PLANNING[name]} --out {name} --json"))
        found[name] = [result["cost"], result["routes"]]
    if found["broker"] != found["memory"]:
        raise SystemExit(f"The broker gives {found['broker']}\nMemory gives {found['memory']}")
    for line in FINISHING:
        stormroute(line)
    for name, package in GRIDS.items():
        line = f"weather north.json {name} --event frost --out {name}.json"
        if package not in absent:
            stormroute(line)
            found[name] = json.loads((folder / f"{name}.json").read_bytes())["weather"]
        elif f"needs {package}, which" not in (refusal := stormroute(line, status=2)):
            raise SystemExit(f"{name} is refused without saying why:\n{refusal}")
    return found


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=RESOLUTIONS, help="leave out the other installation")
    parser.add_argument("--quick", action="store_true", help="no exact, and no run of the checkout")
    for name, python in zip(RESOLUTIONS, (PYTHONS[0], PYTHONS[-1]), strict=True):
        parser.add_argument(
            f"--{name}", default=python, metavar="PYTHON", help=f"a path, or {python} from the PATH"
        )
    asked = parser.parse_args(arguments)
    with TemporaryDirectory(prefix="stormroute-") as temporary:
        scratch = Path(temporary)
        call(*UV, "build", "--wheel", "--out-dir", scratch, cwd=ROOT, variables=VARIABLES)
        (wheel,) = scratch.glob("*.whl")
        write_inputs(inputs := scratch / "inputs")
        expected = None
        for name in [asked.only] if asked.only else RESOLUTIONS:
            began, home = time.monotonic(), scratch / name
            python, versions = install(wheel, getattr(asked, name), RESOLUTIONS[name], home)
            print(f"{name}:", call(python, "-V", cwd=home, variables=VARIABLES).strip(), flush=True)
            print(", ".join(map(" ".join, versions.items())), flush=True)
            absent = [package for package in GRIDS.values() if package.lower() not in versions]
            own_cache = VARIABLES | {"NUMBA_CACHE_DIR": str(home / "cache")}
            plans = ("memory", "broker") if asked.quick else PLANNING
            found = use(python, shutil.copytree(inputs, home / "work"), own_cache, absent, plans)
            print(f"It passes in {time.monotonic() - began:.0f} s.", flush=True)
            if asked.quick:
                continue
            checkout = VARIABLES | {"PYTHONPATH": str(ROOT)}
            expected = expected or use(
                Path(sys.executable), shutil.copytree(inputs, scratch / "checkout"), checkout
            )
            for key, value in found.items():
                if value != expected[key]:
                    raise SystemExit(f"{key} differs: {value}\nThe checkout gives {expected[key]}")
            print(f"It agrees with the checkout on {', '.join(found)}.\n", flush=True)


if __name__ == "__main__":
    main()
