"""Servers and commands that a test starts for itself, on loopback."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sysconfig
from contextlib import ExitStack, contextmanager, suppress
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

from prometheus_client.parser import text_string_to_metric_families

from tests.support.broker import wait_until
from tests.support.outside import missing, skip_without_unix

# Debian's command on the PATH switches to the system broker's user and folders.
_RABBITMQ = "/usr/lib/rabbitmq/bin"
# Erlang's schedulers spin while they wait, and on a busy machine that makes a start take minutes.
_CALM = "+S 1 +SDcpu 1 +SDio 1 +sbwt none +sbwtdcpu none +sbwtdio none"
_given = set()


def tool(name, folder=None):
    folders = [folder or sysconfig.get_path("scripts"), os.environ["PATH"]]
    return shutil.which(name, path=os.pathsep.join(folders)) or missing(f"{name} is not installed")


def free_port():
    while True:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        if port not in _given:
            _given.add(port)
            return port


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def background(command, log, **options):
    """A process whose output goes to `log`.out and `log`.err, and whose group ends with it."""
    skip_without_unix("process groups")
    with log.with_suffix(".out").open("w") as out, log.with_suffix(".err").open("w") as err:
        words = [str(word) for word in command]
        process = subprocess.Popen(words, stdout=out, stderr=err, process_group=0, **options)
    process.out = log.with_suffix(".out").read_text
    process.err = log.with_suffix(".err").read_text
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@contextmanager
def own_broker(folder, port, settings="", programs=None, **variables):
    """A RabbitMQ that shares nothing with any other. `variables` join its environment.

    `programs` is the folder of its commands and Erlang's, if it is not the system's.
    """
    mapper = free_port()
    (folder / "rabbitmq.conf").write_text(f"listeners.tcp.1 = 127.0.0.1:{port}\n{settings}")
    (folder / "plugins").write_text("[].\n")
    environment = variables | {
        "PATH": os.pathsep.join(filter(None, [programs, os.environ["PATH"]])),
        "HOME": str(folder),
        "LANG": "C.UTF-8",
        "ERL_EPMD_PORT": str(mapper),
        "RABBITMQ_NODENAME": f"test{port}@localhost",
        "RABBITMQ_DIST_PORT": str(free_port()),
        "RABBITMQ_CONF_ENV_FILE": str(folder / "none"),
        "RABBITMQ_CONFIG_FILE": str(folder / "rabbitmq.conf"),
        "RABBITMQ_ENABLED_PLUGINS_FILE": str(folder / "plugins"),
        "RABBITMQ_MNESIA_BASE": str(folder / "data"),
        "RABBITMQ_LOG_BASE": str(folder / "logs"),
        "ERL_FLAGS": f"{_CALM} -kernel inet_dist_use_interface {{127,0,0,1}}",
    }
    with ExitStack() as stack:
        epmd = [tool("epmd", programs), "-address", "127.0.0.1", "-port", mapper]
        stack.enter_context(background(epmd, folder / "epmd"))
        wait_until(lambda: listens(mapper))
        command = [tool("rabbitmq-server", programs or _RABBITMQ)]
        server = stack.enter_context(
            background(command, folder / "rabbitmq", env=environment, cwd=folder)
        )
        wait_until(lambda: listens(port) or server.poll() is not None, 300)
        assert server.poll() is None, server.out() + server.err()
        yield server


class OwnBroker(ExitStack):
    """One that can be killed, and started again on the same data."""

    def __init__(self, folder, settings=""):
        super().__init__()
        self._arguments = (folder, port := free_port(), settings)
        self.url = f"amqp://127.0.0.1:{port}"

    def __enter__(self):
        self.restart()
        return self

    def restart(self):
        self.close()
        wait_until(lambda: not listens(self._arguments[1]))
        self.enter_context(own_broker(*self._arguments))
        return True


def fetch(port, path):
    """A page's text, or "" while nothing serves it."""
    with (
        suppress(OSError),
        build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}{path}", timeout=20) as page,
    ):
        return page.read().decode()
    return ""


def scrape(port, run):
    """One run's samples, by name without the prefix, and then any other label's value."""
    return {
        " ".join([sample.name.removeprefix("stormroute_"), *labels.values()]): sample.value
        for family in text_string_to_metric_families(fetch(port, "/metrics"))
        for sample in family.samples
        if (labels := dict(sample.labels)).pop("run") == run
    }


def ask_prometheus(port, endpoint, **parameters):
    answer = fetch(port, f"/api/v1/{endpoint}?{urlencode(parameters)}")
    return json.loads(answer)["data"] if answer else None
