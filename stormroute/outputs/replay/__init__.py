"""A finished run, in terms that reports and exports understand whatever its kind.

Each kind's `replay` turns a `stored.StoredRun` into a `model.Replay`.
Nothing here knows HTML or an export format.
"""
