"""The program that every process of a launched run executes.

Its argument is its name, percent-encoded.
"""

import math
import os
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from importlib import import_module
from threading import Thread
from urllib.parse import unquote

from metronome import METRONOME, Journal
from metronome.amqp.address import Address
from metronome.amqp.link import Link
from metronome.amqp.loops import run_agent, run_metronome
from metronome.parcel import Parcel
from metronome.worker import exit_process
from stormroute.runtime.processes import temporary_journal
from stormroute.runtime.processes.garage import keep_garage
from stormroute.runtime.processes.pipes import (
    GARAGE,
    URL_VARIABLE,
    Began,
    Crashed,
    Failed,
    Finished,
    Orders,
    Pulse,
    Reached,
    Report,
    reader_may_be_gone,
    receive,
    send,
)
from stormroute.runtime.processes.supervisor import REPORTABLE

_SECONDS_TO_LEAVE = 2.5
_SECONDS_BETWEEN_REPORTS = 0.02


def main(name: str) -> int:
    # The pipes move to private descriptors, so that a planner's print() cannot garble a report.
    # On Windows, numpy would also hang as it loads if a thread were reading standard input.
    commands, reports = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    flushed = -math.inf

    def report(record: Report) -> None:
        # Waking the launcher at every instant would take the processor from the run.
        nonlocal flushed
        if due := time.monotonic() - flushed > _SECONDS_BETWEEN_REPORTS:
            flushed = time.monotonic()
        with reader_may_be_gone():
            send(reports, record, flush=due or watched or isinstance(record, Pulse))

    if not (orders := receive(commands, Orders)):
        return 0
    watched = orders.tell_rounds or orders.pace is not None
    url = os.environ[URL_VARIABLE]
    under_way = orders.restarted or name != METRONOME
    link = Link(Address(url, orders.run), name, under_way=under_way, successor=orders.restarted)
    report(Pulse())
    link.every_beat(lambda: report(Pulse()))
    Thread(target=_leave_with_parent, args=(os.dup(commands.fileno()), link), daemon=True).start()
    try:
        if name == METRONOME:
            _keep_time(link, orders, report)
            return 0
        roles = import_module(orders.roles)
        if name == GARAGE:
            keep_garage(link, url, orders, roles.role_of)
        else:
            run_agent(link, roles.role_of(name), roles.create, roles.load_messages())
    except REPORTABLE as error:
        report(Failed(type(error).__name__, list(error.args)))
    except Exception as error:
        report(Crashed(ascii(error)))
        return 1
    finally:
        with reader_may_be_gone():
            reports.close()
    return 0


def _keep_time(link: Link, orders: Orders, report: Callable[[Report], None]) -> None:
    def tell(number: int, now: float, due: Sequence[tuple[str, Sequence[Parcel]]]) -> None:
        report(Began(number, now, [(agent, list(inbox)) for agent, inbox in due]))

    resume = orders.resume or orders.restarted
    kinds = import_module(orders.roles).load_messages() if resume else ()
    path = os.fsdecode(orders.journal or "")
    journal = Journal(path, resume=resume, kinds=kinds) if path else None
    with journal or nullcontext():
        output = run_metronome(
            link,
            orders.opening,
            closing=orders.closing,
            journal=journal,
            on_time=lambda now: report(Reached(now)),
            on_round=tell if orders.tell_rounds else None,
            pace=orders.pace,
        )
    if output is not None:
        report(Finished(output))
    elif journal and orders.temporary_journal:
        temporary_journal.discard(journal.path)


def _leave_with_parent(pipe: int, link: Link) -> None:
    os.read(pipe, 1)
    link.call_soon(link.stop)
    # A stuck step never lets the link stop.
    time.sleep(_SECONDS_TO_LEAVE)
    os._exit(1)


if __name__ == "__main__":
    exit_process(main(unquote(sys.argv[1])))
