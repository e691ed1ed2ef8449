"""The streets as a graph, and its cheapest paths. The only home of the rules on turns.

`graph` is plain Python and quick to import. `network` compiles it for `dijkstra`, and `links`
tabulates the paths between services. For a town too large for that, `landmarks` finds them one at
a time. It imports only `solver.model` and `solver.jit`.
"""
