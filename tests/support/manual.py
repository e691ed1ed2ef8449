"""The manual as samples, inline code and links. docs/development/testing.md has the conventions."""

import re
from typing import NamedTuple

from markdown_it import MarkdownIt

from tests.support.outside import ROOT

DOCS = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "benchmarks/README.md", *DOCS]
_NEEDS = re.compile(r"(^|\s)#.*\bneeds (PyPI|Docker|root|outside data|idle cores|minutes)\b")


class Block(NamedTuple):
    line: int
    language: str
    text: str


class Command(NamedTuple):
    text: str
    marked: bool
    """Whether it says that it needs something that the tests do not have."""
    output: str | None
    """What it prints, in a `console` block."""


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def _tokens(text):
    return MarkdownIt("commonmark").enable("table").parse(text)


def blocks(text):
    """Indented blocks too, which have no language."""
    found = (token for token in _tokens(text) if token.type in ("fence", "code_block"))
    return [Block(token.map[0] + 1, token.info.strip(), token.content) for token in found]


def commands(block):
    text = block.text.replace("\\\n", "")
    if block.language == "console":
        before, *parts = re.split(r"(?m)^\$ (.*)\n", text)
        assert not before, f"line {block.line}: a console block must begin with $"
        lines = zip(parts[::2], parts[1::2], strict=True)
    else:
        lines = [(line, None) for line in text.splitlines() if block.language == "sh" and line]
    rest_marked = False
    for line, output in lines:
        marked = rest_marked or bool(_NEEDS.search(line))
        if line.startswith("#"):
            rest_marked = marked
        else:
            yield Command(line, marked, output)


def _inline(text):
    return [child for token in _tokens(text) for child in token.children or ()]


def spans(text):
    return [token.content for token in _inline(text) if token.type == "code_inline"]


def links(text):
    found = (token.attrs.get("href") or token.attrs.get("src") for token in _inline(text))
    return list(filter(None, found))


def anchors(text):
    """As GitHub makes them."""
    titles = re.findall(r"(?m)^#+ (.*)", re.sub(r"(?s)```.*?```", "", text))
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}
