"""A reader for each map format. `reading.read_map` picks one by content, and is the way in.

`unpacking`, `tables.table` and `gis.files` need no extra, since `score` reads plain sheets by them.
"""
