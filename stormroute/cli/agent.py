"""`stormroute agent`: one process of a run."""

import logging
import os
from pathlib import Path
from typing import Annotated, Any

import typer

from stormroute.cli import options
from stormroute.cli.options import arguments_for, option
from stormroute.cli.signals import check_linger, stay_up
from stormroute.cli.terminal import print_result
from stormroute.cli.unheeded import Command
from stormroute.errors import InputError

_ROLE = "metronome, garage, vehicle, or another agent, such as decision_center or weather_station."
_FILE = "The metronome's scenario. With none, a built-in storm."
_PATIENCE = (
    "How long to wait for another process, or the broker. "
    "Default: 120 for the broker or an agent that has gone, and otherwise inf."
)
_OF_EVERY_ROLE = {"role", "bus", "name", "vehicle", "patience"}
_NAME = "storm"


class AgentCommand(Command):
    """A value that the metronome cannot even parse ends the run too, like any other bad input."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = list(args)
        try:
            return super().parse_args(ctx, args)
        except typer.BadParameter as error:
            from metronome import METRONOME
            from stormroute.runtime.processes.by_hand import call_off

            typed = self.make_parser(ctx).parse_args(words)[0]
            if typed.get("role") == METRONOME:
                bus, name = (
                    typed.get(key) or os.environ.get(f"STORMROUTE_{key.upper()}") or default
                    for key, default in (("bus", options.LOCAL_BROKER), ("name", _NAME))
                )
                call_off(METRONOME, bus, name, InputError(error.format_message()))
            raise


def agent(
    context: typer.Context,
    role: Annotated[str, typer.Argument(metavar="ROLE", help=_ROLE)],
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help=_FILE, envvar=options.SCENARIO_VARIABLE)
    ] = None,
    bus: options.Broker = options.LOCAL_BROKER,
    name: Annotated[str, option("--name", "RUN", "The same for all of a run.")] = _NAME,
    vehicle: Annotated[
        str | None,
        option("--id", "ID", "Which vehicle: v1, v2, ..., big-1 of a type, or u1, ... of a flood."),
    ] = None,
    patience: Annotated[float | None, option("--patience", "SECONDS", _PATIENCE)] = None,
    strategy: options.Strategy = None,
    planner: options.Planner = None,
    window: options.Window = None,
    compute: options.Compute = None,
    effort: options.Effort = None,
    waiting: options.Waiting = None,
    vehicles: options.Vehicles = None,
    members: options.Members = None,
    chance: options.Chance = None,
    seed: options.Seed = 0,
    pace: options.Pace = None,
    metrics: options.Metrics = None,
    linger: options.Linger = options.LINGER_SECONDS,
    out: options.Out = None,
    as_json: options.Json = False,
) -> None:
    """Start one process of a run, in any order and on any host.

    The metronome takes the scenario and the flags from --strategy on, and prints the result.
    A plug-in planner or strategy is named to the decision_center as well.
    """
    from agents.addresses import DECISION_CENTER
    from metronome import METRONOME
    from stormroute.runtime.processes import by_hand

    agent_id = _identify(role.replace("-", "_"), vehicle)
    if patience is not None and not patience > 0:
        raise InputError(f"patience is {patience}, but must be above 0 seconds, or inf.")
    by_hand.patience.set(patience)
    _say_who_is_awaited()
    if agent_id != METRONOME:
        if agent_id == DECISION_CENTER:
            with by_hand.calling_off(agent_id, bus, name):
                _offer_plug_ins(planner, strategy)
        _refuse_the_metronomes_flags(context, role)
        by_hand.take_part(agent_id, bus, name)
        return

    from stormroute import api
    from stormroute.cli import built_in

    with by_hand.calling_off(METRONOME, bus, name):
        check_linger(linger)
        # Whoever restarts a metronome gives it the same command, so it resumes if it can.
        own = {"scenario": file or built_in.storm(seed), "launch": False, "resume": out is not None}
        result = api.run(**arguments_for(api.run, locals(), progress=None, **own))
    print_result(result, as_json)
    stay_up(metrics, linger)


def _identify(role: str, vehicle: str | None) -> str:
    from agents.addresses import is_vehicle
    from metronome import METRONOME
    from stormroute.runtime.processes.pipes import GARAGE, VEHICLE
    from stormroute.runtime.roles import SINGLE_AGENTS

    known = [METRONOME, *SINGLE_AGENTS, GARAGE, VEHICLE]
    if role not in known:
        raise InputError(f"The role is {role!r}, but must be one of: {', '.join(known)}.")
    if role != VEHICLE:
        if vehicle not in (None, role):
            raise InputError(f"--id is {vehicle!r}, but only a vehicle has an id.")
        return role
    if vehicle is None or not is_vehicle(vehicle):
        given = "missing" if vehicle is None else repr(vehicle)
        raise InputError(f"--id is {given}, but a vehicle needs a name, such as v1 or big-1.")
    return vehicle


def _refuse_the_metronomes_flags(context: typer.Context, role: str) -> None:
    """Their variables are let pass, so that all of a run's processes can share an environment."""
    own = set(_OF_EVERY_ROLE)
    if role.replace("-", "_") == "decision_center":
        from stormroute.runtime.plugins.loading import ROLES, locate

        given = context.params
        own |= {key for key in ROLES if given[key] and locate(key, given[key])}
    for parameter in context.command.params:
        source = context.get_parameter_source(parameter.name or "")
        if parameter.name not in own and source and source.name == "COMMANDLINE":
            what = "The scenario" if parameter.name == "file" else parameter.opts[0]
            raise InputError(f"{what} goes to the metronome, which tells the {role} what it needs.")


def _offer_plug_ins(planner: str | None, strategy: str | None) -> None:
    """Loaded now, so that a fault shows before the run, and left where the centre looks."""
    from stormroute.runtime.plugins.choice import choose

    os.environ.update(choose(planner, strategy)[0].environment())


def _say_who_is_awaited() -> None:
    log = logging.getLogger("metronome")
    log.setLevel(logging.INFO)
    log.addHandler(logging.StreamHandler())
