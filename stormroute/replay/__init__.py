"""A finished run, in terms that reports and exports understand whatever its kind.

`stored` reads a run's folder, and one function for each kind, listed in `kinds`, turns it into the
`Replay` of `model`. Nothing here knows HTML or an export format.
"""
