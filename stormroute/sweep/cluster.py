"""Workers of a Dask distributed cluster."""

import logging
from collections.abc import Callable, Generator, Mapping
from itertools import islice
from typing import Any

from stormroute.errors import InputError, RunError
from stormroute.runtime.hosting import without_password
from stormroute.sweep.local import DIED
from stormroute.sweep.worker import Outcome, RunSpec, perform

_SECONDS_TO_CONNECT = 10
_LEAST_IN_FLIGHT = 64
"""Each run carries its scenario, so the scheduler is given only enough to stay busy."""


def check_address(address: str) -> None:
    scheme, _, place = address.partition("://")
    if scheme not in ("tcp", "tls") or "@" in place or not place.rpartition(":")[2].isdigit():
        shown = without_password(address)
        raise InputError(f"--scheduler is {shown!r}, but must be like tcp://127.0.0.1:8786.")
    _dask()


def outcomes(
    specs: Mapping[str, RunSpec], address: str, say: Callable[[str], None]
) -> Generator[tuple[str, Outcome], None, None]:
    """Each run's key and outcome, as they come. Dask gives a dead worker's runs to others."""
    dask, waiting = _dask(), iter(specs.items())
    for name in ("distributed", "distributed.client"):  # They log tracebacks.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = dask.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise RunError(f"No Dask scheduler answers at {address}: {error}.") from None
    lost = RunError(f"The scheduler at {address} was lost. The same command resumes the sweep.")
    try:
        if not (threads := sum(client.nthreads().values())):
            say(f"The scheduler at {address} has no workers yet. Waiting for one.")
        keys, pending = {}, dask.as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for key, spec in islice(waiting, count):
                # Dask would take a tuple apart, and rebuild it piece by piece.
                future = client.submit(_Task(spec), key=f"stormroute-{key}-{client.id}")
                keys[future.key] = key
                pending.add(future)

        submit(max(4 * threads, _LEAST_IN_FLIGHT))
        for future in pending:
            if future.cancelled():
                raise lost
            yield keys.pop(future.key), _outcome(future, lost)
            future.release()
            submit(1)
    except OSError:
        raise lost from None
    finally:
        client.close()


class _Task:
    def __init__(self, spec: RunSpec) -> None:
        self._spec = spec

    def __call__(self) -> Outcome:
        return perform(self._spec)


def _outcome(future: Any, lost: RunError) -> Outcome:
    try:
        outcome: Outcome = future.result()
    except _dask().KilledWorker:
        return DIED
    except Exception as error:
        if future.status != "error":
            raise lost from error
        return Outcome(error=f"A worker could not take the run: {error!r}.")
    return outcome


def _dask() -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'stormroute[cluster]'.") from None
    return distributed
