"""What the manual names exists: in prose, in tables, and in the samples that are not run."""

import inspect
import pkgutil
import re
import shlex
import tomllib
from argparse import ArgumentParser
from functools import cache
from importlib import import_module
from itertools import takewhile
from unittest.mock import patch

import pytest
from typer.main import get_command

import stormroute
from make import TASKS
from stormroute.cli.app import app
from tests.support.manual import DOCS, PAGES, anchors, blocks, commands, links, name_of, spans
from tests.support.outside import ROOT

STORMROUTE = get_command(app)
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
FOLDERS = "agents|benchmarks|decision_center|docker|docs|examples|metronome|solver|stormroute|tests"
FLAG = re.compile(r"(?<!\S)--[a-z][a-z-]*")
PYTHON = re.compile(r"((?:stormroute|metronome)(?:\.[A-Za-z_]+)+)(\(.*\))?")
NOT_PYTHON = re.compile(r"stormroute\.(planners|strategies|RUN)\b")  # Entry points, routing keys.
OF_OTHER_TOOLS = {"--build"}  # docker compose up


def flags_of(command):
    """With those of the commands under it."""
    own = {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)}
    return own.union(["--help"], *map(flags_of, getattr(command, "commands", {}).values()))


class ParserFoundError(Exception):
    """Stops a benchmark before it does any work."""


@cache
def parser_of(benchmark):
    """None if it takes no flags."""
    if "parse_args" not in (ROOT / f"benchmarks/{benchmark}.py").read_text():
        return None

    def stop(parser, *_):
        raise ParserFoundError(parser)

    with patch.object(ArgumentParser, "parse_args", stop), pytest.raises(ParserFoundError) as found:
        import_module(f"benchmarks.{benchmark}").main([])
    return found.value.args[0]


@cache
def benchmark_flags():
    parsers = (parser_of(path.stem) for path in (ROOT / "benchmarks").glob("*.py"))
    return {flag for each in filter(None, parsers) for flag in FLAG.findall(each.format_help())}


def check_command(words):
    command = STORMROUTE
    for word in takewhile(lambda word: word[0] != "-", words):
        if hasattr(command, "commands"):
            assert word in command.commands, f"there is no command {word}"
            command = command.commands[word]
    assert not (unknown := set(FLAG.findall(" ".join(words))) - flags_of(command)), unknown


def check_benchmark(name, words):
    assert (ROOT / f"benchmarks/{name}.py").is_file(), f"there is no benchmark {name}"
    if (parser := parser_of(name)) is None:
        assert not FLAG.search(" ".join(words)), f"{name} takes no flags"
    elif any(word.isupper() and word.isalpha() for word in words):  # Such as `--set SET`.
        assert set(FLAG.findall(" ".join(words))) <= set(FLAG.findall(parser.format_help()))
    else:
        with patch.object(parser, "error", side_effect=AssertionError(f"{name} refuses it")):
            parser.parse_args(words)


def check_python(name, arguments):
    try:
        thing = pkgutil.resolve_name(name)
    except (AttributeError, ImportError) as error:
        raise AssertionError(error) from None
    if keywords := set(re.findall(r"(\w+)=", arguments or "")):
        assert not (unknown := keywords - set(inspect.signature(thing).parameters)), unknown


def check(code, page=""):
    code = re.sub(r"\s+#.*", "", code)
    if found := re.search(r"(?:^|\s)stormroute ((?!->)\S.*)", code):
        check_command(found[1].split())
    elif " --" in code and code.split()[0] in STORMROUTE.commands:
        check_command(code.split())
    elif found := re.match(r"python -m benchmarks\.(\w+)(.*)", code):
        check_benchmark(found[1], shlex.split(found[2]))
    elif code.startswith("--"):
        known = flags_of(STORMROUTE) | OF_OTHER_TOOLS
        known |= benchmark_flags() if "python -m benchmarks." in page else set()
        assert not (unknown := set(FLAG.findall(code)) - known), unknown
    elif found := re.fullmatch(r"(?:make|(?:python3?|py) make\.py) (\w+)", code):
        assert found[1] in TASKS, "there is no such task"
    elif found := re.search(r"pip install .*\[(\w+)\]", code):
        assert found[1] in PROJECT["optional-dependencies"], "there is no such extra"
    elif (found := PYTHON.fullmatch(code)) and not NOT_PYTHON.match(code):
        check_python(*found.groups())
    for path in re.findall(rf"(?<!--out )(?<!\S)(?:{FOLDERS})/[\w./-]*(?=[\s:]|$)", code):
        assert (ROOT / path).exists(), f"there is no {path}"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_code_that_is_not_run_names_real_things(page):
    text, faults = page.read_text(), []
    marked = [each.text for block in blocks(text) for each in commands(block) if each.marked]
    for code in (*marked, *spans(text)):
        try:
            check(code, text)
        except AssertionError as error:
            faults.append(f"`{code}`: {error}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for link in links(page.read_text()):
        if "://" not in link:
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            assert target.exists(), link
            assert not anchor or anchor in anchors(target.read_text()), link


@pytest.mark.parametrize("contents", [ROOT / "README.md", ROOT / "docs/index.md"], ids=name_of)
def test_the_contents_list_every_page(contents):
    listed = {contents.parent / link for link in links(contents.read_text())}
    assert set(DOCS) - listed <= {ROOT / "docs/index.md"}


def test_the_api_reference_has_every_public_name():
    entries = re.findall(
        r"(?m)^::: stormroute\.(\w+)$", (ROOT / "docs/reference/api.md").read_text()
    )
    assert sorted(entries) == sorted([*stormroute.__all__, "plugins"])


def test_the_rest_of_the_project_names_real_pages():
    patterns = ["*.yaml", "*.toml", *(f"{folder}/**/*.py" for folder in FOLDERS.split("|"))]
    paths = {path for pattern in patterns for path in ROOT.glob(pattern)}
    frozen = set(ROOT.glob("tests/compatibility/programs/*.py"))  # As the release had them.
    texts = (path.read_text() for path in paths - frozen)
    named = {page for text in texts for page in re.findall(r"\bdocs/[\w/-]+\.md", text)}
    assert named
    assert named <= set(map(name_of, DOCS))


@pytest.mark.parametrize(
    "code",
    [
        "stormroute drive",
        "stormroute generate grid --requests 3",
        "solve --pace 50",
        "--colour",
        "python -m benchmarks.nothing",
        "python -m benchmarks.carp --set nothing",
        "make nothing",
        "python3 make.py nothing",
        "pip install '.[nothing]'",
        "stormroute.drive",
        "stormroute.run(town, colour=1)",
        "examples/nothing.json",
    ],
)
def test_a_wrong_name_is_noticed(code):
    with pytest.raises(AssertionError):
        check(code)
