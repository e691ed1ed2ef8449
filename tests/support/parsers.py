"""Each parser with samples for it, as the fuzzer and the tests of damaged files use them."""

import json
import re
from collections.abc import Callable
from typing import NamedTuple
from zlib import crc32

import msgspec

import stormroute
from metronome import JournalError, read_journal
from metronome.amqp.frames import Failure, Presence, Reader, Reply, WakeUp, to_bodies
from metronome.parcel import MessageDecoder, encode
from stormroute.errors import InputError
from stormroute.kinds.reading import read
from stormroute.maps.choices import Choices
from stormroute.maps.town import import_town
from stormroute.runtime import roles
from stormroute.sweep.plan import read_plan
from tests.support import gis, maps
from tests.support.outside import ROOT

RING = ROOT / "examples/ring.json"
TOML = """name = "t"
nodes = [{id = "a", x = 0, y = 0}, {id = "b", x = 1.5e2, y = -3}]
forbidden_turns = [["s", "b", "s"]]
storm = {speed = 1, heading = 45, reports = [{time = 5, speed = 2}]}
[fleet]
depot = "a"
capacity = 10
[[streets]]
id = "s"
from = "a"
to = "b"
time = 4
service = {demand = 1, curve = [[0, 3], [5, 0], [9, 2]]}
[[streets]]
id = 2
from = "b"
to = "a"
time = 4
two_way = true
service = {window = [1, 2]}
"""
CARP = """NOMBRE : tiny
VERTICES : 3
ARISTAS_REQ : 2
ARISTAS_NOREQ : 1
VEHICULOS : 2
CAPACIDAD : 5
COSTE_TOTAL_REQ : 7
LISTA_ARISTAS_REQ :
( 1, 2) coste 3 demanda 1
( 2, 3) coste 4 demanda 2
LISTA_ARISTAS_NOREQ :
( 3, 1) coste 5
DEPOSITO : 1
"""
# Cut to one decimal, 3-0 is 11.3, but by way of 2 it would be 5.6 + 5.6.
SOLOMON = """Diagonal

VEHICLE
NUMBER     CAPACITY
  3         20

CUSTOMER
CUST NO.   XCOORD.   YCOORD.    DEMAND   READY TIME   DUE DATE   SERVICE TIME

    0          0       0           0       0         230           0
    1          1       1          10      20          30          10
    2          4       4           7       0           5          10
    3          8       8           3      40          60          10
"""
PCARP = """Name= lane
nbnodes=2
nbarcs=3
nbtasks=1
capacity=15
Depot=1
!List of internal arcs:
 arc=1, From=1, to=1, Qty=-1, Trav=0, Col= 0, inv=1,succ=1,2; freq= 5, minspac= 1, maxspac= 1
 arc=2, From=1, to=2, Qty=2, Trav=13, Col= 14, inv=3,succ=3; freq= 2, minspac= 1, maxspac= 1
 arc=3, From=2, to=1, Qty=2, Trav=13, Col= 14, inv=2,succ=1,2; freq= 4, minspac= 1, maxspac= 1
"""
PLAN = """name = "p"
generate = [{nodes = [9, 16], seed = {from = 1, to = 2}}, {kind = "flood", requests = 5}]
set = {compute = 0}
vary = {window = [0, 1.5], "fleet.vehicles" = [20, 30]}
cases = {alone = {mode = "solve"}, together = {seed = 2}}
"""
CSVS = [
    "Title\nFrom;To;Length (m);name;oneway\na;b;120,5;Côte;no\nb;c;80;Mill;\n",
    'wkt,highway,maxspeed\n"LINESTRING (0 0, 0.001 0)",primary,30 mph\n',
]
GRAPHML = """<graphml><key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
<key id="n" for="edge" attr.name="name"/><key id="g" for="edge" attr.name="geometry"/>
<key id="c" for="graph" attr.name="crs"/><graph edgedefault="undirected">
<node id="a"><data key="x">500000</data><data key="y">0</data></node>
<node id="b"><data key="x">500100</data><data key="y">0</data></node>
<edge source="b" target="a"><data key="n">['A', 'B']</data>
<data key="g">LINESTRING (500100 0, 500050 50, 500000 0)</data></edge>
<data key="c">epsg:32631</data></graph></graphml>"""
RESTRICTION = """<relation id="1"><member type="way" ref="1" role="from"/>
<member type="node" ref="2" role="via"/><member type="way" ref="5" role="to"/>
<tag k="type" v="restriction"/><tag k="restriction" v="no_left_turn"/></relation>"""
OSM = maps.osm(maps.BLOCKS, {1: {"maxspeed": "30", "oneway": "-1"}}, RESTRICTION)
GEOJSON = maps.geojson(maps.line((0, 0), (1, 0), name="Côte", highway="primary", lanes=2))
GEOJSON_LINES = "\n".join(json.dumps(maps.line((0, 0), (1, y), name="Mill")) for y in (0, 1))
ESRI = """{"spatialReference": {"wkid": 4326},
"fields": [{"name": "d", "type": "esriFieldTypeDate"}],
"features": [{"attributes": {"d": 0}, "geometry": {"paths": [[[0, 0], [0.001, 0]]]}}]}"""
KML = """<kml><Folder><name>F</name><Placemark><name>Mill</name>
<ExtendedData><Data name="lanes"><value>2</value></Data></ExtendedData>
<LineString><coordinates>0,0,0 0.001,0,0</coordinates></LineString></Placemark></Folder></kml>"""


class Target(NamedTuple):
    samples: Callable
    parse: Callable
    refusal: type[Exception] = InputError


def texts(*samples):
    return lambda _folder: [sample.encode() for sample in samples]


def scenario(data, path):
    read(maps.saved(path, data))


def street_map(data, path):
    import_town(maps.saved(path, data), Choices())


def pbfs(folder):
    import osmium

    for number, kind in enumerate(["pbf", "pbf,pbf_compression=none"]):
        path = folder / f"sample{number}"
        with osmium.SimpleWriter(osmium.io.File(str(path), kind)) as writer:
            for each in osmium.FileProcessor(osmium.io.FileBuffer(OSM.encode(), "osm")):
                writer.add(each)
        yield path.read_bytes()


def gis_files(folder):
    """A FlatGeobuf file, and a zipped Shapefile."""
    (parts := folder / "shapefile").mkdir(exist_ok=True)
    gis.written(parts / "town.shp", crs="EPSG:4326")
    single = gis.written(folder / "town.fgb", crs="EPSG:4326")
    return [single.read_bytes(), gis.zipped(gis.contents(parts))]


def recorded(folder):
    stormroute.run(RING, planner="vnd", out=folder / "run")
    return read_journal(folder / "run/journal.msgpack")


def frames(folder):
    header, rounds, _ = recorded(folder)
    said = [Presence("v1", "vehicle"), Failure("s", "v1", "Error", "why")]
    said += [WakeUp("s", "decision_center", 0, 0.0, header.opening)]
    said += [Reply("s", 1, answer) for each in rounds[:8] for answer in each.answers]
    piece = {"type": "_Piece", "checksum": 1, "index": 0, "count": 2, "content": b"ab"}
    return [*(body for each in said for body in to_bodies(each)), encode([1, piece])]


_DECODER = MessageDecoder(roles.load_messages())


def frame(data, _path):
    match Reader().read(data):
        case WakeUp(inbox=parcels):
            _DECODER.unpack(parcels)
        case Reply(answer=answer):
            _DECODER.unpack(answer.sent)


def journals(folder):
    header, rounds, _ = recorded(folder)
    return [encode(header), encode(rounds[1]), (folder / "run/journal.msgpack").read_bytes()]


def journal(data, path):
    """Also with a right checksum, which random changes would never get past."""
    header = encode({"journal": 1, "opening": [], "closing": []})
    first, record = (encode((crc32(body), msgspec.Raw(body or b"\0"))) for body in (header, data))
    read_journal(maps.saved(path, [data, record, first + record][len(data) % 3]))


def plan(data, path):
    read_plan(maps.saved(path, data))


def examples(*names):
    return lambda _folder: [
        re.sub(rb" +", b" ", (ROOT / "examples" / name).read_bytes()) for name in names
    ]


TARGETS = {
    "json": Target(examples("two-streets.json", "ring.json"), scenario),
    "flood": Target(examples("two-calls.json", "split-call.json"), scenario),
    "week": Target(examples("market-week.toml"), scenario),
    "toml": Target(texts(TOML), scenario),
    "carp": Target(texts(CARP), scenario),
    "pcarp": Target(texts(PCARP), scenario),
    "solomon": Target(texts(SOLOMON), scenario),
    "plan": Target(texts(PLAN), plan),
    "csv": Target(texts(*CSVS), street_map),
    "geojson": Target(texts(GEOJSON, GEOJSON_LINES, ESRI), street_map),
    "kml": Target(texts(KML), street_map),
    "gis": Target(gis_files, street_map),
    "graphml": Target(texts(GRAPHML), street_map),
    "osm": Target(texts(OSM), street_map),
    "pbf": Target(pbfs, street_map),
    "frames": Target(frames, frame, ValueError),
    "journal": Target(journals, journal, JournalError),
}
