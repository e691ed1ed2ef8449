"""The flags that several commands take."""

from collections.abc import Callable, Mapping
from inspect import signature
from pathlib import Path
from typing import Annotated, Any

import typer

from decision_center.strategies import DEFAULT_STRATEGY, STRATEGIES
from solver.budget import DEFAULT_METHOD, METHODS
from solver.periodic.model import METHODS as PERIODIC_METHODS
from solver.rescue.model import METHODS as RESCUE_METHODS

SCENARIO_VARIABLE = "STORMROUTE_SCENARIO"
LOCAL_BROKER = "amqp://127.0.0.1"
# Two scrapes at the 15 s of Prometheus's sample configuration.
LINGER_SECONDS = 30.0

PLANNERS = (
    f"{', '.join(METHODS)}; for rescue {', '.join(RESCUE_METHODS)}. Default: {DEFAULT_METHOD}."
)

METHOD_NAMES = f"{PLANNERS} For a periodic scenario: {', '.join(PERIODIC_METHODS)}."

_OWN = "Or your own, as FILE.py:CLASS."
_STRATEGY = f"When to re-plan: {', '.join(STRATEGIES)}. Default: {DEFAULT_STRATEGY}. {_OWN}"
_PLANNER = f"Who plans: {PLANNERS} {_OWN}"
_WINDOW = "The frozen window, in time units. Default: from the problem's size."
_COMPUTE = "How long a computation takes: work (the default), measured, or a number of time units."
_SEED = "Seeds the planner, and any storm that is drawn."
_MEMBERS = "Plan for all a forecast's members, or their mean. Default: the scenario's, or all."
_CHANCE = "Plan for a street once this share of members reach it. Default: the scenario's, or 0.25."
_PACE = "Simulated seconds per real second. Default: as fast as possible."
_METRICS = "Serve Prometheus metrics here, such as 127.0.0.1:9464."
_LINGER = "How long --metrics stays up after the run; inf is until Ctrl-C."


def flag(metavar: str, about: str) -> Any:
    """A flag that is named after its parameter, and has no variable."""
    return typer.Option(metavar=metavar, help=about)


def option(name: str, metavar: str | None, about: str) -> Any:
    """A flag that its STORMROUTE_ variable can also set."""
    variable = "STORMROUTE_" + name.partition("/")[0].removeprefix("--").replace("-", "_").upper()
    return typer.Option(name, metavar=metavar, help=about, envvar=variable)


def arguments_for(
    function: Callable[..., object], flags: Mapping[str, object], **others: object
) -> dict[str, Any]:
    """For each parameter of `function`, the flag or other value of that name, unless it is None.

    A parameter that has neither raises KeyError, so that none is left out unnoticed.
    """
    values = {**flags, **others}
    return {key: values[key] for key in signature(function).parameters if values[key] is not None}


Json = Annotated[bool, option("--json", None, "Print the result as JSON, and nothing else.")]
Seed = Annotated[int, option("--seed", "N", _SEED)]
RunSeed = Annotated[int | None, option("--seed", "N", f"{_SEED} Default: 0.")]
Resume = Annotated[bool, option("--resume", None, "Finish the run that --out holds.")]
Effort = Annotated[float | None, option("--effort", "X", "Scales the search's work. Default: 1.")]
Waiting = Annotated[
    bool | None,
    option("--waiting/--no-waiting", None, "Let vehicles hold at a junction for the front."),
]
Vehicles = Annotated[
    int | None, option("--vehicles", "N", "The most vehicles. Default: the scenario's fleet.")
]
Members = Annotated[str | None, option("--members", "all|mean", _MEMBERS)]
Chance = Annotated[float | None, option("--chance", "X", _CHANCE)]
Out = Annotated[Path | None, option("--out", "DIR", "Keep the scenario and the result here.")]
Strategy = Annotated[str | None, option("--strategy", "NAME", _STRATEGY)]
Planner = Annotated[str | None, option("--planner", "NAME", _PLANNER)]
Window = Annotated[float | None, option("--window", "TIME", _WINDOW)]
Compute = Annotated[str | None, option("--compute", "HOW", _COMPUTE)]
Pace = Annotated[float | None, option("--pace", "X", _PACE)]
Metrics = Annotated[str | None, option("--metrics", "HOST:PORT", _METRICS)]
Linger = Annotated[float, option("--linger", "SECONDS", _LINGER)]
Broker = Annotated[str, option("--bus", "URL", "The broker.")]
