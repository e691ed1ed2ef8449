"""The plug-ins of one run, and the decision centre that has them."""

import math
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

from decision_center.center import DecisionCenter
from decision_center.operation import Planners
from decision_center.strategies import STRATEGIES, Moment, Strategy
from stormroute.errors import InputError
from stormroute.kinds.plugin_calls import PlugInError, calling_plug_in
from stormroute.kinds.registry import SIMULATIONS
from stormroute.runtime.plugins.loading import ROLES, Code, Role, code_of, load, locate, suitable

LABEL = "plug-in "
"""Files and messages know a plug-in as this and its class's name."""


class PlugIn(NamedTuple):
    role: Role
    made: type
    code: Code | None

    @property
    def label(self) -> str:
        return LABEL + self.made.__name__

    @property
    def who(self) -> str:
        return f"plug-in {self.role} {self.made.__name__}"

    def build(self, *town: Any, **extras: Any) -> Any:
        """What the centre calls in place of a built-in planner's or strategy's class."""
        with calling_plug_in(self.who):
            plug_in = self.made()
        if self.role == "strategy":
            return _CheckedStrategy(plug_in, self.who)
        kind = next(s for s in SIMULATIONS for each in town if isinstance(each, s.fleet))
        return kind.load_plugin_view()(plug_in, self.who, *town, **extras)


@dataclass(frozen=True)
class PlugIns:
    planner: PlugIn | None = None
    strategy: PlugIn | None = None

    def __iter__(self) -> Iterator[PlugIn]:
        return (each for each in (self.planner, self.strategy) if each)

    @property
    def planners(self) -> Planners:
        return _Offered("planner", {}, self.planner)

    def center(self) -> DecisionCenter:
        return DecisionCenter(_Offered("strategy", STRATEGIES, self.strategy), self.planners)

    def environment(self) -> dict[str, str]:
        """The variables from which a process that this one starts loads the same plug-ins."""
        variables = {variable(role): "" for role in ROLES}
        for each in self:
            if each.code is None:
                raise InputError(
                    f"The {each.who} is defined where another process cannot import it. "
                    "Put it at the top level of a file of its own, or use the memory bus."
                )
            variables[variable(each.role)] = str(each.code)
            variables["PYTHONPATH"] = os.pathsep.join(sys.path)
        return variables


NONE = PlugIns()


def variable(role: str) -> str:
    return f"STORMROUTE_{role.upper()}"


def choose(
    planner: str | type | Code | None, strategy: str | type | Code | None = None
) -> tuple[PlugIns, str | None, str | None]:
    """Load what the user gave. Returns it, and the two names to put in files and messages."""
    (first, planner), (second, strategy) = _one("planner", planner), _one("strategy", strategy)
    return PlugIns(first, second), planner, strategy


def from_environment() -> PlugIns:
    return choose(*(os.environ.get(variable(role)) or None for role in ROLES))[0]


def _one(role: Role, given: str | type | Code | None) -> tuple[PlugIn | None, str | None]:
    if isinstance(given, str):
        given = locate(role, given) or given
    if isinstance(given, str | None):
        return None, given
    if isinstance(given, Code):
        found = PlugIn(role, load(given), given)
    else:
        made = suitable(role, given, f"The {role}, {given!r},")
        found = PlugIn(role, made, code_of(role, made))
    return found, found.label


class _Offered(dict[str, Callable[..., Any]]):
    """It answers to every label, so that one which this process lacks is an error that says so."""

    def __init__(self, role: Role, built_in: Mapping[str, Any], plug_in: PlugIn | None) -> None:
        super().__init__({**built_in, **({plug_in.label: plug_in.build} if plug_in else {})})
        self._role = role

    def __bool__(self) -> bool:
        return True  # Even with no plug-in, it must not be swapped for an empty dict.

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or str(name).startswith(LABEL)

    def __missing__(self, name: str) -> Callable[..., Any]:
        raise PlugInError(
            f"The run's {self._role} is {name!r}, which the decision centre was not given. "
            f"Start it with --{self._role} FILE.py:CLASS, or set {variable(self._role)}."
        )


class _CheckedStrategy(NamedTuple):
    plug_in: Strategy
    who: str

    def start_at(self, moment: Moment) -> float | None:
        with calling_plug_in(self.who):
            time: Any = self.plug_in.start_at(moment)
        if time is None:
            return None
        if isinstance(time, bool) or not isinstance(time, Real) or not math.isfinite(time):
            raise PlugInError(
                f"The {self.who} answered {time!r:.60}, but must give a finite time or None."
            )
        return max(float(time), moment.now)
