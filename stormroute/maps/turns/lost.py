"""Why a truck cannot get to a street and back."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from stormroute.maps.lines import LeftOut, Road

_TURNS = "cut off by turn restrictions"
_REASONS = (
    "not joined to the main network",
    "one-way streets allow no way in",
    "one-way streets allow no way back",
    _TURNS,
)


def explained(
    lost: Sequence[Road], kept: Sequence[Road], sides: Mapping[str, str]
) -> Iterator[LeftOut]:
    """`sides` has the barrier that each of the nodes made for one stands at."""
    if not lost:
        return
    causes = _causes(lost, kept, {})
    unbarred = _causes(lost, kept, sides) if sides else causes
    for (_, line), cause, otherwise in zip(lost, causes, unbarred, strict=True):
        barred = cause != _TURNS and otherwise == _TURNS
        yield LeftOut(line, "cut off by a barrier" if barred else cause)


def _causes(lost: Sequence[Road], kept: Sequence[Road], same: Mapping[str, str]) -> list[str]:
    """The streets that are kept all lead to each other, so only the others need be followed."""
    ends = [(same.get(s.origin, s.origin), same.get(s.target, s.target)) for s, _ in lost]
    ahead = ends + [end[::-1] for end, (s, _) in zip(ends, lost, strict=True) if s.two_way]
    back = [(target, origin) for origin, target in ahead]
    main = {same.get(node, node) for street, _ in kept for node in (street.origin, street.target)}
    joined, reached, leading_back = (_spread(main, links) for links in (ahead + back, ahead, back))
    return [
        _REASONS[[origin in joined, origin in reached, target in leading_back, False].index(False)]
        for origin, target in ends
    ]


def _spread(start: set[str], links: Sequence[tuple[str, ...]]) -> set[str]:
    onward = defaultdict(list)
    for origin, target in links:
        onward[origin].append(target)
    found, waiting = set(start), [node for node in onward if node in start]
    while waiting:
        new = set(onward[waiting.pop()]) - found
        found |= new
        waiting += new
    return found
