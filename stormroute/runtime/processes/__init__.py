"""A run over RabbitMQ: the launcher, the garage, and the program that each process runs.

A vehicle's process imports this package, so nothing here may load numpy, numba, typer or rich.
"""
