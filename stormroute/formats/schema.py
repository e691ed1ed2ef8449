"""Holds a parsed document against the types of a scenario, in the words of the file.

The walk follows the structs' own annotations, so a new field needs no code here.
"""

import math
from collections.abc import Collection, Iterable
from datetime import date
from functools import cache
from typing import Any, TypeVar

from msgspec import NODEFAULT, Struct, convert, inspect, to_builtins

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document
from stormroute.formats.error_text import encodable, shown, suggestion
from stormroute.formats.plain_values import Copier, Unusual, copier

S = TypeVar("S", bound=Struct)
_LONGEST = {"nodes": limits.NODES, "streets": limits.STREETS, "storm.reports": limits.REPORTS}
_ONSET = inspect.type_info(float | None)


@cache
def _shape(struct: type) -> inspect.Type:
    return inspect.type_info(struct)


def conform(document: Document, struct: type, source: object, *, whole: bool) -> Document:
    """The document with lower-case keys and ids as text. Raises unless it fits `struct`.

    A document that is not `whole` will be laid over another: outside lists it may lack required
    keys, and its nulls are kept, to remove what the other one says.
    """
    conformed: Document = _Walk(source).value(document, _shape(struct), "", whole)
    return conformed


def document_of(scenario: Struct, source: object) -> Document:
    """A scenario as plain values, without idle nulls. Raises if a value has the wrong type."""
    try:
        document = to_builtins(scenario, enc_hook=_plain)
    except TypeError as error:
        raise InputError(f"{source}: {error}.") from None
    walk = _Walk(source, numeric_ids=False)
    conformed: Document = walk.value(document, _shape(type(scenario)), "", whole=True)
    return conformed


def rebuilt(scenario: S, source: object) -> S:
    """The scenario as if it had been saved and read: a list becomes a tuple, a dict a struct."""
    return convert(document_of(scenario, source), type(scenario))


def _plain(value: object) -> object:
    if hasattr(value, "tolist"):  # numpy's numbers
        return value.tolist()
    raise TypeError(f"a scenario cannot hold a {type(value).__name__}")


def lower_keys(table: Document, source: object, where: str = "") -> Document:
    lowered: Document = {}
    for key, value in table.items():
        if key.lower() in lowered:
            raise InputError(f"{source}: the key {shown(key)} is given twice{_inside(where)}.")
        lowered[key.lower()] = value
    return lowered


def unknown_key(key: str, known: Collection[str], source: object, where: str) -> InputError:
    hint = suggestion(key, known) or f" The keys there are {', '.join(known)}."
    return InputError(f"{source}: unknown key {shown(key)}{_inside(where)}.{hint}")


class _Walk:
    def __init__(self, source: object, numeric_ids: bool = True) -> None:
        self.source = source
        self.numeric_ids = numeric_ids
        self._copiers: dict[int, Copier] = {}

    def value(self, value: Any, shape: inspect.Type, where: str, whole: bool) -> Any:
        options = shape.types if isinstance(shape, inspect.UnionType) else (shape,)
        number = isinstance(value, int | float) and not isinstance(value, bool)
        for option in options:
            match option:
                case inspect.StrType() if isinstance(value, str):
                    return self.text(value, where)
                case inspect.StrType() if number and self.numeric_ids and abs(value) < 2**128:
                    return str(value)
                case inspect.StrType() if isinstance(value, date) and where == "start":
                    return value.isoformat()  # TOML needs no quotes round a time.
                case inspect.FloatType() if number:
                    return float(self.number(value, where))
                case inspect.IntType() if number and self.number(value, where) % 1 == 0:
                    return int(value)
                case inspect.BoolType() if isinstance(value, bool):
                    return value
                case inspect.NoneType() if value is None:
                    return None
                case inspect.StructType() if isinstance(value, dict):
                    return self.table(value, option, where, whole)
                case inspect.LiteralType() if str(value).lower() in option.values:
                    return value.lower()
                case inspect.VarTupleType(item) if item == _ONSET and isinstance(
                    value, list | tuple
                ):
                    return self.onsets(value, where)
                case inspect.VarTupleType() if isinstance(value, list | tuple):
                    if where in _LONGEST:
                        _LONGEST[where].enforce(len(value), self.source)
                    return self.alike(value, option.item_type, where)
                case inspect.TupleType(types) if isinstance(value, list | tuple):
                    if len(value) == len(types):
                        return self.items(value, types, where)
        wanted = " or ".join(filter(None, map(_described, options)))
        raise InputError(f"{self.source}: {where} is {shown(value)}, but must be {wanted}.")

    def alike(self, values: Iterable[Any], shape: inspect.Type, where: str) -> list[Any]:
        if (copy := self._copiers.get(id(shape))) is None:
            copy = self._copiers[id(shape)] = copier(shape)
        conformed = []
        for index, value in enumerate(values):
            try:
                conformed.append(copy(value))
                continue
            except Unusual:
                pass  # Outside this block, so that an error has no needless cause.
            conformed.append(self.value(value, shape, f"{where}[{index}]", whole=True))
        return conformed

    def onsets(self, values: Iterable[Any], where: str) -> list[float | None]:
        """Never has three spellings, since TOML has no null, and nor has an array of numbers."""
        onsets: list[float | None] = []
        for index, value in enumerate(values):
            number = isinstance(value, int | float) and not isinstance(value, bool)
            word = value.strip().lower() if isinstance(value, str) else ""
            if value is None or word == "never" or (number and value == math.inf):
                onsets.append(None)
            elif number and abs(value) <= limits.LARGEST_NUMBER:
                onsets.append(float(value))
            else:
                found = "NaN" if number and value != value else shown(value)
                size = f" no larger than {limits.LARGEST_NUMBER:g}" * (number and found != "NaN")
                raise InputError(
                    f"{self.source}: {where}[{index}] is {found}, but must be a number{size}, "
                    'or "never" where the weather does not come.'
                )
        return onsets

    def items(self, values: Iterable[Any], shapes: Iterable[inspect.Type], where: str) -> list[Any]:
        return [
            self.value(value, shape, f"{where}[{index}]", whole=True)
            for index, (value, shape) in enumerate(zip(values, shapes, strict=True))
        ]

    def table(self, table: Document, shape: inspect.StructType, where: str, whole: bool) -> Any:
        table = lower_keys(table, self.source, where)
        fields = {field.encode_name: field for field in shape.fields}
        if isinstance(table.get("id"), str | int) and where.endswith("]"):
            where = f"{where[:-1]}, id {shown(table['id'])}]"
        conformed: Document = {}
        for key, value in table.items():
            if key not in fields:
                known = [*fields] if where else ["format", "kind", "base", *fields]
                raise unknown_key(key, known, self.source, where)
            if value is not None:
                path = f"{where}.{key}" if where else key
                conformed[key] = self.value(value, fields[key].type, path, whole)
            elif not whole or _null_overrides(fields[key]):
                conformed[key] = None
        for key, field in fields.items():
            if whole and field.required and key not in conformed:
                raise InputError(f'{self.source}: the key "{key}" is missing{_inside(where)}.')
        return conformed

    def number(self, value: float, where: str) -> float:
        # Written this way round so that NaN fails too.
        if not abs(value) <= limits.LARGEST_NUMBER:
            found = "NaN" if value != value else shown(value)
            raise InputError(
                f"{self.source}: {where} is {found}, but must be a finite number no larger than "
                f"{limits.LARGEST_NUMBER:g}."
            )
        return value

    def text(self, value: str, where: str) -> str:
        if not value.isascii() and encodable(value) != value:
            raise InputError(f"{self.source}: {where} is not valid Unicode: {shown(value)}.")
        return value


def _null_overrides(field: inspect.Field) -> bool:
    """Whether null differs from leaving the key out: a type's null drops the fleet's deadline."""
    inherited = not field.required and field.default is field.default_factory is NODEFAULT
    return inherited and inspect.NoneType() in getattr(field.type, "types", ())


def _inside(where: str) -> str:
    return f" in {where}" if where else ""


def _described(shape: inspect.Type) -> str:
    match shape:
        case inspect.LiteralType(values):
            return " or ".join(map(shown, values))
        case inspect.TupleType(types):
            return f"a list of {len(types)} values"
    names: dict[type, str] = {
        inspect.StrType: "text",
        inspect.FloatType: "a number",
        inspect.IntType: "a whole number",
        inspect.BoolType: "true or false",
        inspect.StructType: "a table of keys",
        inspect.VarTupleType: "a list",
    }
    return names.get(type(shape), "")
