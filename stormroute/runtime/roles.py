"""Who takes part in a run. A vehicle's process imports this, so it must stay light."""

from collections.abc import Callable

from agents.addresses import CALL_CENTER, DECISION_CENTER, WEATHER_STATION, is_unit, is_vehicle
from agents.call_center import CallCenter, CallCenterBriefing, HangUp
from agents.messages import StandDown
from agents.unit import RescueUnit
from agents.vehicle import Vehicle
from agents.weather_station import WeatherStation
from decision_center.center import DecisionCenter, Ready
from metronome.agent import Agent, Closing, Message
from stormroute.kinds.registry import SIMULATIONS

SINGLE_AGENTS = {
    DECISION_CENTER: DecisionCenter,
    WEATHER_STATION: WeatherStation,
    CALL_CENTER: CallCenter,
}
"""The agents of which a run has at most one."""


def role_of(agent_id: str) -> str:
    if agent_id in SINGLE_AGENTS:
        return agent_id
    if is_vehicle(agent_id):
        return "vehicle"
    raise ValueError(f'no agent is called "{agent_id}"')


def create(agent_id: str, center: Callable[[], DecisionCenter] | None = None) -> Agent:
    """An agent that knows nothing yet. Unless given, a centre has the environment's plug-ins."""
    if agent_id == DECISION_CENTER:
        from stormroute.runtime.plugins.choice import from_environment

        return center() if center else from_environment().center()
    if role_of(agent_id) == "vehicle":
        return RescueUnit(agent_id) if is_unit(agent_id) else Vehicle(agent_id)
    agent: Agent = SINGLE_AGENTS[agent_id]()
    return agent


def load_messages() -> tuple[type[Message], ...]:
    """Every class of message that may travel on a bus."""
    own = (message for simulation in SIMULATIONS for message in simulation.messages)
    return (Closing, Ready, StandDown, CallCenterBriefing, HangUp, *own)
