"""Which of a file's layers has the streets."""

from collections.abc import Sequence
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion
from stormroute.maps.readers.features import LINES, LINES_NEEDED

_MOST_LISTED = 30


class Layer(NamedTuple):
    name: str
    kind: str
    """What it holds: lines, if it may have any."""
    place: str = ""
    """The file or the folder that has it, which tells it from others of its name."""

    @property
    def full_name(self) -> str:
        return f"{self.place}/{self.name}" if self.place else self.name


def named(layers: Sequence[Layer], wanted: str) -> list[Layer]:
    """Those that go by this name, with or without their place and their file's extension."""
    exact = [layer for layer in layers if wanted == layer.full_name]
    key = wanted.strip().casefold()
    return exact or [
        layer
        for layer in layers
        for names in [{layer.name.casefold(), layer.full_name.casefold()}]
        if key in names | {name.rpartition(".")[0] for name in names} - {""}
    ]


def chosen(layers: Sequence[Layer], wanted: str | None, source: object, hint: str = "") -> Layer:
    """The layer that --layer names, or else the only one with lines."""
    among = layers if wanted is None else named(layers, wanted)
    if wanted is not None and not among:
        among = [layer for layer in layers if layer.place.casefold() == wanted.casefold() != ""]
    if wanted is not None and not among:
        near = suggestion(wanted, (layer.name for layer in layers))
        raise InputError(
            f"{source}: there is no layer {shown(wanted)}.{near} The layers are {listed(layers)}."
        )
    with_lines = [layer for layer in among if layer.kind == LINES]
    if not with_lines:
        found = f"no lines in {listed(among)}" if among else "no layers"
        raise InputError(f"{source}: there are {found}. {LINES_NEEDED}")
    if len(with_lines) > 1:
        raise InputError(
            f"{source}: {len(with_lines):,} layers have lines: {listed(with_lines)}. "
            f"Name the one with the streets, with --layer.{hint}"
        )
    return with_lines[0]


def listed(layers: Sequence[Layer]) -> str:
    names = [layer.name.casefold() for layer in layers]
    alike = len(set(names)) < len(names)
    words = [
        shown(layer.full_name if alike else layer.name) + f" ({layer.kind})" * (layer.kind != LINES)
        for layer in layers[:_MOST_LISTED]
    ]
    more = len(layers) - len(words)
    return ", ".join(words) + (f" and {more:,} more" if more else "")


def note(taken: Sequence[Layer], layers: Sequence[Layer]) -> list[str]:
    """For the summary, where there was a choice."""
    names = set(taken)
    others = [layer for layer in layers if layer not in names]
    return [f"layer: {listed(taken)}, and not {listed(others)} (--layer)"] if others else []
