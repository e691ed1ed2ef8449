"""A run over RabbitMQ: the launcher, the garage, and the program that each process runs.

A vehicle's process imports this package, so nothing here may load numpy, numba, typer or rich.
"""

from stormroute.runtime.processes.launcher import run_on_broker

__all__ = ["run_on_broker"]
