"""From `FILE.py:Class`, `module:Class` or an entry point's name, to the class."""

import hashlib
import inspect
import os
import sys
from contextlib import redirect_stdout
from functools import reduce
from importlib import import_module
from pathlib import Path
from threading import RLock
from types import ModuleType
from typing import Literal, NamedTuple

from decision_center.strategies import STRATEGIES
from stormroute.errors import InputError
from stormroute.formats.error_text import suggestion
from stormroute.kinds.plugin_calls import raised
from stormroute.kinds.registry import KINDS

Role = Literal["planner", "strategy"]
ROLES: tuple[Role, Role] = ("planner", "strategy")

_PLANNERS = {name for kind in KINDS if kind.simulation for name in kind.planners}
_BUILT_IN = {"planner": _PLANNERS, "strategy": set(STRATEGIES)}
_ENTRY_POINT_GROUPS = {"planner": "stormroute.planners", "strategy": "stormroute.strategies"}
_METHODS = {"planner": "plan", "strategy": "start_at"}
_loading = RLock()


class Code(NamedTuple):
    """A class, in a form that another process can load. A file's text travels with it."""

    role: Role
    home: str
    """A file's absolute path, or a module's name."""
    name: str
    text: bytes | None = None

    def __str__(self) -> str:
        return f"{self.home}:{self.name}"


def locate(role: Role, given: str, folder: Path = Path()) -> Code | None:
    """None if `given` names no code. A file's path starts from `folder`."""
    if given in _BUILT_IN[role]:
        return None
    home, colon, name = given.rpartition(":")
    # A name with a slash is what follows the drive of a path such as C:\plans\mine.
    if given.endswith(".py") or (colon and (not (home and name) or {"/", "\\"} & set(name))):
        raise InputError(f"{role} is {given!r}, but a plug-in is named like my_{role}.py:MyClass.")
    if not colon:
        from importlib.metadata import entry_points

        found = entry_points(group=_ENTRY_POINT_GROUPS[role], name=given)
        return next((Code(role, each.module, each.attr or "") for each in found), None)
    path = folder / Path(home).expanduser()
    if not home.endswith(".py"):
        # A module beside the user is not installed elsewhere, so it is treated as a file.
        path = folder / f"{home}.py"
        if not path.is_file():
            return Code(role, home, name)
    try:
        return Code(role, str(path.resolve()), name, path.read_bytes())
    except OSError as error:
        raise InputError(
            f"{role} is {given!r}, but {path} cannot be read ({error.strerror})."
        ) from None


def code_of(role: Role, made: type) -> Code | None:
    """Where another process would find a class. None if it could not."""
    if made.__module__ == "__main__" or "<locals>" in made.__qualname__:
        return None
    return Code(role, made.__module__, made.__qualname__)


def load(code: Code) -> type:
    what = f"The plug-in {code.role} {code}"
    try:
        with _loading, redirect_stdout(sys.stderr):
            module = _module(code)
    except (Exception, SystemExit) as error:
        raise InputError(f"{what} cannot be loaded: it {raised(error)}") from error
    try:
        made = reduce(getattr, code.name.split("."), module)
    except AttributeError:
        classes = [name for name, value in vars(module).items() if isinstance(value, type)]
        hint = suggestion(code.name, classes)
        raise InputError(f"{what} is not there: there is no {code.name!r} in it.{hint}") from None
    return suitable(code.role, made, what)


def suitable(role: Role, made: object, what: str) -> type:
    if not (isinstance(made, type) and callable(getattr(made, _METHODS[role], None))):
        raise InputError(f"{what} must be a class with a method called {_METHODS[role]}.")
    try:
        inspect.signature(made).bind()
    except TypeError:
        raise InputError(f"{what} must be a class that is built with no arguments.") from None
    except ValueError:  # A compiled class may have no signature.
        pass
    return made


def _module(code: Code) -> ModuleType:
    # Last on the path, so that a user's folder called "agents" or "solver" hides nothing.
    folder = Path.cwd() if code.text is None else Path(code.home).parent
    if os.fspath(folder) not in sys.path:
        sys.path.append(os.fspath(folder))
    if code.text is None:
        return import_module(code.home)
    name = f"_plug_in_{hashlib.sha256(os.fsencode(code.home) + code.text).hexdigest()[:16]}"
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = code.home
        try:
            exec(compile(code.text, code.home, "exec"), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]
