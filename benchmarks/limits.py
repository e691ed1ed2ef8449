"""How long the command takes to refuse a file that is just past each limit, in 1 GB of memory."""

import bz2
import gzip
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import osmium

from stormroute.formats import limits

MEMORY = 10**9
SECONDS = 5
TOWN = '"streets": [{"id": 1, "from": 1, "to": 1, "time": 1}]'


def past(limit: limits.Limit, item: str, around: str = "%s") -> bytes:
    """One item too many. Each has its number where `item` has a #."""
    count = limit.most + limit.most // 50
    if "#" not in item:
        return (around % (item * count)).encode()
    return (around % "".join(item.replace("#", str(n + 1)) for n in range(count))).encode()


def pbf(xml: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "map.osm.pbf")
        with osmium.SimpleWriter(str(path)) as writer:
            osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(xml, "osm")), writer)
        return path.read_bytes()


def repeated(small: bytes, times: int) -> bytes:
    """A PBF with the blocks after its header over and over."""
    start = small.index(b"\x0a\x07OSMData") - 4
    return small[:start] + small[start:] * times


OSM = '<osm version="0.6">%s</osm>'
NODE = '<node id="#" lon="0" lat="0"/>'
ROAD = '<way id="#">%s<tag k="highway" v="primary"/></way>'
WAY = ROAD % '<nd ref="1"/><nd ref="2"/>'
LONG_WAY = ROAD % ('<nd ref="1"/><nd ref="2"/>' * 50)
LONG_WAYS = limits.Limit(limits.MAP_POINTS.most // 100, "")
BLOCK = limits.Limit(7800, "")
SCENARIOS: dict[str, Callable[[], bytes]] = {
    "file size": lambda: b" " * (limits.FILE_SIZE.most + 1),
    "values": lambda: past(limits.VALUES, "1,", '{"a": [%s1]}'),
    "nesting": lambda: b'{"a":' + b"[" * 2_000_000,
    "streets, JSON": lambda: past(limits.STREETS, '{"id":#,"to":1},', '{"streets": [%s{}]}'),
    "streets, TOML": lambda: past(limits.STREETS, "[[streets]]\nid = #\nto = 1\n"),
    "streets, CARP": lambda: past(limits.STREETS, "1 # 1 1\n", "CAPACITY: 1\nDEPOT: 1\n%s"),
    "nodes": lambda: past(limits.NODES, '{"id":#,"x":0},', '{"nodes": [%s{}]}'),
    "reports": lambda: past(limits.REPORTS, '{"speed":#},', '{"storm": {"reports": [%s{}]}}'),
    "vehicles": lambda: (
        b'{%s, "fleet": {"depot": 1, "capacity": 1, "vehicles": 1000000000}}' % TOWN.encode()
    ),
}
MAPS: dict[str, Callable[[], bytes]] = {
    "unpacked, gzip": lambda: gzip.compress(bytes(2**20)) * 2000,
    "unpacked, bzip2": lambda: bz2.compress(bytes(2**20)) * 2000,
    "unpacked, PBF": lambda: repeated(pbf(past(BLOCK, LONG_WAY, OSM)), 2000),
    "blocks, PBF": lambda: repeated(pbf((OSM % NODE.replace("#", "1")).encode()), 500_000),
    "rows, CSV": lambda: past(limits.MAP_LINES, "0,#,9\n", "from,to,length\n%s"),
    "streets, CSV": lambda: past(limits.STREETS, "0,#,9\n", "from,to,length\n%s"),
    "features": lambda: past(limits.MAP_LINES, '{"id":#},', '{"type": "", "features": [%s{}]}'),
    "GraphML": lambda: past(limits.MAP_LINES, '<edge id="#"/>', "<graphml>%s</graphml>"),
    "ways, XML": lambda: past(limits.MAP_LINES, WAY, OSM),
    "ways, PBF": lambda: pbf(past(limits.MAP_LINES, WAY, OSM)),
    "points, PBF": lambda: pbf(past(LONG_WAYS, LONG_WAY, OSM)),
    "nodes, PBF": lambda: repeated(pbf(past(BLOCK, NODE, OSM)), limits.OSM_NODES.most // 7800),
}


def refused(name: str, command: list[str]) -> bool:
    began = time.monotonic()
    process = subprocess.Popen(
        [sys.executable, "-m", "stormroute", *command],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
    )
    assert process.stderr
    said = process.stderr.read().strip()
    _, status, usage = os.wait4(process.pid, 0)
    seconds, processor = time.monotonic() - began, usage.ru_utime + usage.ru_stime
    print(f"{name:<16}{seconds:>6.1f} s{processor:>6.1f} s of CPU  {said[-90:]}", flush=True)
    return os.waitstatus_to_exitcode(status) == 2 and "limit" in said and seconds < SECONDS


def main(wanted: str = "") -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        outcomes = []
        for name, make in (SCENARIOS | MAPS).items():
            if wanted in name:
                Path("input").write_bytes(make())
                words = ["import", "input", "--out", "x.json"] if name in MAPS else ["run", "input"]
                outcomes.append(refused(name, words))
    return not all(outcomes)


if __name__ == "__main__":
    raise SystemExit(main(*sys.argv[1:2]))
