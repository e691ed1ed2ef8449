"""What the values in a column of directions mean, which depends on the others beside them."""

import re
from collections.abc import Collection

from stormroute.maps.columns.headers import squashed
from stormroute.maps.directions import Direction, plain_code, word_for

Meanings = dict[str, Direction | None]
"""By value, with None for closed both ways. A value that is not understood is absent."""

_YES = {"yes", "y", "true", "t", "1", "oui", "o", "vrai", "ja", "j", "wahr", "si", "kylla", "x"}
_NO = {"no", "n", "false", "f", "0", "non", "faux", "nein", "falsch", "nee", "nej", "nei", "ei"}
_DRAWN = "(thedirectionof)?(digiti[sz](ed|ing|ation))?(direction)?"
_PHRASES = {
    Direction.ALONG: f"(oneway)?(ft|fromto|forwards?|fwd?|with|along|indirection|same|positive)"
    f"{_DRAWN}|oneway(digiti[sz]ing|digiti[sz]ed)?(direction)?|ab|(sens)?direct|inrichtung|heen|med",
    Direction.AGAINST: "(oneway)?(tf|tofrom|backwards?|bwd?|reversed?|against|(in)?opposite"
    f"|negative){_DRAWN}|ba|(sens)?inverse|(in)?gegenrichtung|terug|mot",
    Direction.BOTH: "bi|tw|both(ways|directions)?|(two|2)way|bidirectional|notoneway|doublesens"
    "|beide(richtungen)?|doble(sentido)?|begge|bada",
    None: "closed(inbothdirections)?|nv|nonvehicular|sansobjet",
}
# New York City's: with, against, two-way and pedestrian.
_WITH_OR_AGAINST = {"w": Direction.ALONG, "a": Direction.AGAINST, "t": Direction.BOTH, "p": None}
# osm2pgrouting's: 0 is unknown, 1 yes and -1 reversed.
_PGROUTING = {"2": Direction.BOTH, "3": Direction.BOTH}


def of_one_way(values: Collection[str], yes_or_no: bool, pgrouting: bool) -> Meanings:
    """`yes_or_no` is whether the header asks a question, as `oneway` does and `dir` does not."""
    codes = {plain_code(value) for value in values}
    special: Meanings = dict(_PGROUTING) if pgrouting else {}
    if codes & {"b", "both"}:
        special |= {"f": Direction.ALONG, "t": Direction.AGAINST, "r": Direction.AGAINST}
        # With another code for two-way, Esri's N can only be its "neither way".
        if codes & {"ft", "tf", "f", "t"} and not codes & {"y", "yes"}:
            special["n"] = None
    elif len(codes & {"w", "a", "t"}) > 1 and codes <= {"w", "a", "t", "p"}:
        special |= _WITH_OR_AGAINST
    elif yes_or_no:
        special |= dict.fromkeys(_YES, Direction.ALONG) | dict.fromkeys(_NO, Direction.BOTH)
        if codes >= {"n", "f"}:  # Two codes for no are unlikely, so F and T are from and to.
            special |= {"f": Direction.ALONG, "t": Direction.AGAINST}
    meanings: Meanings = {}
    for value in values:
        if (code := _code(value)) in special:
            meanings[value] = special[code]
        elif direction := word_for(value):
            meanings[value] = direction
        else:
            for way, phrases in _PHRASES.items():
                if re.fullmatch(phrases, code):
                    meanings[value] = way
    return meanings


def of_two_way(values: Collection[str]) -> Meanings:
    words = dict.fromkeys(_YES, Direction.BOTH) | dict.fromkeys(_NO, Direction.ALONG)
    return {value: words[_code(value)] for value in values if _code(value) in words}


def speak_for_themselves(meanings: Meanings) -> bool:
    """Whether the values are directions of travel under any header, as FT is and 1 is not."""
    codes = set(map(_code, meanings))
    return bool(codes - _YES - _NO - {"-1"})


def _code(value: str) -> str:
    code = plain_code(value)
    return code if code.startswith("-") else squashed(code)
