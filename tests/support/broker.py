"""The real RabbitMQ that tests use: STORMROUTE_TEST_BUS, or else the one on loopback."""

import os
import socket
import threading
import time
import uuid
import warnings
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import pika
from pika.exceptions import ChannelClosedByBroker

from stormroute.runtime.processes.supervisor import CHILD_PROGRAM
from tests.support.outside import missing, skip_without_unix

URL = os.environ.get("STORMROUTE_TEST_BUS", "amqp://127.0.0.1")


def _endpoint(url=URL):
    return urlsplit(url).hostname, urlsplit(url).port or 5672


def broker_url():
    """The broker's URL. Without a broker the test fails in CI, and skips elsewhere."""
    try:
        socket.create_connection(_endpoint(), timeout=2).close()
    except OSError:
        missing("no RabbitMQ answers: start one, or set STORMROUTE_TEST_BUS")
    return URL


def run_name():
    """A name that no other test uses."""
    return f"test-{uuid.uuid4().hex[:12]}"


@contextmanager
def channel(url=None):
    # Its successor is not in pika 1.3, which the project supports.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        connection = pika.BlockingConnection(pika.URLParameters(url or broker_url()))
    with connection:
        yield connection.channel()


def queues(run, agents):
    """Those of `agents` that have a queue on the broker."""
    found = []
    for agent in agents:
        with channel() as probe:
            try:
                probe.queue_declare(f"stormroute.{run}.{agent}", passive=True)
            except ChannelClosedByBroker as error:
                if error.reply_code == 404:
                    continue
            found.append(agent)
    return found


def processes(run):
    """The pid of each live process of a run, by the name of its agent."""
    skip_without_unix("a list of processes")
    if not Path("/proc/self").exists():
        missing("listing processes needs /proc")
    found = {}
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        with suppress(OSError):
            words = path.read_text(errors="replace").split("\0")[:-1]
            if words[-3:-2] == [CHILD_PROGRAM] and words[-1] == ascii(run):
                found[words[-2]] = int(path.parent.name)
    return found


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


class Wire:
    """A loopback relay to the broker, whose connections a test can cut without harming others."""

    def __init__(self, url=None):
        self._target = url or broker_url()

    def __enter__(self):
        parts = urlsplit(self._target)
        self._server = socket.create_server(("127.0.0.1", 0))
        self._ends = []
        login = "".join(parts.netloc.rpartition("@")[:2])
        self.url = parts._replace(
            netloc=f"{login}127.0.0.1:{self._server.getsockname()[1]}"
        ).geturl()
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def _accept(self):
        with suppress(OSError):
            while True:
                near = self._server.accept()[0]
                try:
                    ends = (near, socket.create_connection(_endpoint(self._target)))
                except OSError:
                    near.close()
                    continue
                self._ends += ends
                for pair in (ends, ends[::-1]):
                    pair[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._copy, args=pair, daemon=True).start()

    def _copy(self, source, sink):
        with suppress(OSError):
            while content := source.recv(65536):
                sink.sendall(content)
        # Also after a reset, which is how a process ends that is killed with messages unread.
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def cut(self):
        for end in list(self._ends):
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def close(self):
        self._ends.append(self._server)
        self.cut()

    def __exit__(self, *exception):
        self.close()
        for end in self._ends:
            end.close()
