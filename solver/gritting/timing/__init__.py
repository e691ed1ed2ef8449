"""The price of a route, at the best times for its order of services. `evaluate` is the way in.

A route is a chain of blocks, with no waiting inside a block and free waiting between blocks. With
each service's offset taken off its window, the task is to give each block a *shift*, never less
than the block before. `block` does that for one block of windows, `isotonic` for a chain of them,
`convex` for the expected costs of an ensemble, and `curves` for costs of any shape.
`trips` has the rules for refills.
"""
