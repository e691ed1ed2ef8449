"""The ids to which messages are sent."""

import re

CALL_CENTER = "call_center"
DECISION_CENTER = "decision_center"
WEATHER_STATION = "weather_station"


def vehicle_id(number: int, type_id: str = "") -> str:
    """A gritting vehicle's name: `big-1` after its type, or `v1` if the fleet has no types."""
    return f"{type_id}-{number}" if type_id else f"v{number}"


def type_of(vehicle: str) -> str:
    """The id of the type in a vehicle's name."""
    return vehicle.rpartition("-")[0]


def unit_address(number: int) -> str:
    """A rescue unit's address: its place in the fleet, because its own id can be any text."""
    return f"u{number}"


def is_unit(agent_id: str) -> bool:
    return re.fullmatch(r"u[1-9][0-9]*", agent_id) is not None


def is_vehicle(agent_id: str) -> bool:
    """Whether it names a rescue unit or a gritting vehicle. A type's id can be any text."""
    return re.fullmatch(r"([uv]|.+-)[1-9][0-9]*", agent_id, re.DOTALL) is not None
