"""`stormroute check`: whether a result keeps the rules of its scenario, and what it costs.

This is the one deliberate second copy of the model's rules. So that it can catch the planners
out, it may import the file readers and the scenario's plain types, and nothing else of the project.

`claims` reads a result, and `checking` hands it to the rules of its kind: `gritting`, `periodic`
or `rescue`. Each returns what it counted, which `totals` compares with what the result says.
"""

from stormroute.referee.checking import check
from stormroute.referee.verdict import Verdict

__all__ = ["Verdict", "check"]
