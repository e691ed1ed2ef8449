"""The scenarios of a plan: files that match its patterns, and those that it generates."""

import glob
from collections.abc import Iterator
from inspect import signature
from pathlib import Path
from typing import NamedTuple, get_args, get_type_hints

import msgspec

from stormroute import api
from stormroute.errors import InputError
from stormroute.formats.error_text import encodable, shown, warn
from stormroute.kinds.gritting.generate import towns
from stormroute.kinds.reading import read
from stormroute.kinds.registry import GENERATORS
from stormroute.scenario import AnyScenario, Scenario
from stormroute.sweep.tables import Table, combinations, flat, refuse_unknown
from stormroute.sweep.worker import Recipe, build_scenario

# Workers never draw `weather`, since its town is a file: its nights go to them whole.
_GENERATORS = GENERATORS | {"weather": towns.weather}


class Source(NamedTuple):
    name: str
    recipe: Recipe | str
    """Or why the file cannot be read."""
    group: str
    """The summary has a part for each: a pattern, or a generator's arguments but the seed."""
    columns: Table
    settings: Table


def from_files(patterns: object, plan: Path) -> list[Source]:
    patterns = [patterns] if isinstance(patterns, str) else patterns
    if not (isinstance(patterns, list) and all(isinstance(each, str) for each in patterns)):
        raise InputError(f"{plan}: scenarios is {shown(patterns)}, but must be a list of paths.")
    found: dict[Path, Source] = {}
    for pattern in patterns:
        for name in _matches(pattern, plan):
            if (path := (plan.parent / name).resolve()) not in found:
                group = "" if name == pattern else pattern
                recipe = _read(plan.parent / name)
                found[path] = Source(encodable(name), recipe, group, {}, {})
    faults = [source.recipe for source in found.values() if isinstance(source.recipe, str)]
    if faults and len(faults) == len(found):
        raise InputError(faults[0])
    for fault in faults:
        warn(plan, f"the runs of one file are recorded as failed. {fault}")
    return list(found.values())


def generated(tables: object, plan: Path) -> Iterator[Source]:
    for each in tables if isinstance(tables, list) else [tables]:
        table = flat(each, plan, "generate")
        if (kind := str(table.pop("kind", "grid")).lower()) not in _GENERATORS:
            known = " or ".join(_GENERATORS)
            raise InputError(f"{plan}: generate.kind is {shown(kind)}, but must be {known}.")
        own = {k.removeprefix("set."): table.pop(k) for k in list(table) if k.startswith("set.")}
        refuse_unknown(table, signature(_GENERATORS[kind]).parameters, plan, "generate")
        if kind == "weather" and "on" not in table:
            raise InputError(f'{plan}: generate.kind is "weather", which needs on = "TOWN.json".')
        table["seed"] = table.pop("seed", 0)
        tried = set()
        for arguments in combinations(table, plan, "generate"):
            *others, seed = (f"{key}={value}" for key, value in arguments.items())
            group = " ".join([kind, *others])
            recipe = _recipe(kind, arguments, plan, try_it=group not in tried)
            tried.add(group)
            columns = {f"generate.{key}": value for key, value in arguments.items()}
            yield Source(f"{group} {seed}", recipe, group, columns, own)


def _matches(pattern: str, plan: Path) -> list[str]:
    names, whole = [pattern], Path(pattern).expanduser()
    if not (plan.parent / pattern).is_file():
        # Path.glob takes no absolute pattern.
        names = glob.glob(str(whole), root_dir=plan.parent, recursive=True)  # noqa: PTH207
    paths = {name: plan.parent / name for name in sorted(names)}
    if not (
        names := [n for n, path in paths.items() if path.is_file() and not path.samefile(plan)]
    ):
        raise InputError(
            f"{plan}: no file matches {shown(pattern)} in scenarios. "
            "Paths start from the plan's folder."
        )
    return names


def _read(path: Path) -> Recipe | str:
    try:
        scenario = read(path)
    except InputError as error:
        return str(error)
    return _packed(scenario, isinstance(scenario, Scenario) and api.is_carp(path, scenario))


def _packed(scenario: AnyScenario, carp: bool = False) -> Recipe:
    return Recipe(scenario.kind, msgspec.json.encode(scenario), carp)


def _recipe(kind: str, arguments: Table, plan: Path, try_it: bool) -> Recipe:
    hints = get_type_hints(_GENERATORS[kind])
    for key, value in arguments.items():
        types = get_args(hints[key]) or (hints[key],)
        if type(value) not in types and not (type(value) is int and float in types):
            wanted = "a number" if float in types else "a whole number" if int in types else "text"
            raise InputError(f"{plan}: generate.{key} is {shown(value)}, but must be {wanted}.")
    recipe = Recipe(kind, msgspec.json.encode(arguments, order="sorted"))
    try:
        if "on" in arguments:  # A worker may not have the map.
            return _packed(_GENERATORS[kind](**arguments | {"on": plan.parent / arguments["on"]}))
        if try_it:
            build_scenario(recipe)
    except InputError as error:
        raise InputError(f"{plan}: in generate, {error}") from None
    return recipe
