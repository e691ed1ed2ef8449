"""Which of a map's columns holds what, judged by the words of its header and by its values.

`headers`, `quantities` and `sheet` serve the other modules, which read one kind of column each.
`reading.py` runs those for every format. Readers may import this package, but it imports none.
"""
