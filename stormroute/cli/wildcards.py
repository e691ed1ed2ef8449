"""The patterns that a Unix shell expands for a command, and cmd and PowerShell do not."""

import glob
import os
from collections.abc import Iterable, Iterator


def expanded(words: Iterable[str]) -> Iterator[str]:
    """With the home folder for a leading ~, and the files that match * and ?, in order.

    typer would also expand brackets, $ and %, even in quotes, which a name on Windows may hold:
    `--out town[1].json` would overwrite town1.json.
    """
    for word in words:
        if word.startswith(("~/", "~\\")):
            word = os.path.expanduser(word)  # noqa: PTH111 - A Path would lose a final slash.
        pattern = word.replace("[", "[[]")
        found = glob.glob(pattern) if "*" in word or "?" in word else []  # noqa: PTH207
        yield from sorted(found) or [word]
