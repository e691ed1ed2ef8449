"""The vehicles, rescue units, weather station and call centre, and the messages they exchange.

It imports `metronome` and nothing heavier, because every vehicle may be a process of its own.
"""
