"""`stormroute score`."""

from pathlib import Path
from typing import Annotated

import typer

from stormroute.cli.extras import needing_maps
from stormroute.cli.options import Json, Out, Vehicles, Waiting, arguments_for, flag, option
from stormroute.cli.terminal import plain, print_result

_ROUTES = (
    "A CSV sheet with the columns route, order, street and optionally from; GPX, or lines in "
    "GeoJSON, KML or a GIS layer; or zones, as polygons or a sheet of street and zone. "
    "Several files, or a folder, may be given."
)
_WHERE = "Only the rows or features with one of these values. Repeatable."
_AS_TREATED = (
    "Cut the scenario down to the passes that the routes make, and the types of truck that they "
    "use. --out keeps that scenario, for solve."
)
_ZONES = "Ignore the order of a sheet's rows, and plan each route's streets afresh."
_HINDSIGHT = "Time and price the routes for the weather as it came, not as first forecast."
_EFFORT = "Scales the search's work on each zone. Default: 1."
_DIRECTION = "Says which way each street is driven, such as FT or TF."


def score(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A gritting scenario.")],
    routes: Annotated[list[Path], typer.Argument(metavar="ROUTES...", help=_ROUTES)],
    where: Annotated[list[str] | None, flag("COLUMN=VALUE,VALUE", _WHERE)] = None,
    as_treated: Annotated[bool, typer.Option("--as-treated", help=_AS_TREATED)] = False,
    zones: Annotated[bool, typer.Option("--zones", help=_ZONES)] = False,
    route_column: Annotated[str | None, flag("COLUMN", "Names each route or zone.")] = None,
    order_column: Annotated[str | None, flag("COLUMN", "Has the order of driving.")] = None,
    street_column: Annotated[str | None, flag("COLUMN", "Has the streets' ids or names.")] = None,
    from_column: Annotated[str | None, flag("COLUMN", "Has where each street is entered.")] = None,
    to_column: Annotated[str | None, flag("COLUMN", "Has where each street is left.")] = None,
    direction_column: Annotated[str | None, flag("COLUMN", _DIRECTION)] = None,
    treats_column: Annotated[str | None, flag("COLUMN", "Says whether a row treats.")] = None,
    type_column: Annotated[str | None, flag("COLUMN", "Has the type of vehicle.")] = None,
    layer: Annotated[str | None, flag("NAME", "Which layer, in a file with several.")] = None,
    crs: Annotated[str | None, flag("CRS", "That of the lines or zones, as EPSG:27700.")] = None,
    hindsight: Annotated[bool, option("--hindsight", None, _HINDSIGHT)] = False,
    waiting: Waiting = None,
    vehicles: Vehicles = None,
    effort: Annotated[float | None, option("--effort", "X", _EFFORT)] = None,
    seed: Annotated[int, option("--seed", "N", "Seeds the planning of zones.")] = 0,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Price the routes that are driven today, and list the rules that they break."""
    flags = dict(locals())
    from stormroute.scoring import score as scoring
    from stormroute.scoring.choices import Choices
    from stormroute.scoring.result import fault_lines

    choices = Choices(**arguments_for(Choices, flags))
    with needing_maps("Reading routes that are not a CSV sheet"):
        result = scoring.score(**arguments_for(scoring.score, flags, choices=choices))
    print_result(result, as_json)
    if not as_json:
        print("", *map(plain, fault_lines(result.faults)), sep="\n")
