"""Map matching: the streets that a trace of positions most likely followed.

It is a hidden Markov model, after Newson and Krumm (2009). `ground` has the streets in metres,
`fixes` the places where each position may have been taken, and `drives` the paths between those.
"""
