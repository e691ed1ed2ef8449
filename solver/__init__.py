"""Routing problems and the compiled algorithms that solve them.

No I/O, no bus and no simulated clock; it imports no other package of this project. Each kind of
problem has a package: `gritting`, `rescue` and `periodic`. They share `roads`, `jit`, and `model`
and `budget`, which are plain Python and quick to import.
"""
