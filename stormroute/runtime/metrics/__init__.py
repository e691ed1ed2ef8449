"""A run's numbers, served to Prometheus by `endpoint`.

`tracker` replays the decision centre's mail to a copy of the centre, so watching changes nothing.
"""
