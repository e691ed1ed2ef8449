"""The commands without what only Unix has, on terminals that lack most letters."""

import json
import os
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.support.broker import broker_url, processes, run_name, wait_until
from tests.support.command import COMMAND, environment, result_of, without_timing
from tests.support.outside import ROOT, judge, needs_unix

pytestmark = needs_unix  # Windows needs no imitation.

STREETS = "from,to,length,name\nŁąka,b,300,Świętokrzyska\nb,c,400,Café 🚛\nc,Łąka,500,Żelazna\n"


class Windows:
    def __init__(self, folder):
        self.folder, self.log = folder, folder / "processes"
        self.log.mkdir()

    def start(self, *words, encoding="cp1252", **options):
        paths = [str(ROOT / "tests/support/like_windows"), os.environ.get("PYTHONPATH")]
        variables = environment(
            PYTHONPATH=os.pathsep.join(filter(None, paths)),
            PYTHONIOENCODING=encoding,
            LIKE_WINDOWS_LOG=str(self.log),
            TERM="xterm",
        )
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        return subprocess.Popen(words, cwd=self.folder, env=variables, **options)

    def stormroute(self, *words, status=0, encoding="cp1252"):
        """What it prints, on both streams."""
        with self.start(COMMAND, *words, encoding=encoding) as process:
            out, err = process.communicate()
        assert (process.returncode, b"Traceback" in err) == (status, False), err
        return (out + err).decode(encoding)


@pytest.fixture
def windows(tmp_path):
    (tmp_path / "ulice.csv").write_text(STREETS, "utf-8")
    return Windows(tmp_path)


def test_the_imitation_lacks_what_windows_lacks(windows):
    code = (
        "import os, signal, sys; from importlib.util import find_spec; "
        "print(hasattr(os, 'getuid'), hasattr(os, 'killpg'), hasattr(signal, 'SIGKILL'), "
        "find_spec('fcntl'), open(os.devnull).encoding, sys.stdout.encoding)"
    )
    out, _ = windows.start(sys.executable, "-c", code).communicate()
    assert out == b"False False False None cp1252 cp1252\n"


def test_a_town_is_imported_played_over_the_broker_and_reported(windows):
    assert "Wrote \\u0141ód\\u017a.json." in windows.stormroute(
        "import", "ulice.csv", "--out", "Łódź.json"
    )
    run, flags = run_name(), ["--effort", "0.05", "--json"]
    on_broker = ["--bus", broker_url(), "--name", run]

    with windows.start(COMMAND, "run", "Łódź.json", *on_broker, *flags) as launcher:
        # With no --out, the metronome comes back by a journal in the temporary folder.
        os.kill(wait_until(lambda: "garage" in (up := processes(run)) and up)["metronome"], 9)
        out, err = launcher.communicate()
    kept = windows.stormroute("run", "Łódź.json", *on_broker, *flags, "--out", "noc-Ł")

    assert launcher.returncode == 0, err
    assert b"metronome died" in err
    result = json.loads(out.decode("ascii"))
    judge(windows.folder / "Łódź.json", result)
    in_memory = result_of("run", windows.folder / "Łódź.json", *flags[:2])
    assert without_timing(result) == without_timing(in_memory) == without_timing(json.loads(kept))
    assert "Łąka" in json.dumps(result, ensure_ascii=False)
    started = " ".join(path.read_text() for path in windows.log.iterdir())
    assert all(f"'{name}'" in started for name in ("metronome", "garage", "decision_center", "v1"))
    assert not processes(run)

    windows.stormroute("report", "noc-Ł")
    windows.stormroute("export", "noc-Ł", "--out", "trasy-ż.csv")
    assert "Żelazna" in (windows.folder / "noc-Ł/report.html").read_text("utf-8")
    assert "Café 🚛" in (windows.folder / "trasy-ż.csv").read_text("utf-8")


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_help_and_errors_are_printed_in_any_encoding(windows, encoding):
    with windows.start(COMMAND, "weather", "--help", encoding=encoding) as process:
        assert b"C for frost" in process.communicate()[0]
    assert process.returncode == 0
    refusal = windows.stormroute("check", "Ł.json", "x", status=2, encoding=encoding)
    assert refusal == "\\u0141.json: there is no such file.\n"


def test_a_progress_bar_is_drawn_on_a_cp1252_terminal(windows):
    code = (
        "from stormroute.cli.terminal import sweep_bar\nwith sweep_bar() as show:\n    show(1, 2)"
    )
    screen, terminal = os.openpty()
    drawn = b""
    with windows.start(sys.executable, "-c", code, stderr=terminal) as process:
        os.close(terminal)
        with suppress(OSError):  # How Linux says that the other end has closed.
            while chunk := os.read(screen, 4096):
                drawn += chunk
    os.close(screen)
    assert (process.returncode, b"1 of 2 runs" in drawn, b"\\u" in drawn) == (0, True, False)


def test_a_reader_that_has_gone_ends_a_command_quietly(windows):
    with windows.start(COMMAND, "import", "ulice.csv", "--out", "town.json") as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert (windows.folder / "town.json").exists()
