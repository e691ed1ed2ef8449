"""One sweep gives one table, whoever works on it and whatever befalls them."""

import csv
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import psutil
import pytest

import stormroute as api
from stormroute.formats.writing import write_scenario
from stormroute.kinds.rescue.generate import flood
from tests.support.browser import chromium, opened
from tests.support.command import COMMAND, environment, refusal, stormroute
from tests.support.outside import missing, skip_without_unix
from tests.support.servers import background, free_port, listens

# While a file called "trap" is in $TRAPS, the first run to see it says so, and hangs.
MINE = """
import os, pathlib, time
UNLOAD = (None, 0)

class Mine:
    def plan(self, problem):
        traps = pathlib.Path(os.environ.get("TRAPS", "nowhere"))
        if problem.seed == 2:
            try:
                (traps / "trap").rename(traps / f"{os.getpid()}.pid")
                time.sleep(600)
            except FileNotFoundError:
                pass
        routes = {unit.category: [UNLOAD] for unit in problem.units}
        for need in problem.needs.values():
            routes[need.category] += [(need.request, 1), UNLOAD] * need.people
        return [routes.pop(unit.category, []) for unit in problem.units]

class Fatal:
    def __init__(self):
        os._exit(1)
    def start_at(self, moment): ...
"""
PLAN = """
name = "<b>Mine</b>"
scenarios = ["*.json"]
[vary]
planner = ["bfioq", "mine.py:Mine"]
seed = [1, 2]
"""


def prepare(folder):
    (folder / "mine.py").write_text(MINE)
    (folder / "plan.toml").write_text(PLAN)
    for seed, name in enumerate(("=a.json", "b.json")):
        write_scenario(flood(seed, requests=6), folder / name)
    return folder / "plan.toml"


def rows(out):
    with (out / "results.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def until(condition):
    deadline = time.monotonic() + 300
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def trapped(folder):
    """The worker that has walked into the trap."""
    return psutil.Process(int(until(lambda: list(folder.glob("*.pid")))[0].stem))


@pytest.fixture
def start(tmp_path):
    skip_without_unix("process groups")
    started = []

    def start(plan, *flags):
        (tmp_path / "trap").touch()
        process = subprocess.Popen(
            [COMMAND, "sweep", plan, "--out", tmp_path / "out", *flags],
            env=environment(TRAPS=os.fspath(tmp_path)),
            stderr=subprocess.PIPE,
            text=True,
            process_group=0,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        started.append(process)
        return process

    yield start
    for process in started:
        process.kill()
        process.wait()
        process.stderr.close()


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    """The folder of the sweep as one worker made it."""
    folder = tmp_path_factory.mktemp("alone")
    done = stormroute("sweep", prepare(folder), "--out", folder / "out")
    assert done.returncode == 0, done.stderr
    return folder / "out"


def assert_same_table(out, alone):
    assert (out / "results.csv").read_bytes() == (alone / "results.csv").read_bytes()


def test_a_row_holds_what_a_run_gives(alone):
    table, result = rows(alone), api.run(flood(1, requests=6), planner="bfioq", seed=1)
    assert [row["scenario"] for row in table] == ["'=a.json"] * 4 + ["b.json"] * 4
    row, keys = table[4], ("cost", "vehicles", "overtimes", "dynamism", "qdi")
    assert (row["planner"], row["seed"], row["error"]) == ("bfioq", "1", "")
    assert [float(row[key]) for key in keys] == [getattr(result, key) for key in keys]
    assert float(row["longest_computation"]) == max(c.end - c.start for c in result.computations)
    assert (row["final_window"], row["missed_deadlines"]) == ("1.0", "0")


def test_the_page_draws_its_charts_and_keeps_text_as_text(alone):
    with chromium() as browser, opened(browser, alone / "summary.html") as page:
        assert page.inner_text("h1") == "<b>Mine</b>"
        assert page.locator("tbody th").all_inner_texts() == ["bfioq", "mine.py:Mine"]
        assert page.locator(".js-plotly-plot").count() == 4


def test_two_workers_of_which_one_is_killed(tmp_path, start, alone):
    sweep = start(prepare(tmp_path), "--workers", "2")
    trapped(tmp_path).kill()
    assert sweep.wait() == 0
    assert_same_table(tmp_path / "out", alone)


def test_an_interrupted_sweep_resumes(tmp_path, start, alone):
    sweep, out = start(plan := prepare(tmp_path)), tmp_path / "out"
    worker = trapped(tmp_path)
    os.killpg(sweep.pid, signal.SIGINT)
    assert sweep.communicate()[1].strip() == "Stopped after 3 of 8 runs. The same command resumes."
    assert (sweep.returncode, worker.is_running()) == (130, False)
    with (out / "runs.jsonl").open("a") as log:
        log.write('["a line cut sh')
    assert "already holds 3 of the 8 runs" in stormroute("sweep", plan, "--out", out).stderr
    assert_same_table(out, alone)
    assert len((out / "runs.jsonl").read_text().splitlines()) == 1 + 8 + 1


def test_a_cluster_whose_workers_have_no_files_and_one_is_killed(tmp_path, start, alone):
    try:
        import distributed
    except ImportError:
        missing("distributed is not installed")
    port, plan = free_port(), prepare(tmp_path)
    address, elsewhere = f"tcp://127.0.0.1:{port}", tmp_path / "elsewhere"
    elsewhere.mkdir()
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    options = {"cwd": elsewhere, "env": environment(TRAPS=os.fspath(tmp_path))}
    with ExitStack() as stack:

        def dask(name, *words):
            command = [sys.executable, "-m", "dask", *words, *local]
            stack.enter_context(background(command, tmp_path / f"{name}.log", **options))

        dask("scheduler", "scheduler", "--port", str(port))
        until(lambda: listens(port))
        sweep = start(plan, "--scheduler", address)
        assert "no workers yet" in sweep.stderr.readline()
        for file in (*tmp_path.glob("*.json"), tmp_path / "mine.py"):
            file.unlink()
        for name in ("first", "second"):
            dask(name, "worker", address, "--nthreads", "1", "--no-nanny")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=300)
        trapped(tmp_path).kill()
        assert sweep.wait() == 0, sweep.stderr.read()
    assert_same_table(tmp_path / "out", alone)


def test_failed_runs_are_recorded_and_the_rest_go_on(tmp_path):
    (plan := prepare(tmp_path)).write_text(
        'scenarios = "*.json"\n[cases]\nfatal.strategy = "mine.py:Fatal"\n'
        'stuck.strategy = "never"\nfine.planner = "bfioq"'
    )
    (tmp_path / "=a.json").write_text("{")
    done = stormroute("sweep", plan, "--out", tmp_path / "out")
    assert (done.returncode, "5 of 6 runs failed" in done.stderr) == (1, True)
    broken, _, _, fatal, stuck, fine = rows(tmp_path / "out")
    assert "truncated" in broken["error"]
    assert "The worker died" in fatal["error"]
    assert "strategy is 'never'" in stuck["error"]
    assert (fatal["cost"], fine["error"]) == ("", "")
    assert float(fine["cost"]) == pytest.approx(api.run(tmp_path / "b.json", planner="bfioq").cost)


def test_another_tables_folder_is_refused(tmp_path):
    (tmp_path / "results.csv").write_text("mine")
    assert "already holds results.csv" in refusal("sweep", prepare(tmp_path), "--out", tmp_path)
    assert (tmp_path / "results.csv").read_text() == "mine"
