"""What Compose's containers run their commands through: python -m stormroute.container ...

Docker's restart policies cannot tell a crash from a fault that will recur, and Compose takes any
exit for the end. So a process is restarted inside its container, and a container exits only when
its work is done or has failed.

| variable | meaning |
|---|---|
| ENTRYPOINT_OWNED | mounts that belong to the host's user, who is to run the command |
| ENTRYPOINT_OUT | the mount for results |
| ENTRYPOINT_NIGHTS | that folder's name on the host. With it, the command plays a night |
"""

import os
import signal
import sys
from pathlib import Path

from stormroute.cli.terminal import complain
from stormroute.container.nights import play_nights
from stormroute.container.owner import become_owner
from stormroute.container.restarts import Restarted
from stormroute.errors import InputError, RunError

_STOPPED = 128 + signal.SIGTERM


def main(command: list[str]) -> int:
    out = Path(os.environ["ENTRYPOINT_OUT"]) if "ENTRYPOINT_OUT" in os.environ else None
    owned = os.environ.get("ENTRYPOINT_OWNED", "").split()
    become_owner([Path(mount) for mount in owned], out)
    plays = command[1:2] == ["run"] or command[1:3] == ["agent", "metronome"]
    on_host = os.environ.get("ENTRYPOINT_NIGHTS") if plays else None
    if not on_host and command[1:2] != ["agent"]:
        os.execvp(command[0], command)

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    process = Restarted(command)
    try:
        if out and on_host:
            return play_nights(process, out, on_host)
        process.start()
        return process.wait()
    except KeyboardInterrupt:
        # A night that has finished or failed already has a status of its own.
        status = process.stop()
        return _STOPPED if status is None or status < 0 else status
    except (InputError, RunError) as error:
        complain(str(error))
        process.stop()
        process.call_off(error)
        return 2 if isinstance(error, InputError) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
