"""Whatever goes wrong in a plug-in is reported as the plug-in's."""

import os
import sys
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from solver.model import InfeasibleError
from stormroute.errors import RunError

_NOT_THEIRS = (
    "<",
    f"{Path(__file__).parents[1]}{os.sep}",
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib")),
)


class PlugInError(RunError):
    """A plug-in raised, or gave an answer that breaks a rule."""


class NoPlanError(Exception):
    """For a planner to raise when it finds no plan that keeps to the rules."""


class BadPlanError(ValueError):
    """Its text follows "the plan is bad: "."""


@contextmanager
def blamed(who: str) -> Iterator[None]:
    """Call a plug-in, or check its answer. What it prints must not end up in a JSON result."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except NoPlanError as error:
        why = f": {error}" if str(error) else ""
        raise InfeasibleError(f"the {who} found no plan{why.rstrip('.')}.") from error
    except BadPlanError as error:
        raise PlugInError(f"The {who} made a bad plan{_place(error)}: {error}.") from error
    except (Exception, SystemExit) as error:
        raise PlugInError(f"The {who} {raised(error)}") from error


def raised(error: BaseException) -> str:
    """The end of a sentence, with the last line of the user's own code that was reached."""
    text = f": {error}" if str(error) else ""
    return f"raised {type(error).__name__}{_place(error)}{text.rstrip('.')}."


def _place(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if not frame.filename.startswith(_NOT_THEIRS)]
    return f" at {Path(theirs[-1].filename).name}, line {theirs[-1].lineno}" if theirs else ""
