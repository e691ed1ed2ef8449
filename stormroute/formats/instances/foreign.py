"""Public benchmark formats that stormroute does not read, so that they are refused by name.

Several look like CARP or NEARP files, and would be read as an easier problem than they pose.
"""

import re

from stormroute.errors import InputError

_HEADER_ROOM = 2**16  # Characters that are searched, at each end of the text.
_N = r"[-+]?\d++(?:\.\d*+)?"
_KEY = r"[^\S\n]*+:"
_DEPOT = r"DEP[OÓ](?:T|SITO)(?: NODE)?"


def _row(cells: int | str) -> str:
    """The pattern of a line of so many numbers, and of the space after it."""
    return rf"(?:{_N}[^\S\n]*+){{{cells}}}\n\s*+"


# Each is matched from the start of a line. The first that matches names the format.
_MARKS = {
    "a NEARP file with turn penalties (MCGRP-TP)": r"#Nb-Turns|-{3,}+(?:NODES|TURNS)-{3}",
    "an arc routing file with intermediate facilities or limited trips (CARPIF, MCARPTIF)": (
        rf"(?:DUMPING.SITES|(?:INTERMEDIATE.)?FACILITIES|IFS?|MAX.(?:TRIP|DURATION)){_KEY}"
    ),
    "a mixed CARP file (MCARP, such as Lpr and mval)": (
        rf"(?:LIST_)?(?:NO)?REQ_ARCS{_KEY}|DUMPING_COST|LIST_REQ_EDGES"
        rf"|(?:ARCOS.(?:NO)?REQ|(?:NON.)?REQUIRED.ARCS){_KEY}[^\S\n]*+[1-9]"
    ),
    "a multi-depot arc routing file (MDCARP)": (
        rf"(?:NUM\w*+.(?:OF.|DE.)?)?{_DEPOT}S{_KEY}(?![^\S\n]*+1[^\S\n]*+$)"
        rf"|{_DEPOT}{_KEY}[^\S\n]*+\d++[ \t,;]++[1-9]"
    ),
    "an arc routing file with time windows (CARPTW)": (
        rf"(?:TIME.WINDOWS?|VENTANAS?)\w*+{_KEY}|\([\d ,]++\).*\b(?:ventana|window|tw)\b"
    ),
    "a windy or mixed postman file (WRPP, WGRP or MGRP), with a cost for each direction": (
        rf"\([\d \t,]++\)[^\S\n]*+coste[^\S\n]++{_N}[^\S\n]++{_N}[^\S\n]*+$"
    ),
    "a rural postman file (RPP), with no demands or capacity": (
        rf"\A(?!(?s:.*)CAPACI)(?s:.*?)LISTA_ARISTAS_REQ\W++[\d \t,]++\)\s*+coste\s++{_N}\s*?\n"
    ),
    "a waste collection file of Kiilerich and Wøhlk": rf"NumberOf(?:Fractions|Edges){_KEY}",
    "a TSPLIB or CVRPLIB file": (
        rf"EDGE_WEIGHT_(?:TYPE|FORMAT){_KEY}|(?:NODE_COORD|EDGE_WEIGHT|EDGE_DATA|DEMAND)_SECTION"
    ),
    "a pickup and delivery file (PDPTW)": rf"TYPE{_KEY}\s*+PDPTW|(?:CUST|TASK) NO.*PICKUP",
    "an electric vehicle routing file (E-VRPTW)": r"StringID\s++Type\b",
    "a VRP-REP XML file": r"(?:<\?xml[^<>]*+>)?<instance\b[^<>]*+>\s*+<(?:info|network)\b",
    "a DIMACS graph": r"p (?:sp|edge|col|max|min|asn) ++\d++ ++\d|p aux sp",
    "a TNTP traffic network": r"<NUMBER OF (?:ZONES|LINKS)>",
    "a SteinLib graph": r"33D32945",
    "a pickup and delivery file of Li and Lim": rf"\A\s*+{_row('2,3')}{_row(9)}",
    "a dial-a-ride file of Cordeau": rf"\A\s*+{_row(5)}{_row(7)}",
    "a multi-depot or periodic vehicle routing file of Cordeau": (
        rf"\A\s*+(?=\d\s){_row(4)}{_row(2)}"
    ),
    # A CARP file of bare numbers has two counts, and then four numbers to a row.
    "a benchmark file of bare numbers, but not in the layout of a CARP file": (
        rf"\A\s*+(?:{_row(1)}){{2}}(?:{_row('1,3')}|{_row('5,')}){{2}}"
    ),
}


def foreign_format(text: str) -> str | None:
    """What the text is, if it is a benchmark that stormroute does not read."""
    if len(text) > 2 * _HEADER_ROOM:
        text = f"{text[:_HEADER_ROOM]}\n{text[-_HEADER_ROOM:]}"
    for name, mark in _MARKS.items():
        if re.search(rf"^[^\S\n]*+(?:{mark})", text.lstrip(), re.I | re.M):
            return name
    return None


def refuse_foreign(text: str, source: object) -> None:
    if name := foreign_format(text):
        raise InputError(
            f"{source}: this is {name}, a format that stormroute does not read. "
            "It reads CARP, periodic CARP, NEARP and Solomon benchmark files."
        )
