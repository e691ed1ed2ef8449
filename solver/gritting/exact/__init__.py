"""`exact`: branch, price and cut, on HiGHS.

`tree` branches, and `node` solves a branch with the `master` problem, `pricing` and `cuts`.
"""
