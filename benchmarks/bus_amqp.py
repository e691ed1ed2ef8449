"""Wake-ups a second over RabbitMQ, beside the round trips of a bare pika ping-pong.

The broker is the one in STORMROUTE_TEST_BUS, or else the one on loopback.
"""

import multiprocessing
import os
import tempfile
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pika

from benchmarks import bus_model
from benchmarks.bus_model import CENTER, TRUCKS, Tally, compare, routes
from benchmarks.outside import ROOT
from stormroute.runtime.hosting import Hosting
from stormroute.runtime.processes.launcher import run_on_broker

URL = os.environ.get("STORMROUTE_TEST_BUS", "amqp://127.0.0.1")
LEGS = 150
WAKE_UPS = 2 * TRUCKS * LEGS
# Neither side is timed until its processes are up.
WARM_UP = 100
BALL = bytes(120)


def metronome_rate() -> float:
    clock: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        hosting = Hosting(
            URL,
            f"benchmark-{uuid.uuid4().hex}",
            journal=Path(folder, "journal"),
            on_time=lambda now: clock.append(time.perf_counter()),
        )
        output = run_on_broker(routes(LEGS), hosting, [CENTER], bus_model)
    assert output == [Tally(TRUCKS * LEGS, WAKE_UPS)]
    # Each instant wakes a truck, then the centre.
    return 2 * (len(clock) - 1 - WARM_UP) / (clock[-1] - clock[WARM_UP])


def play(mine: str, theirs: str, on_ball: Callable[[], bool], on_ready: Callable[[], bool]) -> None:
    """Return each ball while `on_ball` says so. Serve the first if `on_ready` says so."""

    def hit(channel: Any) -> None:
        channel.basic_publish("", theirs, BALL)

    def on_channel(channel: Any) -> None:
        channel.queue_declare(mine, exclusive=True, callback=lambda _: None)
        channel.basic_consume(
            mine,
            lambda *_: hit(channel) if on_ball() else connection.close(),
            auto_ack=True,
            callback=lambda _: on_ready() and hit(channel),
        )

    connection = pika.SelectConnection(
        pika.URLParameters(URL),
        on_open_callback=lambda opened: opened.channel(on_open_callback=on_channel),
        on_close_callback=lambda closed, _: closed.ioloop.stop(),
    )
    connection.ioloop.start()


def pong(mine: str, theirs: str, ready: Any) -> None:
    play(mine, theirs, lambda: True, ready.set)


def ping_pong_rate() -> float:
    near, far = (f"benchmark-{uuid.uuid4().hex}" for _ in range(2))
    clock: list[float] = []

    def on_ball() -> bool:
        clock.append(time.perf_counter())
        return len(clock) < WAKE_UPS

    context = multiprocessing.get_context("spawn")
    ready = context.Event()
    partner = context.Process(target=pong, args=(far, near, ready), daemon=True)
    partner.start()
    if not ready.wait(30):
        raise SystemExit("The ping-pong's partner did not reach the broker.")
    play(near, far, on_ball, lambda: True)
    partner.terminate()
    partner.join()
    return (len(clock) - 1 - WARM_UP) / (clock[-1] - clock[WARM_UP])


if __name__ == "__main__":
    os.environ["PYTHONPATH"] = str(ROOT)
    raise SystemExit(compare(metronome_rate, ping_pong_rate, "pika ping-pong", turns=5))
