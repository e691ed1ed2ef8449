"""Which scenarios a plug-in planner may be given. This module is quick to import."""

import json
from collections.abc import Collection

from solver.gritting.town import Town
from solver.gritting.uses import uses

DECLARED = ("types", "passes", "rounds", "shift")
"""The rules that a planner must say it understands. Any other is inside what all are shown."""


def refusal(town: Town, planner: type, who: str) -> str | None:
    """Why a plug-in's class cannot plan for this town, if it cannot."""
    needed = [use for use in uses(town).values() if use.rule in DECLARED]
    declared = getattr(planner, "understands", ())
    example = f"understands = {json.dumps([use.rule for use in needed])}"
    if needed and (isinstance(declared, str) or not isinstance(declared, Collection)):
        return f"the {who} has understands = {declared!r:.60}, but needs a list, as in {example}."
    if not (unknown := [use for use in needed if use.rule not in declared]):
        return None
    named = " or ".join(f"{use.what} ({use.key})" for use in unknown)
    return (
        f"the {who} does not say that it understands {named}. "
        f"If it does, give its class {example}. Otherwise use search."
    )
