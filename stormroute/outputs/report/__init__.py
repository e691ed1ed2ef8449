"""Self-contained HTML pages. `page` is the shell, and `runs` the replay of one or several runs.

Templates, styles and scripts are in `assets`. They draw a `Replay` and know no kind of operation.
"""
