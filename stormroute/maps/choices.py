"""What the user may choose about an import."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown, suggestion
from stormroute.maps.lines import CLASS, Line, plain_name
from stormroute.maps.rules.truck import Truck

_GRITTING_ONLY = (
    "priority",
    "refill",
    "refill_minutes",
    "salt",
    "spread_width",
    "storm_heading",
    "storm_speed",
)


@dataclass(frozen=True)
class Choices:
    """The flags of `import`. None leaves the choice to stormroute."""

    nodes: Path | None = None
    crs: str | None = None
    length_unit: str | None = None
    direction: str | None = None
    treat: Sequence[str] = ()
    priority: Sequence[str] = ()
    depot: str | None = None
    vehicles: int | None = None
    refill: Sequence[str] = ()
    refill_minutes: float | None = None
    capacity: float | None = None
    salt: float | None = None
    storm_heading: float | None = None
    storm_speed: float | None = None
    seed: int = 0
    frequency: Sequence[str] = ()
    waste: float | None = None
    join_crossings: bool = False
    credit: str | None = None
    layer: str | None = None
    swap_axes: bool = False
    only: Sequence[str] = ()
    skip: Sequence[str] = ()
    snap: float | None = None
    level_column: str | None = None
    name_column: str | None = None
    class_column: str | None = None
    id_column: str | None = None
    length_column: str | None = None
    speed_column: str | None = None
    speed_unit: str | None = None
    lanes_column: str | None = None
    width_column: str | None = None
    width_unit: str | None = None
    spread_width: str | None = None
    truck_height: float | None = None
    truck_width: float | None = None
    truck_weight: float | None = None
    service: Path | None = None
    depots: Path | None = None
    call_out: str | None = None

    @property
    def truck(self) -> Truck:
        sizes = {key: getattr(self, f"truck_{key}") for key in Truck._fields}
        return Truck(**{key: size for key, size in sizes.items() if size is not None})

    def __post_init__(self) -> None:
        sizes = (f"truck_{key}" for key in Truck._fields)
        for key in ("vehicles", "capacity", "salt", "storm_speed", "waste", *sizes):
            value = getattr(self, key)
            if value is not None and not 1e-3 <= value <= 1e9:
                raise InputError(
                    f"--{key.replace('_', '-')} is {shown(value)}, but must be a positive number, "
                    "from 0.001 to a billion."
                )
        if not 0 <= (self.snap or 0) <= 50:
            raise InputError(f"--snap is {shown(self.snap)}, but must be 0 to 50 metres.")
        if self.service and self.frequency:
            raise InputError(
                "--service is for gritting, but --frequency asks for a week of collection. "
                "Keep one."
            )
        for key in () if self.service else ("depots", "call_out"):
            if getattr(self, key) is not None:
                raise InputError(f"--{key.replace('_', '-')} needs a service file. Add --service.")
        if self.depots and self.depot is not None:
            raise InputError("--depot and --depots both say where trucks start. Keep one.")
        if self.waste is not None and not self.frequency:
            raise InputError("--waste is for a week of collection. Add --frequency.")
        for key in _GRITTING_ONLY if self.frequency else ():
            if getattr(self, key) not in (None, (), []):
                raise InputError(
                    f"--{key.replace('_', '-')} is for gritting, but --frequency asks for a week "
                    "of collection. Keep one."
                )
        limits.VEHICLES.enforce(self.vehicles or 0, "--vehicles")
        if not 0 <= (self.refill_minutes or 0) <= 1e6:
            raise InputError(
                f"--refill-minutes is {shown(self.refill_minutes)}, but must be 0 to a million."
            )
        if not abs(self.storm_heading or 0) <= 360:
            raise InputError(
                f"--storm-heading is {shown(self.storm_heading)}, but must be 0 to 360."
            )


def known_property(flag: str, key: str, lines: Sequence[Line], source: object) -> str:
    keys = {key for line in lines for key in line.tags} - {CLASS}
    name = next((name for name in (key.strip().lower(), plain_name(key)) if name in keys), None)
    if name is None:
        hint = suggestion(key, keys) or f" The properties are {shown(sorted(keys))}."
        raise InputError(f"{source}: {flag} names {shown(key)}, which no street has.{hint}")
    return name
