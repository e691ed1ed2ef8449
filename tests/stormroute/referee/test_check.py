"""`check` as users meet it: the command, the function, and results that are not results."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest

import stormroute
from stormroute import referee
from tests.support import command
from tests.support.examples import TWO_STREETS
from tests.support.towns import GONE
from tests.support.verdicts import FLOOD, NIGHT, SOLOMON, WEEK, changed


def files(case, folder):
    (folder / "result.json").write_text(json.dumps(case.result))
    return case.saved(folder), folder / "result.json"


def test_the_command_prints_the_cost_of_a_sound_result(tmp_path):
    done = command.stormroute("check", *files(NIGHT, tmp_path))
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.split()[:6] == ["Valid", "yes", "Cost", "172.00", "travel", "25.00"]


def test_the_command_exits_with_1_and_names_the_first_broken_rule(tmp_path):
    given, result = files(NIGHT.but({"routes.0.legs.4.end": 64, "cost": 0}), tmp_path)
    message = 'routes[0].legs[4]: v1 takes 19 to drive street "cd", but that takes 20.'
    sentence = command.refusal("check", given, result, status=1)
    assert sentence == f'{result} breaks the rule "duration": {message}'
    done = command.stormroute("check", given, result, "--json")
    assert (done.returncode, json.loads(done.stdout)) == (
        1,
        {"valid": False, "cost": None, "costs": None, "rule": "duration", "message": message},
    )


def test_the_command_takes_a_solomon_files_flags_and_a_folder(tmp_path):
    given, _ = files(SOLOMON.but({"cost": 103}), tmp_path)
    flags = ("--customers", 2, "--slope", 3, "--fixed-cost", 50)
    verdict = command.result_of("check", given, tmp_path, *flags)
    assert verdict["costs"] == {"travel": 12, "service": 20, "timing": 21, "fixed": 50}


def test_the_command_reads_a_pipe_and_a_toml_file_with_a_base(tmp_path):
    NIGHT.saved(tmp_path)
    (tmp_path / "free.toml").write_text('base = "input"\nfleet.fixed_cost = 0\n')
    done = subprocess.run(
        [command.COMMAND, "check", tmp_path / "free.toml", "-", "--forecast", "--json"],
        input=json.dumps(NIGHT.but({"cost": 66, "costs": GONE}).result),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, json.loads(done.stdout)["cost"]) == (0, 66)


def test_the_command_exits_with_2_for_a_malformed_result(tmp_path):
    given, result = files(NIGHT.but({"routes.0.legs.1.end": float("nan")}), tmp_path)
    assert command.refusal("check", given, result) == (
        f"{result}: this is not a result for this input "
        '(Expected a finite number - at "routes[0].legs[1].end").'
    )


def test_the_function_takes_a_result_a_dict_a_file_or_a_folder(tmp_path):
    result = stormroute.run(TWO_STREETS, planner="vnd", out=tmp_path)
    for each in (result, result.to_dict(), tmp_path, str(tmp_path / "result.json")):
        assert stormroute.check(TWO_STREETS, each).cost == 5.75
    assert stormroute.check(stormroute.read(TWO_STREETS), result).cost == 5.75


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ('{"cost": 1,', "line 1, column 12"),
        ("[]", "a table of keys"),
        ("[" * 100_000, "nested too deeply"),
        ('{"cost": ' + "9" * 5000 + "}", "endless number"),
        ('{"format": 2}', "format 2 is newer"),
        ('{"cost": 1, "vehicles": 1}', '"routes"'),
        (json.dumps(FLOOD.result), '"legs" - at "routes[0]"'),
        (json.dumps(NIGHT.but({"cost": "172"}).result), 'got "str" - at "cost"'),
        (json.dumps(NIGHT.but({"cost": float("inf")}).result), "finite"),
        (json.dumps(NIGHT.but({"routes.0.legs.0.served": GONE}).result), '"routes[0].legs[0]"'),
        (json.dumps(NIGHT.but({"routes.0.legs.2.served": True}).result), "A refill"),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_result_is_bad_input(tmp_path, text, words):
    (tmp_path / "result.json").write_text(text)
    with pytest.raises(stormroute.InputError, match=r"result\.json") as error:
        stormroute.check(NIGHT.saved(tmp_path), tmp_path)
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("case", "options", "words"),
    [(FLOOD, {"waiting": True}, "waiting"), (NIGHT, {"slope": 2}, "only for Solomon")],
)
def test_a_flag_of_another_kind_is_bad_input(tmp_path, case, options, words):
    with pytest.raises(stormroute.InputError, match=words):
        case.verdict(tmp_path, **options)


def paths(value, prefix=""):
    keys = value if isinstance(value, dict) else range(len(value))
    for key in keys:
        yield f"{prefix}{key}"
        if isinstance(value[key], dict | list):
            yield from paths(value[key], f"{prefix}{key}.")


@pytest.mark.parametrize("case", [NIGHT, FLOOD, WEEK], ids=["gritting", "rescue", "periodic"])
def test_no_value_anywhere_in_a_result_gives_a_traceback_or_another_cost(tmp_path, case):
    scenario = stormroute.read(case.saved(tmp_path))
    odd = [GONE, None, True, -1, 0, 0.5, 1e99, 1e308, 10**400, float("nan"), "", "\ud800", [], {}]
    for path in paths(case.result):
        for value in (*odd, [None], {"\ud800": 1}, "v" + "9" * 5000):
            try:
                verdict = stormroute.check(scenario, changed(case.result, {path: value}))
            except stormroute.InputError:
                continue
            assert verdict.cost == case.result["cost"] if verdict else verdict.message.encode()


def test_checking_loads_no_planner_and_no_numba(tmp_path):
    program = "import sys, stormroute; assert stormroute.check(*sys.argv[1:]); print(*sys.modules)"
    for case in (NIGHT, FLOOD, WEEK):
        words = [sys.executable, "-c", program, *files(case, tmp_path)]
        loaded = subprocess.run(words, capture_output=True, text=True, check=True).stdout.split()
        assert not {"numba", "numpy"} & set(loaded)


def test_the_referee_imports_only_readers_and_plain_types():
    allowed = (
        "stormroute.referee",
        "stormroute.errors",
        "stormroute.formats",
        "stormroute.kinds.reading",
        "stormroute.scenario",
        "solver.model",
        "solver.periodic.model",
        "solver.rescue.model",
        "agents.rescue.Delay",
        "agents.rescue.Request",
        "msgspec",
    )
    imported = {
        f"{node.module}.{name.name}" if isinstance(node, ast.ImportFrom) else name.name
        for path in Path(referee.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in node.names
    }
    ours = {name for name in imported if name.partition(".")[0] not in sys.stdlib_module_names}
    assert "solver.model.Street" in ours
    assert not {name for name in ours if not name.startswith(allowed)}
