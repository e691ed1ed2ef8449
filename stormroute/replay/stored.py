"""A run's folder, read back."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from stormroute import result, run_folder
from stormroute.errors import InputError
from stormroute.formats import read
from stormroute.formats.phrases import shown
from stormroute.formats.reading import check_format
from stormroute.formats.text import read_text

Shape = TypeVar("Shape")


@dataclass(frozen=True)
class StoredRun:
    folder: Path
    scenario: Any
    """Of any kind."""
    document: dict[str, Any]

    @property
    def source(self) -> Path:
        return self.folder / run_folder.RESULT

    def result(self, shape: type[Shape]) -> Shape:
        """The keys of `result.json` that a struct asks for, held to its types."""
        try:
            return msgspec.convert(self.document, shape)
        except msgspec.ValidationError as error:
            reason = str(error).replace("`$.", "`").replace("`", '"')
            raise InputError(f"{self.source}: this is not a whole result ({reason}).") from None

    def mismatch(self, key: str, value: object, why: str) -> InputError:
        return InputError(
            f"{self.source}: {key} is {shown(value)}, but {why}. "
            f"Is the {run_folder.SCENARIO} beside it from the same run?"
        )


def read_run(folder: Path) -> StoredRun:
    """The run in a folder, which may also be named by its `result.json`."""
    try:
        if folder.name == run_folder.RESULT and folder.is_file():
            folder = folder.parent
        _check_finished(folder)
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be read ({error.strerror}).") from None
    source = folder / run_folder.RESULT
    try:
        document = msgspec.json.decode(read_text(source))
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"{source}: the file is damaged ({error}).") from None
    if not isinstance(document, dict):
        raise InputError(f"{source}: the file holds {shown(document)}, which is not a result.")
    check_format(document.get("format"), source, result.FORMAT)
    return StoredRun(folder, read(folder / run_folder.SCENARIO), document)


def _check_finished(folder: Path) -> None:
    how = "Name the folder that `stormroute run` or `solve` was given as --out."
    if not folder.is_dir():
        problem = "this is a file" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {problem}. {how}")
    if (folder / run_folder.RESULT).exists():
        return
    if (folder / run_folder.SCENARIO).exists():
        raise InputError(f"{folder} has no {run_folder.RESULT}: its run has not finished.")
    raise InputError(f"{folder} has no {run_folder.RESULT}. {how}")
