"""The package works when installed elsewhere, from a wheel and from a git URL."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import stormroute
from stormroute.cli import built_in
from tests.support.outside import ROOT, missing

# Variables that would point a command back at the checkout, or change what it plays.
ENVIRONMENT = {
    key: value
    for key, value in os.environ.items()
    if not key.startswith(("GIT_", "STORMROUTE_")) and key != "PYTHONPATH"
}


def call(*command, cwd):
    done = subprocess.run(
        command, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def repository(tmp_path):
    """The working tree, uncommitted changes included, as a git repository of its own."""
    if not shutil.which("git") or not (ROOT / ".git").exists():
        missing("git and a clone are needed to tell the project's files from others")
    copy = tmp_path / "repository"
    listed = call("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"]
    git = ["git", *(word for setting in settings for word in ("-c", setting))]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Copy the project"]):
        call(*git, *arguments, cwd=copy)
    return copy


def wheel(repository):
    # By way of a source archive, as a release would be.
    call(sys.executable, "-m", "build", cwd=repository)
    (built,) = (repository / "dist").glob("*.whl")
    return built


def git_url(repository):
    return f"git+{repository.as_uri()}"


def install(requirement, home, borrow):
    """Makes an environment at `home`, and returns its folder of commands."""
    venv.create(home, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": str(home), "platbase": str(home)})
    commands = Path(paths["scripts"])
    pip = [sys.executable, "-m", "pip", "--python", home, "install", "--no-compile"]
    call(*pip, *(["--no-deps"] if borrow else []), requirement, cwd=home)
    if borrow:
        # A folder named in a .pth file is not searched for more of them, so this lends the
        # libraries without the editable install of the checkout.
        Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return commands


# One real installation shows that the declared dependencies are enough. The other saves the time.
@pytest.mark.parametrize(("source", "borrow"), [(wheel, False), (git_url, True)])
def test_an_installed_copy_plays_the_built_in_storm(repository, tmp_path, source, borrow):
    home = tmp_path / "environment"
    commands = install(source(repository), home, borrow)
    # Not removed, since Windows refuses to delete the read-only files of git.
    repository.rename(tmp_path / "elsewhere")
    origin = "import solver; print(solver.__file__)"
    assert Path(call(commands / "python", "-c", origin, cwd=tmp_path)).is_relative_to(home)

    result = json.loads(call(commands / "stormroute", "run", "--json", cwd=tmp_path))

    expected = stormroute.run(built_in.storm(0)).to_dict()
    assert all(result[key] == expected[key] for key in ("cost", "routes", "computations"))
