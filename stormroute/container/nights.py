"""A night for each `docker compose up`, each with a folder and a report of its own."""

import subprocess
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from agents.addresses import DECISION_CENTER
from metronome import BusError
from metronome.amqp.frames import Frame
from metronome.amqp.observer import Observer
from stormroute.cli.terminal import complain
from stormroute.container.folders import choose_folder, close_folder, has_begun
from stormroute.container.restarts import POLL_SECONDS, Restarted
from stormroute.errors import RunError
from stormroute.outputs.replay.stored import RESULT, SCENARIO


def play_nights(process: Restarted, out: Path, on_host: str) -> int:
    """Returns the exit status of a night that fails. A good one keeps its metrics up."""
    while True:
        folder = choose_folder(out, process.name, on_host)
        shown = f"{on_host.rstrip('/')}/{folder.name}"
        complain(f"{'Resuming the' if has_begun(folder) else 'A new'} night in {shown}.")
        process.start(partial(_variables, folder))
        try:
            _see_through(process, folder, shown)
        except RunError:
            close_folder(folder)
            raise
        except KeyboardInterrupt:
            # Compose may stop a metronome that has failed, and is still telling the others.
            if (process.stop() or 0) > 0:
                close_folder(folder)
            raise
        close_folder(folder)
        if not _another_is_wanted(process):
            return process.wait()
        process.stop()


def _variables(folder: Path) -> dict[str, str]:
    variables = {"STORMROUTE_OUT": str(folder)}
    if has_begun(folder):
        # The night's own copy, since the user may be editing the original for the next one.
        variables |= {"STORMROUTE_SCENARIO": str(folder / SCENARIO), "STORMROUTE_RESUME": "1"}
    return variables


def _see_through(process: Restarted, folder: Path, shown: str) -> None:
    while process.poll() is None and not (folder / RESULT).exists():
        time.sleep(POLL_SECONDS)
    if (folder / RESULT).exists():
        if subprocess.run(["stormroute", "report", folder], stdout=subprocess.DEVNULL).returncode:
            raise RunError(f"The night in {shown} has finished, but has no report.")
        complain(f"The report is {shown}/report.html")


def _another_is_wanted(process: Restarted) -> bool:
    """Wait while the metrics stay up, and say whether a new decision centre has appeared.

    Another `up` starts the agents again, but leaves a container that is still running alone.
    """
    wanted = False

    def hear(_run: str, frame: Frame) -> None:
        nonlocal wanted
        if not frame.session:
            wanted = True
            observer.stop()

    def beat() -> None:
        if process.poll() is not None:
            observer.stop()

    while process.role and not wanted and process.poll() is None:
        with suppress(BusError):
            observer = Observer(process.bus, process.name)
            observer.listen([("presence", DECISION_CENTER)], hear, beat)
        time.sleep(POLL_SECONDS)
    return wanted
