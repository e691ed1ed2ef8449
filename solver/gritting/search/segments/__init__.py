"""The search for real towns: cut routes anywhere and join the segments again, under annealing.

In Python, `method` makes a `start` that follows the storm, has `fleet` choose the number of
vehicles, and has the `runner` take an `annealer` through `coolings`. In kernels, `annealing` has
`exchange` (by the steps of a `chain`) and `trips` write changes into a `draft`, which `change` and
`times` price and make. `state` holds the routes, `links` the paths between streets, and `sharing`
counts the junctions that vehicles share.
"""
