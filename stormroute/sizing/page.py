"""The findings as a file: a page with no scripts that prints on A4, or the plot alone."""

import os
from collections.abc import Iterator
from pathlib import Path

from markupsafe import Markup

from stormroute.errors import InputError
from stormroute.formats.error_text import encodable
from stormroute.formats.writing import same_file
from stormroute.outputs.markup import tag
from stormroute.sizing.plot import plot
from stormroute.sizing.study import Findings
from stormroute.sizing.table import Table, notes, tables

_PAGE = Markup("""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
@page {{ size: A4; margin: 14mm; }}
body {{ max-width: 800px; margin: 0 auto; padding: 16px; color: #1b2333; background: #fff;
  font: 14px/1.45 system-ui, "Liberation Sans", sans-serif; overflow-wrap: anywhere; }}
h1 {{ margin: 0; font-size: 24px; }}
h2 {{ margin: 20px 0 4px; font-size: 15px; break-after: avoid; }}
#advice {{ padding: 10px 14px; border-left: 4px solid #009e73; font-size: 17px; }}
#advice, .best {{ background: #dff3ea; print-color-adjust: exact; }}
table {{ width: 100%; border-collapse: collapse; font-size: 13px; }}
th, td {{ padding: 4px 6px; border-bottom: 1px solid #c9ced8; text-align: right; }}
th:first-child {{ min-width: 4.5em; text-align: left; }}
tr, svg {{ break-inside: avoid; }}
footer {{ margin-top: 16px; color: #566079; font-size: 12px; }}
</style>
</head>
<body>
{body}
</body>
</html>
""")
_KEY = (
    "* is the recommended size. Out is how many trucks the plan sends out. Cost is what the "
    "planner minimises, in the scenario's own unit: driving, trucks, and being early or late. Each "
    "row is one plan, under the first forecast. Made by stormroute."
)


def check_out(out: Path, scenario: Path) -> None:
    """Refuses a file that could not be written, before any time is spent on planning."""
    if out.suffix.lower() not in (".html", ".htm", ".svg"):
        raise InputError(f"--out is {out}, but must be a file that ends in .html or .svg.")
    if same_file(out, scenario):
        raise InputError(f"--out {out} would overwrite the scenario. Choose another name.")
    folder = next(filter(os.path.exists, out.absolute().parents))
    if os.path.isdir(out) or not (folder.is_dir() and os.access(folder, os.W_OK)):  # noqa: PTH112
        raise InputError(f"--out is {out}, but no file can be written there. Choose another.")


def file_for(findings: Findings, out: Path) -> str:
    """An SVG or a page, by the ending of `out`."""
    scenario, advice = findings.question.scenario, findings.advice.sentence()
    title = f"How many trucks does {scenario.name} need?"
    if out.suffix.lower() == ".svg":
        return encodable(plot(findings, [title, advice]))
    first, *others = tables(findings).items()
    body = [
        tag("h1", title),
        tag("p", advice, id="advice"),
        _table(first[1]),
        *(tag("p", note) for note in notes(findings)),
        plot(findings),
        *(tag("h2", heading) + _table(table) for heading, table in others),
        tag("footer", f"{_KEY} {scenario.credit or ''}"),
    ]
    return encodable(_PAGE.format(title=title, body=Markup("\n").join(body)))


def _table(table: Table) -> Markup:
    headings = Markup().join(tag("th", cell, scope="col") for cell in table[0])
    rows = Markup().join(_rows(table))
    return tag("table", tag("thead", tag("tr", headings)) + tag("tbody", rows))


def _rows(table: Table) -> Iterator[Markup]:
    for label, *cells in table[1:]:
        row = tag("th", label, scope="row") + Markup().join(tag("td", cell) for cell in cells)
        yield tag("tr", row, class_="best") if label.endswith("*") else tag("tr", row)
