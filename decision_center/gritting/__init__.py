"""Gritting: the weather, the vehicles' timetable, the planners, and what it all cost."""
