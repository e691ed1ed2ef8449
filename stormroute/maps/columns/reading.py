"""The step after every reader: from each line's properties to what is known of its street."""

from stormroute.errors import InputError
from stormroute.maps.choices import Choices
from stormroute.maps.columns import (
    ids,
    labels,
    lengths,
    networks,
    one_way,
    returns,
    sizes,
    speeds,
    status,
)
from stormroute.maps.columns.sheet import Sheet
from stormroute.maps.lines import StreetMap
from stormroute.maps.plane import Plane


def read_columns(
    street_map: StreetMap, choices: Choices, plane: Plane | None, source: object
) -> None:
    """Fills each line's `facts` and its tags `maxspeed` and `oneway`. Its points are in metres."""
    sheet = Sheet(street_map, source)
    labels.read_names(sheet, choices.name_column)
    labels.read_classes(sheet, choices.class_column)
    ids.read_ids(sheet, choices.id_column)
    lengths.read_lengths(sheet, choices)
    sizes.read_lanes(sheet, choices.lanes_column)
    sizes.read_widths(sheet, choices)
    speeds.read_speeds(sheet, choices, plane.lon_lat((0, 0)) if plane else None)
    one_way.read_directions(sheet, choices.direction)
    status.leave_out_absent(sheet, choices)
    networks.leave_out_other_modes(sheet)
    if street_map.edge_list:
        returns.merge_return_rows(sheet)
    if not street_map.lines:
        reasons = "; ".join(sorted({each.reason for each in street_map.left_out}))
        raise InputError(f"{source}: the map has no public roads, only these: {reasons}.")
