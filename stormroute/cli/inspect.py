"""`stormroute inspect`: who is on a broker, and what they say."""

from contextlib import suppress
from typing import Annotated

import typer

from stormroute.cli import options
from stormroute.cli.options import flag, option
from stormroute.errors import InputError

_WATCH = "Keep the list live, until Ctrl-C."
_FOLLOW = "Print what this agent gets and sends. The metronome passes on every message."
_JSON = "Print JSON. With --watch or --follow, one document a line."


def inspect(
    bus: options.Broker = options.LOCAL_BROKER,
    name: Annotated[str | None, option("--name", "RUN", "Only this run.")] = None,
    watch: Annotated[bool, typer.Option("--watch", help=_WATCH)] = False,
    follow: Annotated[str | None, flag("AGENT", _FOLLOW)] = None,
    as_json: Annotated[bool, option("--json", None, _JSON)] = False,
) -> None:
    """List the runs and agents on a broker, or follow one agent. It disturbs no run."""
    from metronome.amqp.observer import Observer
    from stormroute.cli import following, listing
    from stormroute.runtime.bus_errors import as_user_errors

    if watch and follow is not None:
        raise InputError("--watch lists agents and --follow prints messages: choose one.")
    with as_user_errors():
        observer = Observer(bus, name)
        if follow is None and not watch:
            listing.once(observer, as_json)
            return
        with suppress(KeyboardInterrupt):
            if follow is None:
                listing.live(observer, as_json)
            else:
                following.follow(observer, follow, as_json)
