"""`vnd`: the variable neighbourhood descent of Tagmouti, Gendreau and Potvin.

`savings` and `insertion` build its starts, which `mixed` shares out among several types of
vehicle. `descent` tries the neighbourhoods.
"""
