"""Each page's fenced blocks are run as a reader would run them, unless they say what they need."""

import os
import re
import shlex
import shutil

import pytest

from tests.support.broker import broker_url, run_name
from tests.support.command import COMMAND, environment
from tests.support.manual import PAGES, blocks, commands, name_of
from tests.support.outside import ROOT
from tests.support.servers import background, free_port, tool

BROKER = "amqp://127.0.0.1"
LIKE_A_COMMAND = re.compile(r"(?m)^\s*(\$|stormroute|python3?|pip|make|docker|dask) +[a-z]")


def steps(text):
    """A line of the page, shell code for it, and the output that the page promises, if any."""
    unused = set()
    for block in blocks(text):
        where, used = f"line {block.line}", block.text
        if block.language in ("sh", "console"):
            wanted = [command for command in commands(block) if not command.marked]
            used = "\n".join(command.text for command in wanted)
            yield from ((block.line, command.text, command.output) for command in wanted)
            yield block.line, "wait_for_jobs", None
        elif block.language == "python":
            yield block.line, f"python -c {shlex.quote(block.text)}", None
        elif block.language == "toml":
            named = re.match(r"# ([\w-]+\.toml)\n", block.text)
            assert named, f"{where}: a TOML sample must begin with a comment that names its file"
            yield block.line, f"printf %s {shlex.quote(block.text)} > {named[1]}", None
            unused = {name for name in unused if name not in used} | {named[1]}
            continue
        else:
            assert block.language == "text", f"{where}: no test runs a {block.language!r} block"
            assert not LIKE_A_COMMAND.search(block.text), f"{where}: a text block holds a command"
            continue
        unused = {name for name in unused if name not in used}
    assert not unused, f"no sample that is run uses {unused}"


def script(planned):
    lines = ["set -eo pipefail", "started=()"]
    lines += ['wait_for_jobs() { for job in "${started[@]}"; do wait $job; done; started=(); }']
    for number, (line, code, output) in enumerate(planned):
        lines.append(f"echo {shlex.quote(f'line {line}: {code}')} >&2")
        if re.search(r"&\s*(#.*)?$", code):
            lines += [code, "started+=($!)"]
        elif output:  # It may show an error.
            lines.append(f"{{ {code}\n}} > .printed-{number} 2>&1 || true")
        else:  # `set -e` alone would miss a failure before an &&.
            lines += [code, "[ $? = 0 ]"]
    return "\n".join(lines)


def apart(text):
    """With a broker, ports and a run's name that disturb nobody else."""
    for port in set(re.findall(r"127\.0\.0\.1:([1-9]\d*)", text)):
        text = re.sub(rf"\b{port}\b", str(free_port()), text)
    return text.replace("tonight", run_name())


def follow(text, folder):
    planned = list(steps(apart(text)))
    code = script(planned)
    if BROKER in code:
        code = code.replace(BROKER, broker_url())
    if "curl " in code:
        tool("curl")
    shutil.copytree(ROOT / "examples", folder / "examples")
    path = os.pathsep.join([str(COMMAND.parent), os.environ["PATH"]])
    variables = environment(PATH=path, STORMROUTE_EFFORT="0.02", no_proxy="127.0.0.1")
    with background([tool("bash"), "-c", code], folder / "shell", cwd=folder, env=variables) as sh:
        assert sh.wait() == 0, sh.err()[-3000:]
    for number, (line, _, output) in enumerate(planned):
        if output:
            printed = re.sub(r"(?m)^Compiling.*\n", "", (folder / f".printed-{number}").read_text())
            pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", output)))
            assert re.fullmatch(pattern, printed, re.DOTALL), f"line {line} prints:\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_a_pages_samples_work(page, tmp_path):
    follow(page.read_text(), tmp_path)


@pytest.mark.parametrize(
    ("page", "complaint"),
    [
        ("```sh\nstormroute --no-such-flag\n```", "No such option"),
        ("```sh\nfalse && true\n```", "line 1: false"),
        ("```sh\nfalse &\n```", "wait_for_jobs"),
        ("```sh\nfalse  # needs luck\n```", "line 1: false"),
        ("```sh\ntrue  # needs Docker\nfalse\n```", "line 1: false"),
        ("```console\n$ echo one\ntwo\n```", "prints:\n *one"),
        ("```python\n1 / 0\n```", "ZeroDivisionError"),
        ("```toml\nformat = 1\n```", "names its file"),
        ("```toml\n# a.toml\n```\n```sh\ncat a.toml  # needs root\n```", "no sample that is run"),
        ("```text\nstormroute run\n```", "holds a command"),
        ("```bash\ntrue\n```", "no test runs"),
        ("```\ntrue\n```", "no test runs"),
        ("    true", "no test runs"),
    ],
)
def test_a_broken_or_unrun_sample_fails(page, complaint, tmp_path):
    with pytest.raises(AssertionError, match=complaint):
        follow(page, tmp_path)
