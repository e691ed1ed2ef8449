"""Routing problems and the compiled algorithms that solve them.

No I/O, no bus and no simulated clock; it imports no other package of this project. `model`,
`situation` and `budget` are plain Python and quick to import. The rest loads numba.
"""
