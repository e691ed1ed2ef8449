"""Those who act in a run, apart from the decision centre, and the messages that they exchange.

It imports `metronome` and nothing heavier, because every vehicle may be a process of its own.
"""
