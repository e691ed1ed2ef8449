"""What people see. rich is loaded only when something is drawn."""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING

from stormroute.cli.streams import as_printed, print_json

if TYPE_CHECKING:
    from stormroute.result import Result

Show = Callable[[float, float], None]
_Reading = tuple[float | None, str]
"""How full the bar is, from 0 to 1 (None: it pulses), and the text beside it."""


def plain(text: str) -> str:
    """Text from a file, with nothing left in it that a terminal would obey."""
    return "".join(
        c if c.isprintable() or c in "\xa0\u202f" else c.encode("unicode_escape").decode()
        for c in text
    )


def complain(sentence: str) -> None:
    print(plain(sentence), file=sys.stderr)


def storm_bar() -> AbstractContextManager[Show | None]:
    """To be told the simulated time, and that of the weather's last news."""

    def read(now: float, end: float) -> _Reading:
        # Vehicles may still be out after that: never show the bar as full.
        return now / max(end, now * 1.02) if now else None, f"time {now:,.0f}"

    return _bar("Storm", read)


def planning_bar(bounds: Sequence[float] = ()) -> AbstractContextManager[Show | None]:
    """To be told the share of the budget that is spent, and the best cost so far.

    `bounds` holds the latest lower bound, once there is one.
    """

    def read(share: float, cost: float) -> _Reading:
        figures = [f"cost {cost:,.2f}"] if math.isfinite(cost) else []
        figures += [f"lower bound {bound:,.2f}" for bound in bounds]
        return min(share, 0.99) or None, ", ".join(figures)

    return _bar("Planning", read)


def sweep_bar() -> AbstractContextManager[Show | None]:
    """To be told how many runs are done, of how many."""
    return _bar("Sweep", lambda done, total: (done / total, f"{done:,} of {total:,} runs"))


def fleet_bar() -> AbstractContextManager[Show | None]:
    """To be told how many plans are made, of how many that are known to be needed."""
    return _bar("Sizing", lambda done, total: (done / total or None, f"{done} of {total} plans"))


@contextmanager
def _bar(label: str, read: Callable[[float, float], _Reading]) -> Iterator[Show | None]:
    """A bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn(label),
        BarColumn(),
        TextColumn("{task.description}"),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)

        def show(first: float, second: float) -> None:
            share, text = read(first, second)
            bar.update(task, completed=share, total=None if share is None else 1, description=text)

        yield show


def print_result(result: "Result", as_json: bool) -> None:
    if as_json:
        print_json(result.to_json())
        return
    from stormroute.result import tables

    for number, rows in enumerate(tables(result)):
        print(end="\n" * bool(number))
        print_table(rows)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Labels to the left, and the other columns to the right."""
    rows = [[as_printed(plain(cell)) for cell in row] for row in rows]
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for label, *cells in rows:
        print("  ".join([label.ljust(first), *map(str.rjust, cells, widths)]))
