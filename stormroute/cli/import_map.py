"""`stormroute import`: turn a street map into a scenario."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stormroute.cli.extras import needing_maps
from stormroute.cli.options import arguments_for, flag
from stormroute.cli.terminal import plain
from stormroute.errors import InputError

if TYPE_CHECKING:
    from stormroute.maps.choices import Choices


def import_map(
    street_map: Annotated[
        Path,
        typer.Argument(
            metavar="MAP",
            help="OpenStreetMap, Shapefile, GeoPackage, file geodatabase, FlatGeobuf, KML, "
            "GeoJSON, Esri JSON, GraphML or a CSV edge list. It may be zipped.",
        ),
    ],
    out: Annotated[Path, flag("FILE", "The JSON scenario to write.")],
    service: Annotated[
        Path | None, flag("FILE", "Your depots, trucks, priorities and prices. Flags beat it.")
    ] = None,
    depots: Annotated[Path | None, flag("FILE", "With --service: a layer of depots.")] = None,
    call_out: Annotated[
        str | None, flag("TIME", "With --service: now, 04:30, or a date and time.")
    ] = None,
    nodes: Annotated[Path | None, flag("FILE", "A CSV of the edge list's node positions.")] = None,
    crs: Annotated[
        str | None,
        typer.Option(
            "--crs", metavar="CRS", help="The map's coordinate system, such as EPSG:27700."
        ),
    ] = None,
    length_unit: Annotated[str | None, flag("UNIT", "Of a CSV's lengths: m, km, mi or ft.")] = None,
    direction: Annotated[
        str | None,
        flag("PROPERTY[=ALONG,AGAINST]", "What marks one-way streets. Default: oneway."),
    ] = None,
    treat: Annotated[
        list[str] | None,
        flag("STREETS", "Grit only these: CLASS,CLASS or PROPERTY=VALUE,VALUE. Repeatable."),
    ] = None,
    priority: Annotated[
        list[str] | None,
        flag("STREETS[:X]", "Lateness on these costs X times as much (3). Repeatable."),
    ] = None,
    depot: Annotated[
        str | None, flag("LAT,LON", "Or a node's id. Default: the middle of town.")
    ] = None,
    vehicles: Annotated[
        int | None, flag("N", "The most trucks. They refill at the depot. Default: no limit.")
    ] = None,
    refill: Annotated[
        list[str] | None, flag("LAT,LON", "Or a node's id: one more place to refill. Repeatable.")
    ] = None,
    refill_minutes: Annotated[float | None, flag("X", "What a refill takes. Default: 15.")] = None,
    capacity: Annotated[float | None, flag("KG", "A truck's load of salt. Default: 5000.")] = None,
    salt: Annotated[float | None, flag("G", "Grams to the square metre. Default: 20.")] = None,
    storm_heading: Annotated[
        float | None, flag("DEGREES", "Where the front goes, clockwise from north. Default: 90.")
    ] = None,
    storm_speed: Annotated[
        float | None, flag("KMH", "The first forecast. Default: sized to the town and the fleet.")
    ] = None,
    seed: Annotated[int, flag("N", "Seeds the storm's changes of speed.")] = 0,
    frequency: Annotated[
        list[str] | None,
        flag("[STREETS:]N", "Write a week of collection, with N visits to these. Repeatable."),
    ] = None,
    waste: Annotated[
        float | None, flag("KG", "With --frequency: on a metre of street, a day. Default: 0.5.")
    ] = None,
    join_crossings: Annotated[
        bool, typer.Option("--join-crossings", help="Lines that cross meet, and are no bridge.")
    ] = False,
    credit: Annotated[
        str | None, flag("TEXT", "Whose map it is. Default: OpenStreetMap's, if it has its tags.")
    ] = None,
    layer: Annotated[
        str | None, flag("NAME", "Which layer has the streets, in a file with several.")
    ] = None,
    swap_axes: Annotated[
        bool, typer.Option("--swap-axes", help="The map's positions have latitude first.")
    ] = False,
    only: Annotated[
        list[str] | None, flag("STREETS", "Only these exist; no other is driven. Repeatable.")
    ] = None,
    skip: Annotated[
        list[str] | None, flag("STREETS", "These are neither treated nor driven. Repeatable.")
    ] = None,
    snap: Annotated[float | None, flag("METRES", "A loose end this near a line meets it.")] = None,
    level_column: Annotated[
        str | None, flag("COLUMN[,COLUMN]", "Has each line's level, or those of its two ends.")
    ] = None,
    name_column: Annotated[str | None, flag("COLUMN", "Has the streets' names.")] = None,
    class_column: Annotated[str | None, flag("COLUMN", "Has their road classes.")] = None,
    id_column: Annotated[str | None, flag("COLUMN", "Has their ids.")] = None,
    length_column: Annotated[str | None, flag("COLUMN", "Has their lengths.")] = None,
    speed_column: Annotated[str | None, flag("COLUMN", "Has their speed limits.")] = None,
    speed_unit: Annotated[str | None, flag("UNIT", "Of the speed limits: kmh or mph.")] = None,
    lanes_column: Annotated[str | None, flag("COLUMN", "Has their numbers of lanes.")] = None,
    width_column: Annotated[str | None, flag("COLUMN", "Has their widths.")] = None,
    width_unit: Annotated[str | None, flag("UNIT", "Of the widths: m or ft.")] = None,
    spread_width: Annotated[
        str | None, flag("METRES|map", "How wide salt is spread; map is each street's. Default: 7.")
    ] = None,
    truck_height: Annotated[float | None, flag("METRES", "To hold against limits.")] = None,
    truck_width: Annotated[float | None, flag("METRES", "To hold against limits.")] = None,
    truck_weight: Annotated[float | None, flag("TONNES", "Laden, to hold against limits.")] = None,
) -> None:
    """Turn a street map into a scenario."""
    with needing_maps("Importing a map"), _collector_at_rest():
        from stormroute.maps.choices import Choices

        _write(street_map, Choices(**arguments_for(Choices, locals())), out)


@contextmanager
def _collector_at_rest() -> Iterator[None]:
    gc.disable()  # A map is millions of small values with no cycles, which it would walk in vain.
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _write(street_map: Path, choices: "Choices", out: Path) -> None:
    from stormroute.formats.writing import same_file, write_atomically, write_scenario
    from stormroute.maps import summary
    from stormroute.maps.readers.gis.files import parts_of
    from stormroute.maps.service.reading import read_service
    from stormroute.maps.service.summary import service_summary
    from stormroute.maps.service.town import import_served_town
    from stormroute.maps.town import import_town

    if out.is_dir():
        raise InputError(f"{out}: --out is a folder, but must name a file.")
    beside = out.with_name(f"{out.stem}.left-out.geojson")
    service = read_service(choices.service, choices) if choices.service else None
    inputs = dict.fromkeys((*parts_of(street_map), choices.nodes), "map")
    inputs |= dict.fromkeys((choices.depots, *(service.files if service else ())), "file")
    for given, what in inputs.items():
        if given and (same_file(given, out) or same_file(given, beside)):
            raise InputError(
                f"{given}: --out {out} would overwrite this {what}. Choose another name."
            )
    if service:
        served = import_served_town(street_map, service, choices)
        town, lines = served.town, list(service_summary(served))
    else:
        town = import_town(street_map, choices)
        lines = list(summary.summary(town, choices))
    write_scenario(town.scenario, out)
    lines.append(f"Wrote {out}.")
    # An earlier import's list is emptied, so that it is not taken for this one's.
    if out.is_file() and (town.street_map.left_out or beside.exists()):
        write_atomically(beside, summary.left_out_geojson(town))
        lines.append(f"Wrote {beside}, with what was left out.")
    for line in lines:
        typer.echo(plain(line))
