"""Street maps as scenarios. Most of it needs the `maps` extra. `score` borrows its readers.

`readers` turn any format into lines with tags. `town.py` takes those through `columns`, `rules`,
`junctions` and `turns`, and adds a fleet and a storm. With a service file, `service` adds its own.
"""
