"""The RabbitMQ bus: a process for the metronome and one for each agent.

`conductor` and `host` are the two ends of the protocol in `frames`, as state machines with no
socket or clock. `link` is the connection, and `stations` joins the two into blocking calls.
"""
