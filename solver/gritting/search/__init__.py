"""`search`, the default method: simulated annealing, with moves that suit the length of the routes.

`method` chooses between `strings`, for routes of tens of streets, and `segments`, for real towns.
"""
