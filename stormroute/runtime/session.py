"""One run, on either bus."""

from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial

from msgspec.structs import replace

from agents.addresses import DECISION_CENTER
from decision_center.policy import Policy
from metronome import AgentError, Journal, Message, run_in_memory
from solver.model import InfeasibleError
from stormroute.errors import InputError, RunError
from stormroute.kinds.plugin_calls import PlugInError
from stormroute.result import Result
from stormroute.runtime import roles
from stormroute.runtime.bus_errors import as_user_errors
from stormroute.runtime.hosting import MEMORY, Hosting
from stormroute.runtime.plugins.choice import PlugIns
from stormroute.runtime.settings import simulation_of
from stormroute.scenario import AnyScenario

_CLOSING = (DECISION_CENTER,)  # Who is asked for the result when the run ends.


def simulate(
    scenario: AnyScenario, source: str, policy: Policy, hosting: Hosting, plug_ins: PlugIns
) -> Result:
    """Play the scenario to its end. `source` names it in an error."""
    simulation = simulation_of(scenario, source)
    if hosting.pace is not None:
        hosting = replace(hosting, pace=hosting.pace / scenario.seconds_per_unit)
    try:
        with as_user_errors():
            (summary,) = _play(simulation.opening(scenario, policy), hosting, plug_ins)
    except AgentError as error:
        if error.kind == InfeasibleError.__name__:
            raise InputError(f"{source}: {simulation.no_plan(scenario, error.reason)}") from error
        if error.kind == PlugInError.__name__:
            raise RunError(error.reason) from error
        raise RunError(str(error)) from error
    return simulation.result(scenario, summary)


def _play(opening: Sequence[Message], hosting: Hosting, plug_ins: PlugIns) -> list[Message]:
    if hosting.bus == MEMORY and hosting.launch:
        path, kinds = hosting.journal, roles.load_messages()
        with (
            Journal(path, resume=hosting.resume, kinds=kinds) if path else nullcontext() as journal
        ):
            return run_in_memory(
                opening,
                partial(roles.create, center=plug_ins.center),
                closing=_CLOSING,
                journal=journal,
                on_time=hosting.on_time,
                on_round=hosting.on_round,
                pace=hosting.pace,
                kinds=kinds,
            )
    from stormroute.runtime.processes import by_hand, launcher  # They load pika.

    if hosting.launch:
        return launcher.run_on_broker(opening, hosting, _CLOSING, roles, plug_ins.environment())
    return by_hand.keep_time(opening, hosting, _CLOSING)
