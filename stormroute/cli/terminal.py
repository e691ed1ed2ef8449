"""What people see. rich is loaded only when something is drawn."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stormroute.result import Result


def plain(text: str) -> str:
    """Text from a file, with nothing left in it that a terminal would obey."""
    return "".join(
        c if c.isprintable() or c in "\xa0\u202f" else c.encode("unicode_escape").decode()
        for c in text
    )


def complain(sentence: str) -> None:
    print(plain(sentence), file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float, float], None] | None]:
    """A bar on standard error, if that is a terminal. It pulses until it is told a total."""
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

        def show(now: float, end: float) -> None:
            # Vehicles may still be out when the front has passed: never show the bar as full.
            total = max(end, now * 1.02) if now else None
            bar.update(task, completed=now, total=total, description=f"time {now:,.0f}")

        yield show


def print_result(result: "Result", as_json: bool) -> None:
    if as_json:
        sys.stdout.write(result.to_json())
        return
    costs = result.costs
    rows = [
        ("Cost", f"{result.cost:,.2f}"),
        ("  travel", f"{costs.travel:,.2f}"),
        ("  service", f"{costs.service:,.2f}"),
        ("  timing", f"{costs.timing:,.2f}"),
        ("  fixed", f"{costs.fixed:,.2f}"),
        ("Vehicles", f"{result.vehicles:,}"),
        ("Streets served", f"{sum(leg.served for r in result.routes for leg in r.legs):,}"),
        ("Last vehicle home", f"{max((r.legs[-1].end for r in result.routes), default=0):,.2f}"),
    ]
    if result.computations is not None:
        outcomes = [computation.outcome for computation in result.computations]
        rows += [
            ("Plans applied", f"{outcomes.count('applied'):,}"),
            ("Interrupted", f"{outcomes.count('interrupted'):,}"),
            ("Overtimes", f"{result.overtimes:,}"),
        ]
    print_table([*rows, ("Seconds in the solver", f"{result.solve_seconds:,.2f}")])


def print_table(rows: Sequence[tuple[str, str]]) -> None:
    labels, values = (max(map(len, column)) for column in zip(*rows, strict=True))
    for label, value in rows:
        print(f"{label:<{labels}}  {value:>{values}}")
