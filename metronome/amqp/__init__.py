"""The RabbitMQ bus: a process for the metronome and one for each agent.

`coordinator` and `host` are the two ends of the protocol in `frames`, as state machines with no
socket or clock. `link` is the connection, and `loops` joins the two into blocking calls.
"""
