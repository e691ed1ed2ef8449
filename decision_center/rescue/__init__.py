"""Flood rescue: the units' rosters, the planners, and what the waiting cost."""
