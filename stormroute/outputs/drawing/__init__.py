"""Still maps as SVG, for a light page or for paper. `svg_map.SvgMap` is the way in.

It draws the points of `replay.model`, and knows no page and no kind of operation.
"""
