"""The rules that exist for Windows and macOS, each on its own."""

import errno
import io
import json
import os
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path
from unittest.mock import patch

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metronome import locking
from stormroute.cli.streams import prepare_output, print_json
from stormroute.cli.terminal import print_table
from stormroute.cli.wildcards import expanded
from stormroute.errors import InputError
from stormroute.forecasts.times import instant
from stormroute.formats import writing
from stormroute.runtime.plugins.loading import locate
from stormroute.runtime.processes.pipes import reader_may_be_gone
from stormroute.runtime.processes.system import kill_with_descendants
from tests.support.broker import wait_until
from tests.support.outside import needs_unix


def printed(encoding, show, what):
    with patch("sys.stdout", io.TextIOWrapper(io.BytesIO(), encoding, newline="")) as out:
        show(what)
        out.flush()
        return out.buffer.getvalue()


@given(st.text('aé°Ł¥🚛\\"\n'), st.sampled_from(["cp1252", "cp437", "ascii", "shift_jis", "utf-8"]))
def test_json_reads_back_as_utf8_whatever_the_terminal(name, encoding):
    assert json.loads(printed(encoding, print_json, json.dumps(name, ensure_ascii=False))) == name


def test_a_table_stays_straight_where_letters_become_escapes():
    table = printed("cp1252", print_table, [["Łąka", "1"], ["Café", "22"]]).decode("cp1252")
    assert table.splitlines() == ["\\u0141\\u0105ka   1", "Café            22"]


def test_output_that_is_no_file_is_left_alone():
    with patch("sys.stdout", io.StringIO()) as out:
        prepare_output()
        print_json('"Ł"')
    assert out.getvalue() == '"Ł"\n'


def test_only_stars_and_question_marks_are_patterns(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("x", "1")
    for name in ("b.csv", "a.csv", "town1.json", "[old] a.gpx"):
        Path(name).touch()
    literal = ["town[1].json", "town$x.json", "highway=*", "*.none"]
    found = expanded(["?.csv", "[old]*", *literal])
    assert list(found) == ["a.csv", "b.csv", "[old] a.gpx", *literal]
    assert list(expanded(["~/cards/"])) == [f"{Path.home()}/cards/"]


def test_a_file_is_known_under_another_name(tmp_path):
    town, alias, other = (tmp_path / name for name in ("town.json", "alias.json", "other.json"))
    town.touch()
    os.link(town, alias)  # As Town.json is on macOS: no path leads from the one to the other.
    assert writing.same_file(town, alias)
    assert writing.same_file(other, tmp_path / "new" / ".." / "other.json")
    assert not writing.same_file(town, other)


@pytest.mark.parametrize(("refusals", "content"), [(2, "new"), (9, "old")])
def test_a_file_that_is_open_elsewhere_is_waited_for(tmp_path, monkeypatch, refusals, content):
    (sheet := tmp_path / "results.csv").write_text("old")
    left, replace, said = iter(range(refusals)), Path.replace, ""

    def as_on_windows(draft, path):
        for _ in left:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(draft, path)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr(writing, "_WINDOWS", True)
    monkeypatch.setattr(writing, "_PAUSES", (0, 0, 0))
    try:
        writing.write_atomically(sheet, "new")
    except InputError as error:
        said = str(error)
    assert (sheet.read_text(), list(tmp_path.iterdir())) == (content, [sheet])
    assert ("close it there" in said) == (content == "old")


def test_a_folder_has_one_holder_at_a_time_and_keeps_no_trace(tmp_path, monkeypatch):
    monkeypatch.setattr(locking, "_SECONDS_TO_WAIT", 0)
    first, second = locking.open_folder(tmp_path), locking.open_folder(tmp_path)
    assert (locking.lock(first), locking.lock(second)) == (True, False)
    os.close(first)
    assert locking.lock(second)
    os.close(second)
    assert not list(tmp_path.iterdir())


def test_only_a_closed_pipe_is_ignored():
    for number in (errno.EPIPE, errno.EINVAL):
        with reader_may_be_gone():
            raise OSError(number, "closed")
    with pytest.raises(OSError, match="full"), reader_may_be_gone():
        raise OSError(errno.ENOSPC, "full")


def test_a_killed_process_takes_its_child_with_it():
    sleeper = "import os, time; print(os.getpid(), flush=True); time.sleep(60)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {sleeper!r}])"
    with subprocess.Popen([sys.executable, "-c", parent], stdout=subprocess.PIPE) as process:
        child = psutil.Process(int(process.stdout.readline()))
        kill_with_descendants(process)

    def has_ended():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert wait_until(has_ended, seconds=10)


@needs_unix
def test_macos_limit_on_open_files_leaves_room_for_200_vehicles():
    code = (
        "import os, resource as r; from stormroute.runtime.processes import system; "
        "r.setrlimit(r.RLIMIT_NOFILE, (256, 1000)); system.allow_many_pipes(); "
        "print(len([os.pipe() for _ in range(200)]))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]) == b"200\n"


def test_a_drive_is_not_taken_for_a_module():
    with pytest.raises(InputError, match=r"is named like my_planner\.py:MyClass"):
        locate("planner", r"C:\plans\mine")
    with pytest.raises(InputError, match=r"C:\\plans\\mine\.py cannot be read"):
        locate("planner", r"C:\plans\mine.py:Mine")


def test_the_winter_of_1963_has_a_date():
    winter = datetime(1963, 1, 23, 6, tzinfo=UTC)
    assert instant(winter.timestamp(), UTC) == winter
