"""Stations started by hand, here on threads, against the real broker."""

import math
import shutil
import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from metronome import BusError, run_in_memory
from metronome.amqp.address import Address
from metronome.amqp.link import Link
from metronome.amqp.loops import run_agent, run_metronome
from metronome.parcel import pack
from tests.support.broker import Wire, broker_url, queues, run_name, wait_until
from tests.support.outside import missing
from tests.support.relay import CLOSING, Order, create, load_messages, role_of

OPENING = [Order("v1", 3)]

pytestmark = pytest.mark.timeout(60)


@contextmanager
def processes(url, **options):
    run, links = run_name(), []

    def start(name):
        links.append(link := Link(Address(url, run), name, **options))
        if name == "metronome":
            return pool.submit(run_metronome, link, [pack(m) for m in OPENING], closing=CLOSING)
        return pool.submit(run_agent, link, role_of(name), create, load_messages())

    with ThreadPoolExecutor(4) as pool:
        try:
            yield run, start
        finally:
            for link in links:
                link.call_soon(link.stop)


@pytest.mark.parametrize(
    "order", [["metronome", "v1", "decision_center"], ["decision_center", "v1", "metronome"]]
)
def test_stations_start_in_any_order_and_all_end_with_the_run(order):
    with processes(broker_url()) as (run, start):
        started = {}
        for name in order[:-1]:
            started[name] = start(name)
            wait_until(lambda name=name: queues(run, [name]))
        started[order[-1]] = start(order[-1])
        results = {name: station.result(30) for name, station in started.items()}
    expected = run_in_memory(OPENING, create, closing=CLOSING)
    assert results["metronome"] == [pack(message) for message in expected]


def test_a_silent_agent_is_named():
    with processes(broker_url(), patience=0.5) as (_, start):
        error = start("metronome").exception(30)
    assert (type(error), str(error)) == (BusError, "v1 has given no sign of life for 0.5 s.")


def test_the_others_are_told_why_a_run_has_failed():
    with processes(broker_url(), patience=2.5) as (run, start):
        center = start("decision_center")
        wait_until(lambda: queues(run, ["decision_center"]))
        error = start("metronome").exception(30)
        assert center.result(30).reason == str(error) == "v1 has given no sign of life for 2.5 s."


def test_an_agent_started_by_hand_gives_up_a_metronome_that_has_gone():
    address = Address(broker_url(), run_name())
    link, leader = Link(address, "v1", patience=1.5), Link(address, "metronome")
    with ThreadPoolExecutor() as pool:
        agent = pool.submit(run_agent, link, "vehicle", create, load_messages(), math.inf)
        wait_until(lambda: queues(address.run, ["v1"]))
        leader.call_later(1.5, leader.stop)
        run_metronome(leader, [pack(m) for m in OPENING], closing=CLOSING)
        try:
            assert str(agent.exception(30)) == "metronome has given no sign of life for 1.5 s."
        finally:
            link.call_soon(link.stop)


def test_a_broker_that_stays_away_is_given_up():
    with Wire() as wire:
        link = Link(Address(wire.url, run_name()), "v1", patience=0.5)
        with pytest.raises(BusError, match=r"did not come back within 0\.5 s"):
            link.run([], receive=print, beat=wire.close)


def test_an_untrusted_certificate_is_refused(tmp_path):
    if not shutil.which("openssl"):
        missing("openssl is not installed")
    make = "openssl req -x509 -newkey ed25519 -nodes -subj /CN=127.0.0.1 -keyout key -out cert"
    subprocess.run(make.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    listener = socket.create_server(("127.0.0.1", 0))
    listener.settimeout(10)
    with context.wrap_socket(listener, server_side=True) as server, ThreadPoolExecutor() as pool:
        pool.submit(server.accept)
        link = Link(Address(f"amqps://127.0.0.1:{server.getsockname()[1]}", "night"), "v1")
        with pytest.raises(BusError, match=r"certificate of the broker .* is not trusted"):
            link.run([], receive=print, beat=link.stop)
