"""Standard output, whatever its encoding and whoever reads it."""

import codecs
import errno
import io
import json
import os
import re
import sys
from typing import Any


def prepare_output() -> None:
    """From now on, a letter that the encoding lacks is printed as its escape, such as \\u0141."""
    if not isinstance(usual := sys.stdout, io.TextIOWrapper):
        return
    if sys.platform == "win32" and not usual.isatty():
        pipe = io.BufferedWriter(Pipe(usual.fileno(), "w", closefd=False))
        sys.stdout = usual = io.TextIOWrapper(pipe, usual.encoding)
    usual.reconfigure(errors="backslashreplace")


class Pipe(io.FileIO):
    """Raises `BrokenPipeError` once its reader has gone, where Windows says "invalid argument"."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise


def as_printed(text: str) -> str:
    """With the escapes that standard output will put in, so that its width can be measured."""
    return text.encode(_encoding(), "backslashreplace").decode(_encoding())


def print_json(text: str) -> None:
    """Unless the output is UTF-8, in ASCII with JSON's own escapes, which all read alike."""
    if _encoding() != "utf-8":
        text = re.sub(r"[^\x00-\x7f]+", lambda found: json.dumps(found[0])[1:-1], text)
    print(text.removesuffix("\n"))


def _encoding() -> str:
    return codecs.lookup(getattr(sys.stdout, "encoding", None) or "utf-8").name
