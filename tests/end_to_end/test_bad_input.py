import json

import pytest

from tests.support.command import refusal
from tests.support.examples import TWO_STREETS


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"capacity": 2', '"capacity": 0.5', ["e1", "0.5"]),
        ('"from": "b", "to": "c"', '"from": "b", "to": "depot"', ["e2", "reach"]),
        ('"from": "d", "to": "depot"', '"from": "d", "to": "d"', ["e1", "depot"]),
        ('"capacity": 2', '"capacity": 1', ["fleet.vehicles"]),
        ('"to": "b"', '"to": "nowhere"', ["unknown node", "nowhere"]),
        ('"capacity"', '"capcity"', ["capcity", '"capacity"']),
        ('"id": "bc"', '"id": "ab"', ['"ab"', "repeated"]),
        ('"speed": 0.8', '"speed": 0', ["speed is 0", "positive"]),
        ('"half_window": 1', '"half_window": NaN', ["half_window", "NaN"]),
        ('"compute": 0}}', '"comp', ["truncated"]),
        ('"format": 1', '"format": 3', ["format 3", "newer"]),
        ('"compute": 0', '"compute": 5', ["window is 0", "compute is 5"]),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(tmp_path, old, new, cause):
    path = tmp_path / "town.json"
    path.write_text(json.dumps(json.loads(TWO_STREETS.read_text())).replace(old, new))
    sentence = refusal("run", path)
    assert sentence.startswith(str(path))
    assert [word for word in cause if word not in sentence] == []


@pytest.mark.parametrize("command", ["run", "solve"])
def test_a_fleet_that_only_the_solver_finds_too_small_leaves_no_files(tmp_path, command):
    loops = [{"id": n, "from": 0, "to": 0, "time": 1, "service": {"demand": 2}} for n in range(3)]
    path = tmp_path / "town.json"
    fleet = {"depot": 0, "capacity": 3, "vehicles": 2}
    path.write_text(json.dumps({"streets": loops, "fleet": fleet}))
    sentence = refusal(command, path, "--out", tmp_path / "out")
    assert sentence.startswith(str(path))
    assert "vehicles" in sentence
    assert not list(tmp_path.glob("out/*"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run --strategy eager", "strategy is 'eager'"),
        ("run --window nan", "window is nan"),
        ("run --compute -1", "compute is '-1'"),
        ("run --compute soon", "work, measured or"),
        ("run --seed -1", "seed is -1"),
        ("run --bus http://me:secret@127.0.0.1", "bus is '...@127.0.0.1'"),
        ("solve --method best", "is 'best'"),
        ("solve --time-limit 0", "time limit is 0"),
    ],
)
def test_a_bad_flag_is_refused_with_its_value(arguments, cause):
    assert cause in refusal(*arguments.split(), TWO_STREETS)


def test_a_terminal_never_gets_control_characters_from_a_file(tmp_path):
    assert r"\x1b[2J" in refusal("run", tmp_path / "\x1b[2J.json")
