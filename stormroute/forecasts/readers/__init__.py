"""A reader for each text format. `reading.read_files` picks one by content, and is the way in.

JSON and CSV need no extra. Each reader finds `tracks.Track`s, which `tracks` makes into `Series`.
"""
