"""The flags and the tables that the solver's benchmarks share."""

from argparse import ArgumentDefaultsHelpFormatter, ArgumentParser
from collections.abc import Sequence

from solver.budget import DEFAULT_METHOD, HEURISTICS, METHODS


def parser(about: str | None, files: Sequence[str] | None = None) -> ArgumentParser:
    flags = ArgumentParser(description=about, formatter_class=ArgumentDefaultsHelpFormatter)
    flags.add_argument("--files", nargs="+", default=files, metavar="GLOB", help="names of files")
    flags.add_argument("--seed", type=int, default=0, help="for each solver that takes one")
    return flags


def add_method(flags: ArgumentParser) -> None:
    flags.add_argument("--method", choices=METHODS, default=DEFAULT_METHOD, help="who plans")


def add_planners(flags: ArgumentParser) -> None:
    flags.add_argument(
        "--planners", nargs="+", choices=METHODS, default=HEURISTICS, help="who plans"
    )
    flags.add_argument(
        "--waiting", nargs="+", choices=("no", "yes"), default=["no"], help="either or both"
    )
    flags.add_argument("--effort", type=float, default=1.0, help="scales the search's work")


class Table:
    """Markdown, a row at a time, so that a benchmark that is cut short still shows something."""

    def __init__(self, first: str, *others: str) -> None:
        self._widths = [max(len(first), 14), *(max(len(title), 9) for title in others)]
        self.row(first, *others)
        self.row(*("-" * width for width in self._widths))

    def row(self, first: str, *others: object) -> None:
        cells = [first.ljust(self._widths[0])]
        cells += [str(c).rjust(width) for c, width in zip(others, self._widths[1:], strict=True)]
        print("|", " | ".join(cells), "|", flush=True)
