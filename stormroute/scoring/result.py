"""A gritting result for routes that were not planned here: with their names, and their faults."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from stormroute.kinds.gritting.faults import Fault, by_heading
from stormroute.kinds.gritting.result import GrittingResult

_MOST_LISTED = 5  # Of each kind of fault, on the terminal.


@dataclass(frozen=True, repr=False)
class ScoredResult(GrittingResult):
    route_names: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    """What the service calls each vehicle's route."""
    faults: Sequence[Fault] = field(default=(), kw_only=True)

    def _details(self) -> dict[str, Any]:
        return super()._details() | {"route_names": self.route_names, "faults": self.faults}


def fault_lines(faults: Sequence[Fault]) -> Iterator[str]:
    """The faults for a terminal: the first few of each kind, under a heading that counts them."""
    if not faults:
        yield "The routes keep every rule, and miss no street."
    for heading, messages in by_heading(faults):
        yield f"{heading}: {len(messages):,}"
        yield from (f"  {message}" for message in messages[:_MOST_LISTED])
        if others := messages[_MOST_LISTED:]:
            yield f"  and {len(others):,} more, which --json and --out list."
