"""The [[priorities]], [other_streets] and [spreading] of a service file."""

from stormroute.formats import limits
from stormroute.formats.units import LENGTH
from stormroute.maps import gritting
from stormroute.maps.service import promises
from stormroute.maps.service.clock import CallOut
from stormroute.maps.service.model import Rank, Spreading
from stormroute.maps.service.table import Table
from stormroute.maps.service.units import RATE

_SPREADING = ("rate", "width", "sides", "lanes_per_pass")
_KEYS = ("name", "streets", "except", *promises.KEYS, *_SPREADING)
_OTHERS = ("treat", "name", *promises.KEYS, *_SPREADING)


def read_ranks(file: Table, clock: CallOut, *, stormy: bool) -> tuple[tuple[Rank, ...], bool]:
    """The priorities, ending in one for all other streets, and whether those are treated."""
    usual = _spreading(file.table("spreading", _SPREADING), Spreading(gritting.SALT))
    tables, others = file.tables("priorities", _KEYS), file.table("other_streets", _OTHERS)
    limits.PRIORITIES.enforce(len(tables) + 1, file.source)
    names = [f"priority {number}" for number, _ in enumerate(tables, 1)]
    names.append("other streets" if tables else "all streets")
    ranks: dict[str, Rank] = {}
    for table, usual_name in zip((*tables, others), names, strict=True):
        if (name := table.text("name") or usual_name) in ranks:
            table.must_be("name", "one that no other priority has")
        if table is not others and not table.texts("streets"):
            table.must_be("streets", 'road classes such as "primary,secondary", or "COLUMN=A,B"')
        ranks[name] = Rank(
            table.path,
            name,
            table.texts("streets"),
            table.texts("except"),
            promises.read_promise(table, clock, stormy=stormy),
            _spreading(table, usual),
        )
    return tuple(ranks.values()), others.word("treat", {"last": True, "never": False}, True)


def _spreading(table: Table, usual: Spreading) -> Spreading:
    width = None
    if str(table.get("width")).strip().lower() != "map":
        width = table.quantity("width", LENGTH, "0.1 m", "100 m") or usual.width
    lanes = None
    if str(table.get("lanes_per_pass")).strip().lower() != "all":
        lanes = table.count("lanes_per_pass", 1, 20) or usual.lanes_per_pass
    return Spreading(
        table.quantity("rate", RATE, "0.1 g/m2", "2000 g/m2") or usual.rate,
        width,
        table.word("sides", {"together": False, "each": True}, usual.each_side),
        lanes,
    )
