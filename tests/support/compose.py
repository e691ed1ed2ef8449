"""`docker compose up` with no Docker: Compose resolves the file, and each container is a process.

A container's paths become those of its mounts' sources, and host names become ports on loopback.
Nothing keeps a process from another's files, or from writing to a read-only mount.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from contextlib import ExitStack, contextmanager, suppress
from graphlib import TopologicalSorter
from itertools import count
from pathlib import Path

import platformdirs
import psutil

from tests.support.broker import wait_until
from tests.support.command import environment
from tests.support.dashboards import Page
from tests.support.outside import ROOT, missing
from tests.support.servers import ask_prometheus, background, free_port, own_broker, tool

STRATEGIES = ["preemptive", "continuous", "buffered"]
AGENTS = ["garage", "weather_station", "call_center", "decision_center"]
_RABBITMQ_4 = Path(os.environ.get("STORMROUTE_TEST_RABBITMQ_4", ROOT / "build/rabbitmq-4"))
_DOCKERFILE = (ROOT / "docker/Dockerfile").read_text()
_HOST_USER = 1234


def configuration(*flags, project=ROOT, **variables):
    """The services, as Compose itself resolves them."""
    command = [tool("docker-compose"), "--env-file", os.devnull, *flags, "config", "--format=json"]
    done = subprocess.run(
        command, cwd=project, env=environment(**variables), capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)["services"]


def mounted(service, target):
    return next((v["source"] for v in service.get("volumes", ()) if v["target"] == target), None)


def copy_compiled(cache):
    """Fill another NUMBA_CACHE_DIR with what the tests have compiled so far."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    ours = Path(chosen, "stormroute") if chosen else platformdirs.user_cache_path("stormroute")
    # Other tests may be renaming files in it.
    with suppress(OSError):
        shutil.copytree(ours, cache / "stormroute", dirs_exist_ok=True)


@contextmanager
def rabbitmq_4(folder):
    """The port of a broker with compose.yaml's user and password."""
    if not (_RABBITMQ_4 / "bin/rabbitmq-server").exists():
        missing(
            "RabbitMQ 4 is not installed: "
            f"micromamba create -p {_RABBITMQ_4} -c conda-forge rabbitmq-server=4"
        )
    port, login = free_port(), configuration()["rabbitmq"]["environment"]
    with own_broker(folder, port, programs=str(_RABBITMQ_4 / "bin"), **login) as server:
        wait_until(lambda: re.search(r"RabbitMQ 4\.\d", server.out()))
        yield port


class Image:
    """This checkout's code, its commands and its compiled kernels, where any user can reach them.

    Only root can become other users. Anyone else runs every container, as under rootless Docker.
    """

    def __init__(self, folder):
        self.user = re.search(r"(?m)^USER (.*)", _DOCKERFILE)[1]
        self.environment = {
            "PATH": f"{folder}:{os.defpath}",
            "PYTHONPATH": f"{ROOT}:{sysconfig.get_path('purelib')}",
            "PYTHONUNBUFFERED": "1",
            "NUMBA_CACHE_DIR": str(folder / "cache"),
        }
        shared = self._python_for_anyone()
        self.has_users, python = bool(shared), shared or sys.executable
        (folder / "python").write_text(f'#!/bin/sh\nexec "{python}" "$@"\n')
        (folder / "stormroute").write_text(f"#!{python}\nfrom stormroute.cli import main\nmain()\n")
        self._folder = folder
        self.take_compiled()

    def _python_for_anyone(self):
        for python in (sys.executable, "/usr/bin/python3"):
            with suppress(OSError, subprocess.CalledProcessError):
                command = [python, "-P", "-c", "import msgspec, stormroute.errors"]
                as_user = {"user": _HOST_USER, "env": self.environment, "cwd": "/"}
                subprocess.run(command, check=True, capture_output=True, **as_user)
                return python
        return None

    def take_compiled(self):
        copy_compiled(self._folder / "cache")
        subprocess.run(["chmod", "-R", "a+rwx", self._folder], check=True)


class Container:
    """Its `files` last until it is created anew."""

    def __init__(self, service, files):
        self.service, self.files, self.process = service, files, None
        (files / "tmp").mkdir(parents=True)
        (files / "tmp").chmod(0o1777)

    @property
    def status(self):
        return self.process.poll()

    @property
    def running(self):
        return bool(self.process) and self.status is None

    def log(self):
        return self.process.out() + self.process.err()

    def worker(self):
        """The process that the entrypoint has started for the container's command."""
        command = " ".join(self.service["command"])
        children = psutil.Process(self.process.pid).children()
        return next((each for each in children if " ".join(each.cmdline()).endswith(command)), None)

    def stop(self):
        if self.running:
            self.process.terminate()
            self.process.wait(int(self.service.get("stop_grace_period", "10s").removesuffix("s")))


class Stack(ExitStack):
    """A user's checkout in `folder`, with a folder `towns` that only that user may read."""

    def __init__(self, image, broker, folder):
        super().__init__()
        self.image, self.folder, self.containers = image, folder, {}
        self.checkout, self._numbers = folder / "checkout", count()
        self.towns, self.out = self.checkout / "towns", self.checkout / "out"
        self.towns.mkdir(mode=0o700, parents=True)
        shutil.copy(ROOT / "compose.yaml", self.checkout)
        (self.checkout / "docker").symlink_to(ROOT / "docker")
        self.user = _HOST_USER if image.has_users else os.getuid()
        self.prometheus = free_port()
        self.places = {f"{name}:9464": free_port() for name in ["metronome", *STRATEGIES]}
        self.places |= {"rabbitmq:5672": broker, "127.0.0.1:9090": self.prometheus}

    def __getitem__(self, name):
        return self.containers[name]

    def up(self, *flags, only=None, **choices):
        """Start what can start. `choices` are variables, as `pace` for STORMROUTE_PACE."""
        services = self._resolve(flags, choices)
        services = {only: services[only]} if only else services
        needs = {name: service.get("depends_on", {}) for name, service in services.items()}
        self._order = [*TopologicalSorter(needs).static_order()]
        self._order = [name for name in self._order if "stormroute" in services[name]["image"]]
        for name in reversed(self._order):
            old = self.containers.get(name)
            if old and old.service != services[name]:
                old.stop()
            if not old or old.service != services[name]:
                self.containers[name] = self._create(services[name])
        self._waiting = {}
        for name in self._order:
            # The broker, which outlives the stack, is healthy already.
            conditions = {on: need["condition"] for on, need in needs[name].items()}
            assert {on for on in conditions if conditions[on] == "service_healthy"} <= {"rabbitmq"}
            if ends := [on for on in conditions if conditions[on].endswith("_successfully")]:
                self._waiting[name] = ends
            elif not self[name].running:
                self.start(name)

    def outcome(self):
        """The error with which `up` returns 1, or None if it starts everything and stays."""
        for name, awaited in self._waiting.items():
            for other in awaited:
                if status := self[other].process.wait(200):
                    return f'service "{other}" didn\'t complete successfully: exit {status}'
            self.start(name)
            assert self[name].process.wait(30) == 0
        return None

    def start(self, name):
        service = self[name].service
        command = [*service.get("entrypoint", ()), *(service.get("command") or ())]
        self[name].process = self._execute(name, command)

    def stop(self):
        """As Ctrl-C does."""
        for name in reversed(self._order):
            self[name].stop()

    def down(self):
        self.stop()
        self.containers.clear()

    def run(self, name, *words, **choices):
        """As `docker compose run --rm`."""
        service = self._resolve(["--profile", name], choices)[name]
        self.containers[name] = self._create(service | {"command": list(words)})
        self.start(name)
        assert self[name].process.wait(120) == 0, self[name].log()

    def health(self, *names):
        checks = []
        for name in names:
            form, *words = self[name].service["healthcheck"]["test"]
            checks.append(self._execute(name, words if form == "CMD" else ["sh", "-c", *words]))
        return [check.wait(60) == 0 for check in checks]

    def start_prometheus(self):
        source = Path(mounted(configuration()["prometheus"], "/etc/prometheus/prometheus.yml"))
        (self.folder / "prometheus.yml").write_text(self._on_loopback(source.read_text()))
        # Debian's build would otherwise use the system's configuration and data.
        flags = [
            f"--config.file={self.folder / 'prometheus.yml'}",
            f"--storage.tsdb.path={self.folder / 'data'}",
            f"--web.listen-address=127.0.0.1:{self.prometheus}",
        ]
        self.enter_context(background([tool("prometheus"), *flags], self.folder / "prometheus"))

    def values(self, query):
        """Each run's value."""
        answer = ask_prometheus(self.prometheus, "query", query=query) or {"result": []}
        return {series["metric"]["run"]: float(series["value"][1]) for series in answer["result"]}

    def panels(self, dashboard, *runs):
        """The last value of each series, by its panel's title. With no `runs`, the newest's."""
        page = Page(self.prometheus, dashboard)
        rows = (page.choose(*runs) if runs else page).rows().values()
        return {title: list(found.values()) for row in rows for title, found in row.items()}

    def _resolve(self, flags, choices):
        if self.image.has_users:
            for path in (self.checkout / "compose.yaml", self.towns, *self.towns.iterdir()):
                os.chown(path, self.user, self.user)
        choices = {"scenarios": "towns", "pace": "inf"} | choices
        variables = {f"STORMROUTE_{key.upper()}": str(value) for key, value in choices.items()}
        return configuration(*flags, project=self.checkout, **variables)

    def _create(self, service):
        # The replay restarts nothing, and so must Docker.
        assert service["restart"] == "no"
        for mount in service.get("volumes", ()):
            assert mount["type"] == "bind"
            if not (source := Path(mount["source"])).exists():
                assert mount["bind"].get("create_host_path", True), f"{source} does not exist"
                source.mkdir(parents=True)  # As the engine's user, and not the host's.
        return Container(service, self.folder / f"container{next(self._numbers)}")

    def _execute(self, name, command):
        service, files = self[name].service, self[name].files
        paths = {mount["target"]: mount["source"] for mount in service.get("volumes", ())}

        def local(text):
            def outside(found):
                return paths.get(found[0], f"{files}{found[0]}")

            inside = r"(?<!\S)/(out|scenarios|checkout/compose\.yaml)\b"
            return self._on_loopback(re.sub(inside, outside, text), name)

        variables = {key: local(value) for key, value in service.get("environment", {}).items()}
        variables |= self.image.environment | {"TMPDIR": str(files / "tmp"), "HOME": str(files)}
        user, group = map(int, service.get("user", self.image.user).split(":"))
        who = {"user": user, "group": group, "extra_groups": []} if self.image.has_users else {}
        log, cwd = self.folder / f"{name}{next(self._numbers)}", paths.get("/scenarios", files)
        return self.enter_context(
            background(map(local, command), log, env=variables, cwd=cwd, **who)
        )

    def _on_loopback(self, text, service=""):
        text = re.sub(r"(0\.0\.0\.0|127\.0\.0\.1):9464", f"{service}:9464", text)
        for place, port in self.places.items():
            text = text.replace(place, f"127.0.0.1:{port}")
        return text
