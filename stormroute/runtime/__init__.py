"""Carrying out a run: its settings, plug-ins, folder, processes and metrics endpoint.

It reaches a kind only through `kinds.registry`, and imports nothing from the API or the CLI.
"""
