"""One run, on either bus."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from agents.addresses import DECISION_CENTER
from decision_center.policy import Policy
from metronome import AgentError, Journal, Message, run_in_memory
from metronome.schedule import OnRound
from solver.model import InfeasibleError
from stormroute.errors import InputError, RunError
from stormroute.kinds.plugin_errors import PlugInError
from stormroute.result import Result
from stormroute.runtime import roles
from stormroute.runtime.bus_errors import as_user_errors
from stormroute.runtime.plugins.choice import NONE, PlugIns
from stormroute.runtime.settings import MEMORY, simulation_of
from stormroute.scenario import AnyScenario

_CLOSING = (DECISION_CENTER,)


def simulate(
    scenario: AnyScenario,
    source: str,
    policy: Policy,
    *,
    bus: str,
    name: str,
    journal: Path | None,
    on_time: Callable[[float], None] | None,
    on_round: OnRound[Message] | None = None,
    pace: float | None = None,
    launch: bool = True,
    resume: bool = False,
    plug_ins: PlugIns = NONE,
) -> Result:
    """`pace` is in simulated seconds. Without `launch`, this process is only the metronome."""
    simulation = simulation_of(scenario, source)
    opening = simulation.opening(scenario, policy)
    units = None if pace is None else pace / scenario.seconds_per_unit
    try:
        with as_user_errors():
            (account,) = _play(
                opening, bus, name, journal, on_time, on_round, units, launch, resume, plug_ins
            )
    except AgentError as error:
        if error.kind == InfeasibleError.__name__:
            raise InputError(f"{source}: {error.reason}") from error
        if error.kind == PlugInError.__name__:
            raise RunError(error.reason) from error
        raise RunError(str(error)) from error
    return simulation.result(scenario, account)


def _play(
    opening: Sequence[Message],
    bus: str,
    name: str,
    journal_path: Path | None,
    on_time: Callable[[float], None] | None,
    on_round: OnRound[Message] | None,
    pace: float | None,
    launch: bool,
    resume: bool,
    plug_ins: PlugIns,
) -> list[Message]:
    if bus == MEMORY and launch:
        kinds = roles.load_messages()
        journal = Journal(journal_path, resume=resume, kinds=kinds) if journal_path else None
        with journal or nullcontext():
            return run_in_memory(
                opening,
                partial(roles.create, center=plug_ins.center),
                closing=_CLOSING,
                journal=journal,
                on_time=on_time,
                on_round=on_round,
                pace=pace,
                kinds=kinds,
            )
    from stormroute.runtime.processes import by_hand, run_on_broker  # It loads pika.

    play: Callable[..., list[Message]] = by_hand.keep_time
    if launch:
        play = partial(run_on_broker, variables=plug_ins.environment())
    return play(
        opening,
        url=bus,
        name=name,
        closing=_CLOSING,
        journal_path=journal_path,
        on_time=on_time,
        on_round=on_round,
        pace=pace,
        resume=resume,
    )
