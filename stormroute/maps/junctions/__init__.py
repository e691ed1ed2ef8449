"""What a line is, and where lines meet: levels, gaps, crossings and stretches drawn twice.

`meeting` has the order of the work. Positions are in metres. Nothing here reads a file.
"""
