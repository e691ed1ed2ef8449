"""Checks that a plain `pip install` needs no compiler, on each system and Python that we name.

pip takes the newest version that it may, even one that has only a source archive for the machine.
So nothing here asks for wheels alone: uv resolves as pip would, and then the choice is looked at.
"""

import argparse
import os
import subprocess
import sys
import tomllib
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

from benchmarks.outside import ROOT

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
"""From the oldest that stormroute allows to the newest that numba supports."""


class System(NamedTuple):
    name: str
    platform: str
    """As uv names it."""
    pythons: tuple[str, ...] = PYTHONS
    macos: str = ""


SYSTEMS = (
    System("Windows x64", "x86_64-pc-windows-msvc"),
    System("Linux x64", "x86_64-manylinux_2_28"),
    System("Linux ARM", "aarch64-manylinux_2_28"),
    System("macOS 13, Intel", "x86_64-apple-darwin", PYTHONS[:3], macos="13.0"),
    System("macOS 14, Apple silicon", "aarch64-apple-darwin", macos="14.0"),
)

# One extra can hold back a package that another shares, so each is also resolved alone.
TOGETHER = ("all,dev",)
APART = ("", "benchmarks", "cluster", "exact", "maps", "weather", "all", *TOGETHER)


def faults(system: System, python: str, extras: str) -> list[str]:
    """What stands between this system and an installation from wheels."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet"]
    command += ["--format=pylock.toml", "--no-python-downloads", f"--python={sys.executable}"]
    command += [f"--python-platform={system.platform}", f"--python-version={python}"]
    command += [f"--extra={extra}" for extra in extras.split(",") if extra]
    variables = os.environ | ({"MACOSX_DEPLOYMENT_TARGET": system.macos} if system.macos else {})
    done = subprocess.run(
        command, cwd=ROOT, env=variables, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode:
        return [done.stderr.strip()]
    return list(without_wheels(tomllib.loads(done.stdout), system))


def without_wheels(lock: dict[str, Any], system: System) -> Iterator[str]:
    """The faults in a pylock.toml, in which uv lists only the wheels that fit the system."""
    for package in lock["packages"]:
        chosen = f"{package['name']} {package['version']}"
        wheels = package.get("wheels", [])
        # On Windows, its library is in the compiled wheel. The pure one installs, and then fails.
        must_be_compiled = package["name"] == "eccodes" and "windows" in system.platform
        if not wheels:
            yield f"{chosen} has no wheel"
        elif must_be_compiled and not any("win_amd64" in str(wheel) for wheel in wheels):
            yield f"{chosen} has no wheel with its library"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="resolve the extras only together")
    choices = TOGETHER if parser.parse_args(arguments).quick else APART
    cases = [(s, python, extras) for s in SYSTEMS for python in s.pythons for extras in choices]
    # The first fills uv's cache for the rest.
    found = [faults(*cases[0])]
    with ThreadPoolExecutor(4) as pool:
        found += pool.map(lambda case: faults(*case), cases[1:])
    for (system, python, extras), each in zip(cases, found, strict=True):
        for fault in each:
            print(f"{system.name}, Python {python}, {extras or 'no extra'}: {fault}")
    print(f"{found.count([])} of {len(cases)} installations need only wheels.")
    sys.exit(any(found))


if __name__ == "__main__":
    main()
