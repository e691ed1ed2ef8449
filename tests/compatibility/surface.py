"""What the installed stormroute offers to scripts and programs, as lines of `subject: fact`.

Run by the release's Python, it writes the snapshots. The tests ask it the same of today's code.
A fact that begins with "requires" is a demand on the caller, and every other one is an offer.
"""

import dataclasses
import inspect
import pkgutil
import socket
import sys
from importlib import import_module
from pathlib import Path
from types import NoneType, UnionType
from typing import get_args, get_type_hints
from urllib.request import ProxyHandler, build_opener

import msgspec
import typer
from prometheus_client.parser import text_string_to_metric_families

import stormroute
from stormroute.cli.app import app

RELEASE = Path(__file__).parent / "release"
PUBLIC_MODULES = ("stormroute", "stormroute.plugins", "metronome")
MADE_BY_STORMROUTE_ONLY = ("GrittingProblem", "RescueProblem")
FREE_LABELS = ("run", "vehicle", "category")
"""Labels whose values come from the user."""


def commands():
    """Each command's flags and arguments, with their short forms, defaults and variables."""
    return _command("stormroute", typer.main.get_command(app))


def _command(path, command):
    yield f"{path}: exists"
    context = typer.Context(command, **command.context_settings)
    hints = get_type_hints(command.callback) if command.callback else {}
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.get_params(context):
        names = [*each.opts, *each.secondary_opts]
        if each in arguments:
            names = [f"argument {arguments.index(each) + 1}"]
        for name in names:
            hint = hints.get(each.name, bool)
            kinds = get_args(hint) if isinstance(hint, UnionType) else [hint]
            yield from (f"{path} {name}: takes {k.__name__}" for k in kinds if k is not NoneType)
            if not each.required:
                yield f"{path} {name}: defaults to {each.default!r}"
            for variable in [each.envvar] if isinstance(each.envvar, str) else each.envvar or ():
                yield f"{path} {name}: is set by {variable}"
        if each.required:
            yield f"{path}: requires {names[0]}"
    if hasattr(command, "list_commands"):
        for name in command.list_commands(context):
            yield from _command(f"{path} {name}", command.get_command(context, name))


def messages():
    """The tag and the fields of each message and frame, by their names on the wire."""
    modules = [
        import_module(module.name)
        for package in map(import_module, ("metronome", "agents", "decision_center"))
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    ]
    classes = {each for module in modules for _, each in inspect.getmembers(module, _is_tagged)}
    for each in classes - {base for child in classes for base in child.__bases__}:
        yield from _wire(each.__struct_config__.tag, msgspec.inspect.type_info(each))


def _is_tagged(value):
    return isinstance(value, type(msgspec.Struct)) and value.__struct_config__.tag is not None


def _wire(path, kind):
    if isinstance(kind, msgspec.inspect.Metadata):
        yield from _wire(path, kind.type)
    elif isinstance(kind, msgspec.inspect.UnionType):
        for each in kind.types:
            yield from _wire(path, each)
    elif isinstance(kind, msgspec.inspect.LiteralType):
        yield from (f"{path}: may be {value!r}" for value in kind.values)
    elif isinstance(kind, msgspec.inspect.CollectionType):
        yield from _wire(f"{path}[]", kind.item_type)
    elif isinstance(kind, msgspec.inspect.TupleType):
        for index, each in enumerate(kind.item_types):
            yield from _wire(f"{path}[{index}]", each)
    elif isinstance(kind, msgspec.inspect.DictType):
        yield from _wire(f"{path}[]", kind.value_type)
    elif not isinstance(kind, msgspec.inspect.StructType):
        yield f"{path}: may be {type(kind).__name__.removesuffix('Type').lower()}"
    elif kind.tag and kind.tag != path:
        yield f"{path}: may be {kind.tag}"
    else:
        yield f"{path}: is tagged in {kind.tag_field!r}" if kind.tag else f"{path}: is a record"
        for index, field in enumerate(kind.fields):
            name = f"[{index}]" if kind.array_like else f".{field.encode_name}"
            yield from _wire(path + name, field.type)
            if field.required:
                yield f"{path}: requires {name}"
            elif _is_plain(field.default):
                yield f"{path}{name}: defaults to {field.default!r}"


def python():
    """The public names, and the attributes of all that a program or a plug-in is handed."""
    for module in map(import_module, PUBLIC_MODULES):
        for name in module.__all__:
            yield from _named(f"{module.__name__}.{name}", getattr(module, name))
    for name in ("InputError", "InputWarning", "RunError"):
        error = getattr(import_module("stormroute.errors"), name)
        yield from _named(f"stormroute.errors.{name}", error)
    for name in ("night", "village", "flood", "week"):
        path = RELEASE / "finished" / name / "scenario.json"
        scenario = stormroute.read(path)
        yield from _attributes(f"{name} scenario", scenario)
        play = stormroute.solve if name == "week" else stormroute.run
        yield from _attributes(f"{name} result", play(scenario))
    journal = RELEASE / "finished" / "village" / "journal.msgpack"
    yield from _attributes("journal", import_module("metronome").read_journal(journal))
    yield from _seen_by_plug_ins()


def _seen_by_plug_ins():
    seen = []

    class Gritting:
        def plan(self, problem):
            seen.extend(_attributes("gritting problem", problem))
            problem.steps += 1
            return problem.solve("vnd")

    class Rescue:
        def plan(self, problem):
            seen.extend(_attributes("rescue problem", problem))
            return shuttle().plan(problem)

    class Strategy:
        def start_at(self, moment):
            seen.extend(_attributes("moment", moment))
            return None if moment.computing else moment.now

    shuttle = import_module("tests.compatibility.programs.my_rescue").Shuttle
    for name, planner in (("night", Gritting), ("flood", Rescue)):
        path = RELEASE / "finished" / name / "scenario.json"
        stormroute.run(path, planner=planner, strategy=Strategy)
    return seen


def _named(path, value):
    yield f"{path}: exists"
    if inspect.isfunction(value):
        yield from _signature(path, value)
    elif isinstance(value, type) and issubclass(value, BaseException):
        bases = (base for base in value.__mro__ if base.__module__ == "builtins")
        yield from (f"{path}: is a {base.__name__}" for base in bases)
    elif isinstance(value, type) and value.__module__ != "collections.abc":
        is_protocol = getattr(value, "_is_protocol", False)
        if not is_protocol and not path.endswith(MADE_BY_STORMROUTE_ONLY):
            yield from _signature(path, value)
        for name in _public(value):
            yield from _named(f"{path}.{name}", getattr(value, name))


def _signature(path, function):
    for index, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield f"{path}: takes {each.name} in position {index + 1}"
        if each.kind in (each.KEYWORD_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield f"{path}: takes {each.name} by name"
        if each.default is not each.empty:
            default = repr(each.default) if _is_plain(each.default) else "a value"
            yield f"{path}: {each.name} defaults to {default}"
        elif each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{path}: requires {each.name}"


def _attributes(path, value):
    yield f"{path}: exists"
    if inspect.ismethod(value):
        yield from _signature(path, value)
    elif isinstance(value, dict):
        for item in value.values():
            yield from _attributes(f"{path}[key]", item)
    elif type(value) in (tuple, list):
        for item in value:
            yield from _attributes(f"{path}[]", item)
    elif _is_record(value) or path.endswith(" problem"):
        for index, name in enumerate(getattr(value, "_fields", ())):
            yield f"{path}: unpacks {name} in position {index + 1} of {len(value)}"
        for name in _public(value):
            yield from _attributes(f"{path}.{name}", getattr(value, name))


def _public(value):
    return [name for name in dir(value) if not name.startswith("_") and not hasattr((), name)]


def _is_record(value):
    return isinstance(value, msgspec.Struct | tuple) or dataclasses.is_dataclass(value)


def _is_plain(value):
    return isinstance(value, str | int | float | None) or value == ()


def metrics():
    """Each metric's name, type and labels, scraped after a gritting night and a flood."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    for name in ("night", "flood"):
        stormroute.run(RELEASE / "finished" / name / "scenario.json", metrics=address, name=name)
    with build_opener(ProxyHandler({})).open(f"http://{address}/metrics", timeout=60) as page:
        families = list(text_string_to_metric_families(page.read().decode()))
    for family in families:
        for sample in family.samples:
            path = f"{sample.labels['run']} {sample.name}"
            yield f"{path}: is a {family.type} by {', '.join(sorted(sample.labels))}"
            for label, value in sample.labels.items():
                if label not in FREE_LABELS:
                    yield f"{path}: has {label}={value}"


PARTS = {part.__name__: part for part in (commands, messages, python, metrics)}

if __name__ == "__main__":
    # Last, so that the installed stormroute is the one that is described.
    sys.path.append(str(Path(__file__).parents[2]))
    (RELEASE / "surface").mkdir(exist_ok=True)
    for name, part in PARTS.items():
        (RELEASE / "surface" / f"{name}.txt").write_text("\n".join(sorted(set(part()))) + "\n")
