"""`vnd`: the variable neighbourhood descent of Tagmouti, Gendreau and Potvin.

`savings` and `insertion` build its starts. `descent` tries the neighbourhoods.
"""
