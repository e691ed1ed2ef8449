"""200 seeded faults over four runs, each compared with a calm run.

The fourth run starts and restarts a broker of its own. The others use the tests' broker.

It needs RabbitMQ installed, the extra `dev`, and Linux. Arguments are seeds, one for each run.
"""

import os
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import nullcontext, suppress
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from tests.support.broker import Wire, broker_url, channel
from tests.support.command import stormroute
from tests.support.mayhem import FLOOD, GRITTING, Mayhem
from tests.support.servers import OwnBroker

RUNS = [
    (["grid", "--alpha", 0.4], ["--planner", "vnd"], GRITTING),
    (["flood"], ["--planner", "bfi"], FLOOD),
    (["grid", "--alpha", 0.4], ["--planner", "vnd", "--strategy", "preemptive"], GRITTING),
    (["flood"], ["--planner", "edf", "--strategy", "buffered"], FLOOD),
]
FAULTS_A_RUN = 50


def play(seed: int, broker: OwnBroker | None, folder: Path, tally: Counter[str]) -> bool:
    url = broker.url if broker else broker_url()
    kind, flags, roles = RUNS[seed % len(RUNS)]
    scenario, draw = folder / "scenario.json", random.Random(seed)
    stormroute("generate", *kind, "--seed", seed, "--out", scenario).check_returncode()

    def cut_connections(_: Mayhem) -> bool:
        wire.cut()
        return True

    def restart_broker(_: Mayhem) -> bool:
        return bool(broker and broker.restart())

    def send_rubbish(run: Mayhem) -> bool:
        key = f"stormroute.{run.name}.{draw.choice(['reply.v1', 'wake.decision_center'])}"
        with channel(url) as sender:
            sender.basic_publish("amq.topic", key, draw.randbytes(draw.choice([1, 99, 5 * 2**20])))
        return True

    def pause(run: Mayhem) -> bool:
        if pid := run.signal(draw.choice(roles), signal.SIGSTOP):
            time.sleep(0.5)
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGCONT)
        return bool(pid)

    def hang(run: Mayhem) -> bool:
        return bool(run.signal(roles[seed % len(RUNS)], signal.SIGSTOP))

    faults = [hang, Mayhem.kill_everything]
    faults += [restart_broker] if broker else []
    common = [*roles, "vehicle", "vehicle", cut_connections, send_rubbish, pause]
    faults += draw.choices(common, k=FAULTS_A_RUN - len(faults))
    draw.shuffle(faults)
    with Wire(url) as wire, Mayhem(folder, scenario, flags, wire.url, seed) as run:
        same = run.suffer(faults, seconds=20) == run.expected
    print(f"seed {seed}, {kind[0]}: {'the same' if same else 'ANOTHER'} result", flush=True)
    tally.update(getattr(fault, "__name__", f"kill {fault}") for fault in faults if same)
    return same


def main(seeds: list[int]) -> int:
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for seed in seeds:
            (folder := Path(scratch, f"run{seed}")).mkdir()
            with OwnBroker(folder) if seed % len(RUNS) == 3 else nullcontext() as broker:
                play(seed, broker, folder, tally)
    print(*(f"{count:>4} {name}" for name, count in tally.most_common()), sep="\n")
    print(f"{tally.total()} of {FAULTS_A_RUN * len(seeds)} faults survived")
    return tally.total() < FAULTS_A_RUN * len(seeds)


if __name__ == "__main__":
    raise SystemExit(main(list(map(int, sys.argv[1:])) or list(range(len(RUNS)))))
