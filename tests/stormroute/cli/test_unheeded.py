import warnings
from types import SimpleNamespace

import pytest
import typer

from stormroute.cli.app import app
from stormroute.cli.unheeded import Command

COMMANDS = dict(typer.main.get_command(app).commands)
COMMANDS |= COMMANDS.pop("generate").commands


def parsed(line):
    name, *words = line.split()
    with warnings.catch_warnings(record=True, action="always") as said:
        context = COMMANDS[name].make_context(name, words)
    return context.params, [str(each.message) for each in said]


def test_every_command_looks_at_its_flags():
    assert all(isinstance(command, Command) for command in COMMANDS.values())


def test_the_last_value_is_used_and_named():
    flags, said = parsed("import map --out a --capacity 3000 --capacity=4000")
    assert flags["capacity"] == 4000
    assert said == ['--capacity was given 2 times, but takes one value. The last is used: "4000".']


def test_a_switch_and_its_opposite_are_named():
    assert parsed("solve a --waiting --no-waiting")[1][0].endswith("is used: --no-waiting.")


@pytest.mark.parametrize(
    "url", ["amqp://me:secret@host", "me:a@secret@host", "amqps://host/?ssl_options=secret"]
)
def test_a_password_is_not_shown(url):
    (said,) = parsed(f"run --bus memory --bus {url}")[1]
    assert "host" in said
    assert "secret" not in said


@pytest.mark.parametrize(
    ("line", "sentence"),
    [
        ("solve a --effort 2 --time-limit 3", "--effort has no effect with --time-limit"),
        ("solve a --method vnd --threads 2", "--threads has no effect on vnd"),
        ("run --planner vnd --effort 2", "--effort has no effect on vnd"),
        ("run --linger 2", "--linger has no effect without --metrics"),
    ],
)
def test_an_idle_flag_is_named(line, sentence):
    (said,) = parsed(line)[1]
    assert said.startswith(sentence)


@pytest.mark.parametrize(
    "line",
    ["import map --out a --treat a --treat b", "solve a --json --json", "run --name --name"],
)
def test_flags_that_may_be_repeated_get_no_warning(line, monkeypatch):
    monkeypatch.setenv("STORMROUTE_LINGER", "3")
    assert parsed(line)[1] == []


@pytest.mark.parametrize(
    "changed",
    [
        SimpleNamespace(),
        SimpleNamespace(parse_args=lambda: None),
        SimpleNamespace(parse_args=lambda _: ({}, [])),
        SimpleNamespace(parse_args=lambda _: ({}, [], ["--seed"])),
    ],
)
def test_a_command_goes_without_warnings_if_typers_parser_changes(monkeypatch, changed):
    # Typer's own use of its parser comes first, and goes on working.
    makers = [Command.make_parser, lambda *_: changed]
    monkeypatch.setattr(Command, "make_parser", lambda *given: makers.pop(0)(*given))
    flags, said = parsed("solve a --seed 1 --seed 2")
    assert (flags["seed"], said, makers) == (2, [], [])
