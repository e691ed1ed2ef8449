"""A quick pass over the items of a scenario that are written just as its types ask.

A town has a million values, and nearly all are plain. Any other item raises `Unusual`, and is left
to the walk in `schema.py`, which knows the other spellings and can say what is wrong.
"""

from collections.abc import Callable
from typing import Any

from msgspec import inspect

from stormroute.formats.limits import LARGEST_NUMBER

Copier = Callable[[Any], Any]


class Unusual(Exception):
    pass


def copier(shape: inspect.Type) -> Copier:
    """A function that gives what the walk would give for a plain value of this type."""
    match shape:
        case inspect.UnionType(types) if len(types) == 2 and inspect.NoneType() in types:
            return copier(next(each for each in types if each != inspect.NoneType()))
        case inspect.StrType():
            return _text
        case inspect.FloatType():
            return _number
        case inspect.IntType() | inspect.BoolType():
            return _exactly(int if isinstance(shape, inspect.IntType) else bool)
        case inspect.VarTupleType(inspect.TupleType((inspect.FloatType(), inspect.FloatType()))):
            return _points
        case inspect.VarTupleType(inspect.UnionType((inspect.FloatType(), inspect.NoneType()))):
            return _list(lambda value: None if value is None else _number(value))
        case inspect.VarTupleType(item):
            return _list(copier(item))
        case inspect.TupleType(types):
            return _row([*map(copier, types)])
        case inspect.StructType(_, fields):
            required = {field.encode_name for field in fields if field.required}
            return _table({field.encode_name: copier(field.type) for field in fields}, required)
    return _unusual


def _unusual(value: Any) -> Any:
    raise Unusual


def _text(value: Any) -> Any:
    if type(value) is str and (value.isascii() or value.isprintable()):
        return value
    raise Unusual


def _number(value: Any) -> float:
    if type(value) in (float, int) and -LARGEST_NUMBER <= value <= LARGEST_NUMBER:
        return float(value)
    raise Unusual


def _points(values: Any) -> list[list[float]]:
    """Pairs of numbers, which are most of a town's values."""
    if type(values) not in (list, tuple) or not {list, tuple}.issuperset(map(type, values)):
        raise Unusual
    try:
        return [[_number(x), _number(y)] for x, y in values]
    except ValueError:
        raise Unusual from None


def _exactly(kind: type[int]) -> Copier:
    def copy(value: Any) -> Any:
        if type(value) is not kind or not -LARGEST_NUMBER <= int(value) <= LARGEST_NUMBER:
            raise Unusual
        return value

    return copy


def _list(item: Copier) -> Copier:
    return lambda values: (
        [*map(item, values)] if type(values) in (list, tuple) else _unusual(values)
    )


def _row(cells: list[Copier]) -> Copier:
    def copy(values: Any) -> list[Any]:
        if type(values) not in (list, tuple) or len(values) != len(cells):
            raise Unusual
        return [cell(value) for cell, value in zip(cells, values, strict=True)]

    return copy


def _table(fields: dict[str, Copier], required: set[str]) -> Copier:
    def copy(table: Any) -> dict[str, Any]:
        if type(table) is not dict or not required <= table.keys() <= fields.keys():
            raise Unusual
        return {key: fields[key](value) for key, value in table.items()}

    return copy
