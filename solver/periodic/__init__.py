"""Periodic arc routing: on which days each street is served, and each day's trips."""
