"""A sweep's runs, on workers on this machine."""

from collections.abc import Generator, Mapping

from stormroute.runtime.processes.pool import Pool
from stormroute.sweep.worker import Outcome, RunSpec, perform

DIED = Outcome(error="The worker died each time that it was given this run.")


def outcomes(
    specs: Mapping[str, RunSpec], workers: int
) -> Generator[tuple[str, Outcome], None, None]:
    """Each run's key and outcome, as they come. Call it from the main thread."""
    with Pool(perform, workers, DIED) as pool:
        yield from pool.outcomes(specs)
