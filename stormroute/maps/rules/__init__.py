"""What a truck may do, by the tags of a line or a node: classes, access, limits, speeds, barriers.

The terms are OpenStreetMap's, which other maps often borrow. Of the rest of `maps`, these modules
import only `lines` and `tags`.
"""
