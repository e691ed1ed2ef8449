"""Self-contained HTML pages. `page` is the shell, and `runs` the report of one or several runs.

A report opens on its `overview`, which needs no script; the replay and the charts follow.
Templates, styles and scripts are in `assets`. They draw a `Replay` and know no kind of operation.
"""
