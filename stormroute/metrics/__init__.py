"""A run's numbers, for Prometheus.

`tracker` replays the decision centre's mail to a copy of the centre, so watching changes nothing.
`center` and one module for each kind of operation turn that copy into `Series`, and `endpoint`
serves them. Only `endpoint` and `series` import prometheus_client.
"""
