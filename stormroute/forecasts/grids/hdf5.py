"""Opening an HDF5 file that refers to no other file."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import h5py

from stormroute.errors import InputError


@contextmanager
def opened(path: Path) -> Iterator[h5py.File]:
    """The file, once it is known that reading it will open no other."""
    with h5py.File(path, "r", locking=False) as file:
        names: list[bytes] = []
        file.id.links.visit(names.append)
        for name in names:
            if _leads_outside(file, name):
                raise InputError(
                    f'"{name.decode(errors="replace")}" refers to another file, which is not '
                    "followed. Save a copy that holds its own data."
                )
        yield file


def _leads_outside(file: h5py.File, name: bytes) -> bool:
    link = file.id.links.get_info(name).type
    if link != h5py.h5l.TYPE_HARD:
        # A soft link can leave the file only through an external one, which is met in its turn.
        return bool(link != h5py.h5l.TYPE_SOFT)
    member = file[name]
    return isinstance(member, h5py.Dataset) and bool(member.is_virtual or member.external)
