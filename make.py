"""Install stormroute into .venv, and try it, test it or check it. Needs only Python 3.11 or later.

VENV names another environment, and PYTEST_ARGS replaces pytest's arguments.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("VENV") or ROOT / ".venv").absolute()
COMMANDS = VENV / ("Scripts" if os.name == "nt" else "bin")
SYSTEMS = ("linux", "darwin", "win32")
CACHES = (".hypothesis", ".import_linter_cache", ".mypy_cache", ".pytest_cache", ".ruff_cache")


def call(command, *arguments, **options):
    """Run one of the environment's commands, in the clone."""
    subprocess.run([COMMANDS / command, *arguments], cwd=ROOT, check=True, **options)


def check(command, *arguments, **options):
    """Install the tools for development, and run one."""
    _install("all,dev", ".installed-dev", ".installed")
    print(command, *arguments, flush=True)
    call(command, *arguments, **options)


def _install(extras, *stamps):
    stamp = VENV / stamps[0]
    if stamp.exists() and stamp.stat().st_mtime >= (ROOT / "pyproject.toml").stat().st_mtime:
        return
    print(f"Installing stormroute[{extras}] into {VENV}.", flush=True)
    # pip is looked for, because a failed `venv` leaves a python behind.
    if not any(COMMANDS.glob("pip*")):
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    quiet = ["--quiet", "--disable-pip-version-check"]
    call("python", "-m", "pip", "install", *quiet, "--editable", f".[{extras}]")
    for name in stamps:
        (VENV / name).touch()


def install():
    """Install the command, with what it needs to read maps."""
    _install("maps", ".installed")


def run():
    """Play a storm over the example town, and write its report and cards in out/."""
    install()
    os.environ.setdefault("STORMROUTE_EFFORT", "0.3")
    (ROOT / "out").mkdir(exist_ok=True)
    night = Path("out", Path(tempfile.mkdtemp(prefix="night-", dir=ROOT / "out")).name)
    shutil.copy(ROOT / "examples/storm.toml", ROOT / night)
    print("A storm crosses the invented town of examples/town.geojson.\n", flush=True)
    town = ["examples/town.geojson", "--service", "examples/storm-service.toml"]
    with (ROOT / night / "import.txt").open("wb") as summary:
        call("stormroute", "import", *town, "--out", night / "forecast.json", stdout=summary)
    call("stormroute", "run", night / "storm.toml", "--out", night)
    print("\nOpen the report and the drivers' cards in a browser:", flush=True)
    call("stormroute", "report", night)
    call("stormroute", "export", night, "--format", "cards", "--out", night / "cards.html")


def test():
    """Run the tests."""
    arguments = shlex.split(os.environ.get("PYTEST_ARGS", "-n auto"))
    # The tests read and write their own files without naming an encoding.
    utf8 = {"PYTHONUTF8": "1"} if os.name == "nt" else {}
    check("python", "-m", "pytest", *arguments, env={**os.environ, **utf8})


def lint():
    """Run ruff, import-linter, and mypy as on each system."""
    check("ruff", "check", ".")
    check("ruff", "format", "--check", ".")
    check("lint-imports")
    for system in SYSTEMS:
        check("mypy", "--platform", system, "--cache-dir", f".mypy_cache/{system}")


def docs():
    """Build the manual."""
    check("mkdocs", "build", "--strict")
    print("Open build/manual/index.html in a browser.")


def format():
    """Mend what ruff can."""
    check("ruff", "check", "--fix-only", ".")
    check("ruff", "format", ".")


def clean():
    """Remove .venv, what was built, and the tools' caches."""
    for name in (".venv", "build", "dist", *CACHES):
        shutil.rmtree(ROOT / name, ignore_errors=True)


TASKS = {task.__name__: task for task in (run, install, test, lint, docs, format, clean)}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"{name:8} {task.__doc__}" for name, task in TASKS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("tasks", nargs="+", choices=TASKS, metavar="TASK")
    parser.add_argument("--keep-going", action="store_true", help="go on after a task that fails")
    asked = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036 - This is what an older Python is told.
        sys.exit("stormroute needs Python 3.11 or later. Name one, as in: python3.12 make.py run")
    sys.stdout.reconfigure(errors="backslashreplace")
    failed = []
    for name in asked.tasks:
        try:
            TASKS[name]()
        except (subprocess.CalledProcessError, OSError) as error:
            failed.append(name)
            if isinstance(error, OSError):
                print(f"{error}. If {VENV} is damaged, delete it.", file=sys.stderr)
            if not asked.keep_going:
                break
    if failed:
        sys.exit(f"make.py: {' and '.join(failed)} failed.")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
