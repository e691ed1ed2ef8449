"""Wake-ups a second in one process, beside a SimPy model that passes the same messages."""

import time
from collections.abc import Generator
from typing import Any

import simpy

from benchmarks.bus_model import CENTER, TRUCKS, Leg, Route, Tally, compare, create, routes
from metronome import run_in_memory

LEGS = 5000
WAKE_UPS = 2 * TRUCKS * LEGS


def metronome_rate() -> float:
    start = time.perf_counter()
    output = run_in_memory(routes(LEGS), create, closing=[CENTER])
    seconds = time.perf_counter() - start
    assert output == [Tally(TRUCKS * LEGS, WAKE_UPS)]
    return WAKE_UPS / seconds


def simpy_rate() -> float:
    world = simpy.Environment()
    inbox = simpy.Store(world)
    legs = 0

    def truck(route: Route) -> Generator[Any]:
        for number in range(1, route.legs + 1):
            yield world.timeout(route.leg_time)
            inbox.put(Leg(route.vehicle, number, world.now))

    def center() -> Generator[Any]:
        nonlocal legs
        while True:
            yield inbox.get()
            legs += 1

    start = time.perf_counter()
    world.process(center())
    for route in routes(LEGS):
        world.process(truck(route))
    world.run()
    seconds = time.perf_counter() - start
    assert legs == TRUCKS * LEGS
    return WAKE_UPS / seconds


if __name__ == "__main__":
    raise SystemExit(compare(metronome_rate, simpy_rate, "SimPy", turns=7))
