"""Warns of flags that count for nothing: those given twice, and those that others make idle."""

import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from typer.core import TyperCommand

from stormroute.errors import InputWarning


class Command(TyperCommand):
    """Looks at the command line alone, since a variable may be set for other commands' sake."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = list(args)
        rest = super().parse_args(ctx, args)
        try:
            sentences = self._unheeded(ctx, words)
        except (AttributeError, LookupError, TypeError, ValueError):
            # Typer does not promise to keep its parser as it is, and the command needs no warning.
            sentences = []
        for sentence in sentences:
            warnings.warn(sentence, InputWarning, stacklevel=1)
        return rest

    def _unheeded(self, ctx: Any, words: list[str]) -> list[str]:
        values, _, order = self.make_parser(ctx).parse_args(words)
        typed = {flag.opts[0] for flag in order}
        settings = {flag.opts[0]: ctx.params.get(flag.name) for flag in self.params}
        # A figure below 0 is about to be refused, and needs no second message.
        idle = (
            f"{flag} has no effect {why}."
            for flag, why in _idle(settings)
            if flag in typed and settings[flag] >= 0
        )
        return [*_repeated(order, values), *idle]


def _repeated(order: Sequence[Any], values: Mapping[str, object]) -> Iterator[str]:
    for flag, times in Counter(order).items():
        # A plain switch means the same however often it is given.
        if times == 1 or flag.multiple or (flag.is_flag and not flag.secondary_opts):
            continue
        name = "/".join([*flag.opts, *flag.secondary_opts])
        used = _as_typed(flag, values[flag.name])
        yield f"{name} was given {times} times, but takes one value. The last is used: {used}."


def _as_typed(flag: Any, value: object) -> str:
    if flag.is_flag:
        return str((flag.opts if value else flag.secondary_opts)[0])
    from stormroute.runtime.hosting import without_password

    text = str(value)
    if "://" in text or flag.opts[0] == "--bus":
        text = without_password(text).partition("?")[0]  # A query may hold a key's password.
    return f'"{text}"'


def _idle(settings: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The flags that these settings leave with nothing to do, each with the reason."""
    if settings.get("--time-limit") is not None:
        yield "--effort", "with --time-limit, which takes its place"
    elif "vnd" in (settings.get("--method"), settings.get("--planner")):
        yield "--effort", "on vnd, which stops when no move gains"
    if settings.get("--method") == "vnd":
        yield "--threads", "on vnd, which uses one core"
    if settings.get("--metrics") is None:
        yield "--linger", "without --metrics"
