"""Many runs, one table: a plan is spread into trials, workers perform them, and a log keeps them.

A trial carries all that it needs, so a worker shares no disk with the command.
"""
