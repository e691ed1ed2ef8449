"""With this folder on PYTHONPATH, each Python process lacks what Python on Windows lacks.

Text files default to cp1252, and a write to a closed pipe raises EINVAL. The processes note their
arguments in the folder LIKE_WINDOWS_LOG, for a test to see that none was left out.
"""

import builtins
import errno
import io
import os
import select
import signal
import subprocess
import sys
import time
from pathlib import Path

# These choose their ways by sys.platform, which stays as it is, and need what is taken out below.
import platformdirs  # noqa: F401
import psutil  # noqa: F401

_UNIX_ONLY = {
    os: "chown fchmod fdatasync fork forkpty getegid geteuid getgid getloadavg getpgid getpgrp "
    "getsid getuid killpg mkfifo nice openpty pread pwrite register_at_fork "
    "sched_getaffinity setpgid setsid sysconf wait wait4 "
    "O_CLOEXEC O_DIRECTORY O_NOFOLLOW O_NONBLOCK",
    signal: "SIGALRM SIGCHLD SIGCONT SIGHUP SIGKILL SIGPIPE SIGQUIT SIGSTOP SIGUSR1 SIGUSR2 "
    "SIGWINCH alarm pause pthread_kill pthread_sigmask setitimer",
    select: "epoll poll",
    time: "tzset",
}
for _module, _names in _UNIX_ONLY.items():
    for _name in _names.split():
        vars(_module).pop(_name, None)
for _name in ("fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"):
    sys.modules[_name] = None
# As on Windows, Popen.kill has no need of the signal's name.
subprocess.Popen.kill = lambda process: process.send_signal(9)


class _Pipe(io.FileIO):
    def write(self, data):
        try:
            return super().write(data)
        except BrokenPipeError:
            raise OSError(errno.EINVAL, "Invalid argument") from None


def _open(file, mode="r", buffering=-1, encoding=None, *others, _usual=io.open, **options):
    if isinstance(file, int) and mode == "wb":
        return io.BufferedWriter(_Pipe(file, "w", options.get("closefd", True)))
    if "b" not in mode and encoding in (None, "locale"):
        encoding = "cp1252"
    return _usual(file, mode, buffering, encoding, *others, **options)


builtins.open = io.open = _open
io.text_encoding = lambda encoding, *_: encoding or "locale"
Path(os.environ["LIKE_WINDOWS_LOG"], str(os.getpid())).write_text(ascii(sys.orig_argv))
