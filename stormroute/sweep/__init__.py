"""Many runs, one table: a plan lists the runs, workers perform them, and a log keeps the outcomes.

A `RunSpec` carries all that a run needs, so a worker shares no disk with the command. This package
may import `api` and all below it.
"""
