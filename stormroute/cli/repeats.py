"""Warns of a flag that takes one value and was given several. The last one is used."""

import re
import warnings
from collections import Counter
from typing import Any

from typer.core import TyperCommand

from stormroute.errors import InputWarning

# From the first colon to the last @, since a password may hold any character.
_PASSWORD = re.compile(r"^((?:\w+://)?+[^:]*:).*@", re.DOTALL)


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = list(args)
        rest = super().parse_args(ctx, args)
        values, _, order = self.make_parser(ctx).parse_args(words)
        for flag, times in Counter(order).items():
            if times > 1 and not flag.multiple and (used := _used(flag, values[flag.name])):
                name = "/".join([*flag.opts, *flag.secondary_opts])
                sentence = f"{name} was given {times} times, but takes one value. {used} is used."
                warnings.warn(sentence, InputWarning, stacklevel=1)
        return rest


def _used(flag: Any, value: object) -> str | None:
    """None for a plain switch, which means the same however often it is given."""
    if flag.is_flag:
        spelling = flag.opts if value else flag.secondary_opts
        return f"The last, {spelling[0]}," if flag.secondary_opts else None
    # The query of a broker's URL may hold a key's password too.
    text = _PASSWORD.sub(r"\1***@", str(value))
    return f'The last, "{text.partition("?")[0] if "--bus" in flag.opts else text}",'
