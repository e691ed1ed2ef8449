"""The places on a gritting map: depots, refills, and the other nodes where a truck may finish."""

from collections.abc import Iterator, Mapping

from solver.model import Fleet
from stormroute.outputs.replay.model import Marker, Point, Story

_STARTS, _REFILLS, _ENDS = "Starts here", "Refills here", "May finish here"


def fleet_markers(
    fleet: Fleet, places: Mapping[str, Point], names: Mapping[str, str]
) -> Iterator[Marker]:
    """One for each node, the depots first. Its story says which types use it, and for what."""
    uses: dict[str, dict[str, list[str]]] = {}
    for use in (_STARTS, _REFILLS, _ENDS):
        for type_id, own in fleet.by_type().items():
            for node in dict.fromkeys(_nodes(own, use)):
                uses.setdefault(node, {}).setdefault(use, []).append(type_id or "every truck")
    depots = sum(_STARTS in users for users in uses.values())
    for node, users in uses.items():
        facts = {use: ", ".join(types) for use, types in users.items()}
        story = Story(facts if fleet.types or fleet.ends else {})
        if _STARTS in users:
            name = names.get(node, f"Depot {node}" if depots > 1 else "Depot")
            yield Marker(name, places[node], "square", story)
        elif _REFILLS in users:
            yield Marker(f"Refill at {names.get(node, node)}", places[node], "diamond", story)
        else:
            yield Marker(f"Finish at {names.get(node, node)}", places[node], "ring", story)


def _nodes(fleet: Fleet, use: str) -> tuple[str, ...]:
    if use == _STARTS:
        return (fleet.depot,)
    if use == _REFILLS:
        return fleet.refill.nodes if fleet.refill else ()
    return () if fleet.ends == "anywhere" else fleet.ends or (fleet.depot,)
