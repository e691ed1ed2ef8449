"""`stormroute fleet`: how many trucks a gritting scenario needs.

`study` has `trials` plan each size of a `mix`, `rows` picks a plan for each size, and `advice`
picks a size. `table`, `plot` and `page` show it. It may import anything but `cli` and `sweep`.
"""
