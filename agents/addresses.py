"""The ids to which messages are sent."""

import re

DECISION_CENTER = "decision_center"
WEATHER_STATION = "weather_station"


def vehicle_id(number: int) -> str:
    return f"v{number}"


def is_vehicle(agent_id: str) -> bool:
    return re.fullmatch(r"v[1-9][0-9]*", agent_id) is not None
