"""How everything in release/ was made: by release 0.1.0, which is commit 0392f6f.

    python record.py PATH/TO/THE/RELEASE/bin/stormroute

Never run it with a later version to make a test pass: users hold files like these.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import msgpack

HERE = Path(__file__).parent
RELEASE = HERE / "release"

# Commands are given from this folder. Each is followed by --out and its place in release/.
SCENARIOS = {
    "grid.json": "generate grid --seed 3 --nodes 16 --alpha 0.4",
    "bad-grid.json": "generate grid --seed 5 --nodes 16 --alpha 0.3 --vehicles 3 --refill-nodes 2 "
    "--breakdowns 1 --closures 2",
    "village.json": "import inputs/village.osm",
    "flood.json": "generate flood --seed 2 --requests 10 --on release/scenarios/grid.json",
}
# Only planners whose routes are settled. `search` may find others in any version.
FINISHED = {
    "storm": "run release/scenarios/grid.json --planner vnd --strategy preemptive --window 2 "
    "--compute 3 --seed 7",
    "night": "run inputs/night.toml --planner vnd --window 4 --compute 1",
    "village": "run release/scenarios/village.json --planner vnd --waiting --window 60 --compute 5",
    "flood": "run release/scenarios/flood.json --planner bfi --window 30 --compute 10",
    "week": "solve inputs/market-week.toml --method two-phase",
    "own-planner": "run release/scenarios/grid.json --planner programs/my_planner.py:Greedy "
    "--window 4",
    "own-rescue": "run release/scenarios/flood.json --planner programs/my_rescue.py:Shuttle "
    "--strategy programs/my_rescue.py:Patient --window 30",
}
WITH_DEFAULTS = {
    "search": "run release/scenarios/grid.json",
    "flood-search": "run release/scenarios/flood.json",
}
CUT = {"night": "night", "flood": "flood", "torn": "storm", "own-planner": "own-planner"}
"""Each journal that is cut part-way, and the finished run that it was cut from."""
EXPORTS = ("night.csv", "flood.csv", "week.csv", "village.csv", "village.geojson", "village.gpx")
START = "2027-01-15T22:30"
SWEEP = "sweep inputs/sweep.toml"
RUNS_OF_THE_PART_DONE_SWEEP = 3


def cut(whole, folder, torn=False):
    """Leave what a run that was killed halfway leaves. If `torn`, it was writing a round."""
    shutil.copytree(whole, folder, ignore=shutil.ignore_patterns("result.json"))
    journal = folder / "journal.msgpack"
    with journal.open("rb") as file:
        records = msgpack.Unpacker(file)
        ends = [records.tell() for _ in records]
    half = len(ends) // 2
    size = (ends[half] + ends[half + 1]) // 2 if torn else ends[half]
    journal.write_bytes(journal.read_bytes()[:size])


def record(command, scratch):
    def stormroute(words, out):
        subprocess.run([command, *words.split(), "--out", out], cwd=HERE, check=True)

    def python(*words):
        words = [command.with_name("python"), "-B", *words]
        return subprocess.run(words, cwd=HERE, check=True, stdout=subprocess.PIPE).stdout

    shutil.rmtree(RELEASE, ignore_errors=True)
    for name, words in SCENARIOS.items():
        stormroute(words, RELEASE / "scenarios" / name)
    for name, words in FINISHED.items():
        stormroute(words, RELEASE / "finished" / name)
    for name, whole in CUT.items():
        cut(RELEASE / "finished" / whole, RELEASE / "cut" / name, torn=name == "torn")
    for name, words in WITH_DEFAULTS.items():
        stormroute(words, scratch / name)
        cut(scratch / name, RELEASE / "cut" / name)
    for name in EXPORTS:
        words = f"export release/finished/{Path(name).stem} --start {START}"
        stormroute(words, RELEASE / "exports" / name)

    stormroute(SWEEP, sweep := RELEASE / "sweeps" / "finished")
    # The page holds megabytes of Plotly, and every sweep writes it anew.
    (sweep / "summary.html").unlink()
    lines = (sweep / "runs.jsonl").read_bytes().splitlines(keepends=True)
    *whole, torn = lines[: 1 + RUNS_OF_THE_PART_DONE_SWEEP + 1]
    (part_done := sweep.with_name("part-done")).mkdir()
    (part_done / "runs.jsonl").write_bytes(b"".join(whole) + torn[: len(torn) // 2])

    printed = python("programs/library.py", "release/scenarios/grid.json", scratch / "library")
    (RELEASE / "library.json").write_bytes(printed)
    python("surface.py")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        record(Path(sys.argv[1]).absolute(), Path(folder))
