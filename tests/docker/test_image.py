"""The Dockerfile's steps, replayed in a clean folder that stands for the image's root."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import stormroute
from solver.periodic.model import METHODS
from solver.rescue.model import METHODS as RESCUE_METHODS
from tests.support.compose import copy_compiled
from tests.support.examples import RING
from tests.support.outside import ROOT, missing

FOLDERS = re.compile(r"/(var/cache|usr/src)/stormroute|/scenarios")
USER, HOST_USER = 10001, 1234
# Only root can become the image's user. Anyone else stays who they are, without a home.
AS_USER = {"user": USER, "group": USER, "extra_groups": []} if os.getuid() == 0 else {}


def steps():
    text = (ROOT / "docker/Dockerfile").read_text().replace("\\\n", " ")
    return [line.split(None, 1) for line in text.splitlines() if line and line[0] != "#"]


def base_python(root):
    """The folder of a Python with nothing but pip, which the image's user may run."""
    for python in (Path(sys.executable).resolve(), Path("/usr/bin/python3")):
        try:
            subprocess.run([python, "-c", "import tomllib"], check=True, cwd=root, **AS_USER)
        except (OSError, subprocess.CalledProcessError):
            continue
        subprocess.run([python, "-m", "venv", "--without-pip", root / "base"], check=True)
        pip = [sys.executable, "-m", "pip", "--python", root / "base/bin/python"]
        subprocess.run([*pip, "install", "--quiet", "--no-compile", "pip"], check=True)
        return root / "base/bin"
    return missing("there is no Python 3.11 that another user may run")


class Image:
    def __init__(self, root):
        self.root, self.folder, self.user = root, root, {}
        network = {k: v for k, v in os.environ.items() if re.match(r"(?i)PIP_|SSL_|\w+_proxy", k)}
        path = f"{base_python(root)}:{os.defpath}"
        self.environment = network | {"PATH": path, "HOME": "/nonexistent"}

    def take(self, instruction, text):
        text = FOLDERS.sub(lambda folder: f"{self.root}{folder[0]}", text)
        if instruction == "ENV":
            self.environment |= dict(pair.split("=", 1) for pair in text.split())
        elif instruction == "WORKDIR":
            self.folder = Path(text)
            assert self.folder.is_relative_to(self.root)
            self.folder.mkdir(parents=True)
        elif instruction == "COPY":
            *sources, target = text.split()
            for source in sources:
                if target.endswith("/"):
                    (self.folder / target).mkdir(exist_ok=True)
                self.copy(source, self.folder / target)
        elif instruction == "USER":
            assert text == f"{USER}:{USER}"
            self.user = AS_USER
        elif instruction == "RUN":
            # Debian's packages would go to the machine, and not into the folder.
            if not text.startswith("apt-get"):
                self.run(text)
        else:
            assert instruction in ("FROM", "CMD")

    def copy(self, source, target):
        assert f"!{source}" in (ROOT / ".dockerignore").read_text().split()
        if (ROOT / source).is_dir():
            shutil.copytree(ROOT / source, target, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / source, target)

    def run(self, command, **variables):
        options = {"cwd": self.folder, "env": self.environment | variables, **self.user}
        done = subprocess.run(command, shell=True, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done


@pytest.fixture
def image():
    # Not under tmp_path, which only its owner may enter.
    with tempfile.TemporaryDirectory() as root:
        Path(root).chmod(0o755)
        yield Image(Path(root))


@contextmanager
def lending_compiled(cache):
    """Save minutes: lend the build the tests' kernels, and take back those that it never read."""
    cache.mkdir(parents=True)
    (probe := cache / "probe").write_text("Does this file system note a read?")
    os.utime(probe, (0, 0))
    if probe.read_text() and probe.stat().st_atime:
        copy_compiled(cache)
    for path in cache.rglob("*.nbc"):
        os.utime(path, (0, 0))
    yield
    for path in cache.rglob("*.nbc"):
        if not path.stat().st_atime:
            path.unlink()


# From a map to a night of frost, with each extra and each sort of kernel.
WORK = [
    "import town.geojson --service storm-service.toml --out forecast.json",
    "import village.osm --out village.json",
    "import town.geojson --service service.toml --out town.json",
    "weather town.json frost-forecast.csv --event frost --out frost.json",
    "run storm.toml --effort 0.01 --strategy never --out night",
    "export night --out routes.gpx",
    "run frost.json --effort 0.01 --strategy never",
    "run valley.toml --effort 0.01",
    "run ring.json --effort 0.01 --waiting",
    "run ring.json --planner exact",
    "run ring.json --planner my_planner.py:Greedy",
    *(f"run two-calls.json --effort 0.01 --planner {each}" for each in RESCUE_METHODS),
    *(f"solve market-week.toml --method {each}" for each in METHODS),
]


def test_any_user_can_work_in_the_image_without_compiling_again(image):
    cache = image.root / "var/cache/stormroute"
    with lending_compiled(cache):
        for step in steps():
            image.take(*step)
    shutil.rmtree(image.root / "usr/src")
    shutil.copytree(ROOT / "examples", image.folder, dirs_exist_ok=True)
    assert (compiled := set(cache.rglob("*.nbc")))

    # As `docker run` starts it.
    done = image.run("stormroute run ring.json --planner vnd --json")
    assert json.loads(done.stdout)["cost"] == stormroute.run(RING, planner="vnd").cost
    said = [done.stderr, image.run("python -c 'import eccodes, h5py, netCDF4, pyogrio'").stderr]

    # As Compose does: root, until the entrypoint has seen who owns the mounts.
    owner = HOST_USER if AS_USER else os.getuid()
    os.chown(image.folder, owner, -1)
    image.user = {}
    for words in WORK:
        command = f"python -P -m stormroute.container stormroute {words}"
        said.append(image.run(command, ENTRYPOINT_OWNED=str(image.folder)).stderr)
    assert "Compiling" not in "".join(said)
    assert set(cache.rglob("*.nbc")) == compiled
    assert "<trkpt" in (image.folder / "routes.gpx").read_text()
    assert (image.folder / "routes.gpx").stat().st_uid == owner
