"""Gritting as an operation: the front, the vehicles' timetable, the planners and the ledger."""
