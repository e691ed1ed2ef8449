"""When to re-plan, what may change, who plans, and what it all cost.

The modules here know nothing about roads. Each kind of operation is a subpackage behind
`operation.Operation`. It may import `agents`, `metronome` and `solver`, and loads the solver's
compiled part only when there is something to plan.
"""
