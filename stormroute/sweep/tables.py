"""The tables of a plan, and the lists in them."""

import math
from collections.abc import Collection, Iterable
from itertools import product
from typing import Any

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.formats.schema import lower_keys, unknown_key

MOST_RUNS = 1_000_000
Table = dict[str, Any]


def flat(table: object, source: object, where: str) -> Table:
    """With dotted keys in place of tables within it, and lists in place of ranges."""
    if not isinstance(table, dict):
        raise InputError(f"{source}: {where} is {shown(table)}, but must be a table of keys.")
    found: Table = {}
    for key, value in lower_keys(table, source, where).items():
        if not isinstance(value, dict):
            found[key] = value
        elif value.keys() == {"from", "to"}:
            found[key] = _range(value["from"], value["to"], source, f"{where}.{key}")
        else:
            found |= {f"{key}.{k}": v for k, v in flat(value, source, f"{where}.{key}").items()}
    return found


def combinations(table: Table, source: object, where: str) -> list[Table]:
    """Every way to take one value of each list. The last key changes fastest."""
    lists = {key: value if isinstance(value, list) else [value] for key, value in table.items()}
    for key, values in lists.items():
        if not values:
            raise InputError(f"{source}: {where}.{key} is an empty list, so nothing would be run.")
        if len(set(map(repr, values))) < len(values):
            raise InputError(f"{source}: {where}.{key} has a value twice: {shown(values)}.")
    refuse_too_many(math.prod(map(len, lists.values())), source)
    return [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]


def refuse_too_many(runs: int, source: object) -> None:
    if runs > MOST_RUNS:
        raise InputError(f"{source}: that is {runs:,} runs or more. The limit is {MOST_RUNS:,}.")


def refuse_unknown(keys: Iterable[str], known: Collection[str], source: object, where: str) -> None:
    for key in keys:
        if key not in known:
            raise unknown_key(key, known, source, where)


def _range(first: object, last: object, source: object, where: str) -> list[int]:
    if type(first) is not int or type(last) is not int or last < first:
        raise InputError(
            f"{source}: {where} goes from {shown(first)} to {shown(last)}, "
            "but a range needs two whole numbers in order."
        )
    refuse_too_many(last - first + 1, source)
    return list(range(first, last + 1))
