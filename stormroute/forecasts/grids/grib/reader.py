"""A GRIB file as series: one pass to see what it has, and one to decode what is wanted."""

from collections import defaultdict
from pathlib import Path

from stormroute.forecasts.grids.geometry import only_missing
from stormroute.forecasts.grids.grib.layouts import Layout, layout
from stormroute.forecasts.grids.grib.messages import Message, messages
from stormroute.forecasts.grids.grib.parameters import Parameter, parameters
from stormroute.forecasts.grids.series import Field, Heading, gather
from stormroute.forecasts.grids.variables import choose, is_rate, is_temperature
from stormroute.forecasts.model import Quantity, Request, Sampling, Series

_UNNUMBERED = -1
"""The member of a message that belongs to no ensemble."""


def read_grib(path: Path, source: str, request: Request) -> list[Series]:
    contents = parameters(messages(path))
    if not contents:
        raise ValueError("no message is whole")
    by_variable = {each.variable: each for each in contents}
    chosen = {
        _identity(by_variable[variable]): (quantity, by_variable[variable])
        for quantity, variable in choose(list(by_variable), request).items()
    }

    layouts: dict[str, Layout] = {}
    fields = defaultdict(list)
    for message, held in zip(messages(path), contents, strict=True):
        if (identity := _identity(held)) in chosen:
            grid = message.text("md5GridSection")
            if grid not in layouts:
                layouts[grid] = layout(message, request.town)
            sampling = _sampling(held, chosen[identity][0])
            fields[identity].append(_field(message, layouts[grid], sampling))

    series = []
    for identity, (quantity, held) in chosen.items():
        sampling = _sampling(held, quantity)
        heading = Heading(
            source, held.variable.name, quantity, held.unit, sampling, None, held.notes
        )
        series += gather(heading, fields[identity])
    if not series:
        outline = next(iter(layouts.values())).grid.outline()
        raise only_missing(heading.variable, outline, request.town)
    return series


def _identity(held: Parameter) -> tuple[str, str | None, bool]:
    """What the messages of one series share. A total at step 0 is often marked as an instant."""
    return held.variable.name, held.unit, held.step == "avg"


def _sampling(held: Parameter, quantity: Quantity) -> Sampling:
    if is_temperature(quantity):
        return "instant"
    return "rate" if is_rate(held.unit) else "amount"


def _field(message: Message, where: Layout, sampling: Sampling) -> Field:
    issued, start, end = message.times()
    if sampling == "amount" and start == end:
        # ECMWF's edition 1 marks a total from the start of the forecast as an instant.
        start = issued
    member = message.integer("number", _UNNUMBERED)
    return Field(issued, member, start, end, where.stencil.blend(message.values()[where.cells]))
