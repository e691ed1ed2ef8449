"""Periodic arc routing: which days to serve each street, and the trips. `planner` is the way in."""
