"""What Linux, macOS and Windows do differently with processes."""

import subprocess
import sys
from contextlib import suppress
from typing import Any

# Two for each vehicle's process and three for each worker's. macOS allows no more than this.
_OPEN_FILES = 10_240


def own_group() -> dict[str, Any]:
    """The arguments with which `Popen` starts a process out of reach of the terminal's Ctrl-C."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"process_group": 0}


def kill_with_descendants(process: subprocess.Popen[bytes]) -> None:
    import psutil

    descendants = []
    with suppress(psutil.Error):
        descendants = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    for each in descendants:
        with suppress(psutil.Error):
            each.kill()


def processor_seconds(pid: int) -> float:
    """How long the Python that was started as `pid` has computed. 0 if it has gone."""
    import psutil

    try:
        processes = [psutil.Process(pid)]
        if sys.platform == "win32" and sys.prefix != sys.base_prefix:
            # A virtual environment's python.exe only starts the real one, and waits for it.
            processes += processes[0].children()
        return sum(each.user + each.system for each in map(psutil.Process.cpu_times, processes))
    except psutil.Error:
        return 0.0


def allow_many_pipes() -> None:
    """Raise the limit on open files, which macOS sets at 256, as far as this user may."""
    if sys.platform != "win32":
        with suppress(ImportError, OSError, ValueError):
            import resource

            soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
            wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
            if soft != resource.RLIM_INFINITY and soft < wanted:
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
