"""A run's folder, read back."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.outputs.replay.clock import Clock

SCENARIO = "scenario.json"
RESULT = "result.json"

Shape = TypeVar("Shape")


@dataclass(frozen=True)
class StoredRun:
    """A finished run: its scenario, of any kind, and its `result.json` as plain values."""

    folder: Path
    scenario: Any
    document: dict[str, Any]
    clock: Clock | None = None
    """One to show times by, in place of the scenario's."""

    @property
    def source(self) -> Path:
        return self.folder / RESULT

    def result(self, shape: type[Shape]) -> Shape:
        """The keys of `result.json` that a struct asks for, held to its types."""
        try:
            return msgspec.convert(self.document, shape)
        except msgspec.ValidationError as error:
            reason = str(error).replace("`$.", "`").replace("`", '"')
            raise InputError(f"{self.source}: this is not a whole result ({reason}).") from None

    def mismatch(self, key: str, value: object, why: str) -> InputError:
        """The error for a value of the result that does not fit the scenario."""
        return InputError(
            f"{self.source}: {key} is {shown(value)}, but {why}. "
            f"Is the {SCENARIO} beside it from the same run?"
        )
