"""`score`: what the routes that a service drives today cost.

`reading` turns files into lists of streets, traces and zones, and `matching` lays a trace on the
streets. `score.py` takes them through the other modules: a truck for each route, a direction for
each street, which passes treat, the gaps and refills, the times, and the rules that are broken.
Traces and polygons need the `maps` extra.
"""
