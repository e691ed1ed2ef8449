"""The Dockerfile's steps, replayed in a clean folder that stands for the image's root."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import stormroute
from solver.periodic.model import METHODS
from tests.support.examples import MARKET_WEEK, RING
from tests.support.outside import ROOT, missing

FOLDERS = re.compile(r"/(var/cache|usr/src)/stormroute|/scenarios")
USER = 10001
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
                self.copy(source, self.folder / target)
        elif instruction == "USER":
            assert text == f"{USER}:{USER}"
            self.user = AS_USER
        elif instruction == "RUN":
            own = f"-o {os.getuid()} -g {os.getgid()}"
            self.run(text if AS_USER else text.replace(f"-o {USER} -g {USER}", own))
        else:
            assert instruction in ("FROM", "CMD")

    def copy(self, source, target):
        assert f"!{source}" in (ROOT / ".dockerignore").read_text().split()
        if (ROOT / source).is_dir():
            shutil.copytree(ROOT / source, target, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / source, target)

    def run(self, command):
        options = {"cwd": self.folder, "env": self.environment, **self.user}
        done = subprocess.run(command, shell=True, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done


@pytest.fixture
def image():
    # Not under tmp_path, which only its owner may enter.
    with tempfile.TemporaryDirectory() as root:
        Path(root).chmod(0o755)
        yield Image(Path(root))


def test_the_image_plays_a_scenario_without_compiling_again(image):
    for step in steps():
        image.take(*step)
    shutil.rmtree(image.root / "usr/src")
    shutil.copy(RING, image.folder)
    shutil.copy(MARKET_WEEK, image.folder)
    cache = Path(image.environment["NUMBA_CACHE_DIR"])
    assert (compiled := set(cache.rglob("*.nbc")))

    done = {
        planner: image.run(f"stormroute run ring.json --planner {planner} {flags} --json")
        for planner, flags in (("search", "--effort 0.01"), ("vnd", ""))
    }
    weeks = [image.run(f"stormroute solve market-week.toml --method {each}") for each in METHODS]
    town = image.run(f"stormroute run {cache / 'town.toml'} --effort 0.01")

    assert {run.stderr for run in (*done.values(), *weeks, town)} == {""}
    assert set(cache.rglob("*.nbc")) == compiled
    expected = stormroute.run(RING, planner="vnd")
    assert json.loads(done["vnd"].stdout)["cost"] == expected.cost
