"""Kills and a broker's restart, through the installed command, over TLS on a broker of our own."""

import subprocess

import pytest

from tests.support.broker import run_name
from tests.support.command import stormroute
from tests.support.mayhem import FLOOD, GRITTING, Mayhem
from tests.support.servers import OwnBroker, free_port, tool

NIGHTS = {
    "gritting": (["grid", "--nodes", 36, "--alpha", 0.4], ["--planner", "vnd"], GRITTING),
    "flood": (["flood", "--requests", 30], [], FLOOD),
}


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("broker"), free_port()
    make = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key -out cert"
    command = [tool("openssl"), *make.split(), "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    settings = f"""
listeners.ssl.1 = 127.0.0.1:{port}
ssl_options.certfile = {folder / "cert"}
ssl_options.keyfile = {folder / "key"}
"""
    with OwnBroker(folder, settings) as own:
        own.secure_url = f"amqps://127.0.0.1:{port}"
        own.trust = {"SSL_CERT_FILE": str(folder / "cert")}
        yield own


@pytest.mark.parametrize("night", NIGHTS)
def test_every_role_is_killed_and_the_broker_restarted_yet_nothing_changes(broker, tmp_path, night):
    kind, flags, roles = NIGHTS[night]
    scenario = tmp_path / "scenario.json"
    stormroute("generate", *kind, "--out", scenario).check_returncode()
    with Mayhem(tmp_path, scenario, flags, broker.secure_url, **broker.trust) as run:
        faults = [Mayhem.kill_everything, *roles, lambda _: broker.restart(), *roles, *roles]
        assert run.suffer(faults, seconds=4) == run.expected
        said = run.launcher.err()
    assert "The process of decision_center died with signal 9" in said
    assert "Traceback" not in said


@pytest.mark.parametrize("fault", ["unknown authority", "another host's name"])
def test_a_certificate_that_does_not_check_out_is_refused(broker, fault):
    url, trust = broker.secure_url, {}
    if fault == "another host's name":
        url, trust = url.replace("127.0.0.1", "localhost"), broker.trust
    done = stormroute("agent", "garage", "--bus", url, "--name", run_name(), **trust)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert "is not trusted" in done.stderr


def test_tls_on_the_plain_port_is_named(broker):
    done = stormroute("agent", "garage", "--bus", broker.url.replace("amqp", "amqps"))
    assert (done.returncode, "did not agree on TLS" in done.stderr) == (2, True), done.stderr
