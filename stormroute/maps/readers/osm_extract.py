"""OpenStreetMap's nodes, ways and relations as a street map, whichever format held them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby, product
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, warn
from stormroute.maps.lines import (
    LON_LAT,
    OPENSTREETMAP,
    Facts,
    LeftOut,
    Line,
    Point,
    Restriction,
    StreetMap,
    Tags,
)
from stormroute.maps.rules.access import VEHICLE_KINDS
from stormroute.maps.rules.classes import exclusion

Ref = int | Point | None
"""A node of a way: its id, or else its position, or None where the file leaves a gap."""

_RESTRICTION_KEYS = (*(f"restriction:{kind}" for kind in VEHICLE_KINDS), "restriction")
_CUT_SHORT = re.compile(r"error|timed? ?out|out of memory", re.IGNORECASE)
_ASK_AGAIN = "Download it again with a higher [timeout:] or [maxsize:], or for a smaller area."


class Member(NamedTuple):
    role: str
    kind: str  # n, w or r
    ref: int


@dataclass
class Extract:
    ways: dict[int, tuple[Sequence[Ref], Tags]] = field(default_factory=dict)
    """Those that have a `highway` tag."""
    places: dict[int, Point] = field(default_factory=dict)
    node_tags: dict[int, Tags] = field(default_factory=dict)
    restrictions: list[tuple[list[Member], Tags]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # Overpass's, on how the query went


def is_restriction(tags: Tags) -> bool:
    return tags.get("type", "").lower().startswith("restriction")


def street_map_of(extract: Extract, source: object) -> StreetMap:
    street_map = StreetMap([], LON_LAT, OPENSTREETMAP)
    known = _known_nodes(extract)
    for way, (refs, tags) in sorted(extract.ways.items()):
        nodes = [node for node, _ in groupby(map(known.get, refs))]
        runs = [[node for node in run if node] for there, run in groupby(nodes, bool) if there]
        facts = Facts(source_id=str(way))
        for run in runs:
            if len(run) > 1:
                names, points = zip(*run, strict=True)
                line = Line(f"w{way}", list(points), tags, dict(enumerate(names)), facts=facts)
                street_map.lines.append(line)
        if len(nodes) < 2 or None in nodes:
            edge = [run[-1 if nodes[0] else 0][1] for run in runs[:1]]
            reason = "ways clipped off, in whole or in part (their lost length is unknown)"
            line = Line(f"w{way}", edge, tags, facts=facts)
            drivable = exclusion(tags, from_osm=True) is None
            street_map.left_out.append(LeftOut(line, reason, drivable))
    street_map.node_tags = {str(node): tags for node, tags in extract.node_tags.items()}
    for members, tags in extract.restrictions:
        _add_restriction(members, tags, street_map)
    _report_remarks(extract.remarks, street_map, source)
    if extract.ways and not street_map.lines and not known:
        raise InputError(
            f"{source}: its ways have no geometry, as after Overpass's `out center`, `out tags`, "
            "or `out body` without the nodes. End the query with `out geom;` or `(._;>;); out;`."
        )
    return street_map


def _known_nodes(extract: Extract) -> dict[Ref, tuple[str, Point]]:
    """The name and position of each node. Those with no id are the same where they coincide."""
    known: dict[Ref, tuple[str, Point]] = {
        node: (str(node), place) for node, place in extract.places.items()
    }
    ways = (refs for _, (refs, _) in sorted(extract.ways.items()))
    if unnamed := [ref for refs in ways for ref in refs if isinstance(ref, tuple)]:
        known |= {place: (name, place) for name, place in known.values()}
        numbers = count(1)
        for place in unnamed:
            if place not in known:
                known[place] = f"n{next(numbers)}", place
    return known


def _report_remarks(remarks: Iterable[str], street_map: StreetMap, source: object) -> None:
    if not (remark := next(filter(_CUT_SHORT.search, remarks), None)):
        return
    said = shown(" ".join(remark.split()).removeprefix("runtime error: "))
    cause = f"the download is incomplete, since Overpass stopped with the remark {said}."
    if not street_map.lines:
        raise InputError(f"{source}: {cause} It has no streets. {_ASK_AGAIN}")
    warn(source, f"{cause} Streets may be missing. {_ASK_AGAIN}")
    street_map.assumed.append("the map is used as it is, though its download was cut short")


def _add_restriction(members: list[Member], tags: Tags, street_map: StreetMap) -> None:
    rule = next((tags[key].lower() for key in _RESTRICTION_KEYS if key in tags), "")
    into, via, out, via_ways = (
        [ref for role, kind, ref in members if (role.lower(), kind) == wanted]
        for wanted in (("from", "w"), ("via", "n"), ("to", "w"), ("via", "w"))
    )
    vehicle = tags["type"].lower().partition(":")[2]
    for_others = vehicle not in ("", *VEHICLE_KINDS) and tags.keys().isdisjoint(
        _RESTRICTION_KEYS[:-1]
    )
    exempt = set(re.split(r"\s*[;,]\s*", tags.get("except", "").lower())) & set(VEHICLE_KINDS)
    if "restriction:hgv" in tags or vehicle == "hgv":
        exempt &= {"hgv"}
    if exempt or for_others or not rule.startswith(("no_", "only_")) or rule.endswith("_on_red"):
        street_map.unusable.append("only at certain times, or for other vehicles")
    elif not (into and out and (via_ways or len(via) == 1)):
        street_map.unusable.append("lacking a member")
    elif rule.startswith("only_") and len(out) > 1:
        street_map.unusable.append("with several ways as the only one")
    else:
        node, through = "" if via_ways else str(via[0]), tuple(f"w{way}" for way in via_ways)
        street_map.restrictions += [
            Restriction(f"w{one}", node, f"w{other}", rule.startswith("only_"), through)
            for one, other in product(into, out)
        ]
