"""The ids to which messages are sent."""

import re

CALL_CENTER = "call_center"
DECISION_CENTER = "decision_center"
WEATHER_STATION = "weather_station"


def vehicle_id(number: int) -> str:
    return f"v{number}"


def unit_address(number: int) -> str:
    """A rescue unit's address: its place in the fleet, because its own id can be any text."""
    return f"u{number}"


def is_unit(agent_id: str) -> bool:
    return is_vehicle(agent_id) and agent_id.startswith("u")


def is_vehicle(agent_id: str) -> bool:
    return re.fullmatch(r"[uv][1-9][0-9]*", agent_id) is not None
