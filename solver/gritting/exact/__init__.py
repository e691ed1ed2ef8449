"""`exact`: branch, cut and price. Only `master` imports HiGHS."""
