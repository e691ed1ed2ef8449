"""The flags that several commands take."""

from pathlib import Path
from typing import Annotated, Any

import typer


def option(flag: str, metavar: str | None, about: str) -> Any:
    """A flag that its STORMROUTE_ variable can also set."""
    variable = "STORMROUTE_" + flag.partition("/")[0].removeprefix("--").replace("-", "_").upper()
    return typer.Option(flag, metavar=metavar, help=about, envvar=variable)


Json = Annotated[bool, option("--json", None, "Print the result as JSON, and nothing else.")]
Seed = Annotated[int, option("--seed", "N", "Seeds the planner, and any storm that is drawn.")]
Effort = Annotated[float | None, option("--effort", "X", "Scales the search's work. Default: 1.")]
Waiting = Annotated[
    bool | None,
    option("--waiting/--no-waiting", None, "Let vehicles hold at a junction for the front."),
]
Out = Annotated[Path | None, option("--out", "DIR", "Keep the scenario and the result here.")]
