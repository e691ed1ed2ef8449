"""One run, on either bus."""

import uuid
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path

from agents.addresses import DECISION_CENTER
from decision_center.gritting.operation import GrittingAccount
from decision_center.policy import Policy
from metronome import AgentError, BusError, Journal, JournalError, Message, run_in_memory
from metronome.errors import BusSettingError
from solver.situation import InfeasibleError
from stormroute import briefings, roles
from stormroute.errors import InputError, RunError
from stormroute.result import Result
from stormroute.scenario import Scenario
from stormroute.settings import MEMORY

_CLOSING = (DECISION_CENTER,)


def simulate(
    scenario: Scenario,
    source: str,
    policy: Policy,
    *,
    bus: str,
    name: str | None,
    journal: Path | None,
    on_time: Callable[[float], None] | None,
) -> Result:
    try:
        (account,) = _play(briefings.opening(scenario, policy), bus, name, journal, on_time)
    except AgentError as error:
        if error.kind == InfeasibleError.__name__:
            raise InputError(f"{source}: {error.reason}") from error
        raise RunError(str(error)) from error
    except BusSettingError as error:
        raise InputError(str(error)) from error
    except (BusError, JournalError) as error:
        raise RunError(str(error)) from error
    assert isinstance(account, GrittingAccount)
    return Result(account.costs, account.routes, account.computations, account.solve_seconds)


def _play(
    opening: Sequence[Message],
    bus: str,
    name: str | None,
    journal_path: Path | None,
    on_time: Callable[[float], None] | None,
) -> list[Message]:
    if bus == MEMORY:
        with Journal(journal_path) if journal_path else nullcontext() as journal:
            return run_in_memory(
                opening, roles.create, closing=_CLOSING, journal=journal, on_time=on_time
            )
    from stormroute.processes import run_on_broker  # It loads pika.

    return run_on_broker(
        opening,
        url=bus,
        name=f"run-{uuid.uuid4().hex[:8]}" if name is None else name,
        closing=_CLOSING,
        journal_path=journal_path,
        on_time=on_time,
    )
