"""Turn-by-turn directions: a truck's steps as one line for each road that it drives.

`lines.directions` is the way in. Nothing here knows a file format.
"""
