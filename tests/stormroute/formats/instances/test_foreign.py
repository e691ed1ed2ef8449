"""Files that were given to the wrong command, or that no command reads."""

import gzip

import pytest

import stormroute
from stormroute.errors import InputError
from tests.support.maps import BLOCKS, imported, osm, saved

HEAD = "NOMBRE : x\nVERTICES : 2\nARISTAS_REQ : 1\nARISTAS_NOREQ : 0\n"
CARP = HEAD + "CAPACIDAD : 5\nLISTA_ARISTAS_REQ :\n( 1, 2) coste 3 demanda 1\nDEPOSITO : 1\n"
FOREIGN = {
    "CVRPLIB": "NAME : x\nTYPE : CVRP\nCAPACITY : 9\nNODE_COORD_SECTION\n1 0 0\n",
    "Li and Lim": "25\t200\t1\n0\t40\t50\t0\t0\t1236\t0\t0\t0\n",
    "routing file of Cordeau": "2 4 50 4\n0 80\n0 80\n",
    "dial-a-ride": "2 16 480 3 30\n0 0.0 0.0 0 0 0 1440\n",
    "MCARP,": "NAME : x\nREQ_EDGES : 1\nREQ_ARCS : 0\nCAPACITY : 9\nDEPOT : 1\n",
    "windy": HEAD + "LISTA_ARISTAS_REQ :\n( 1, 2) coste 3 4\n",
    "rural postman": HEAD + "LISTA_ARISTAS_REQ :\n( 1, 2) coste 3\n",
    "CARPTW": CARP.replace("demanda 1", "demanda 1 ventana 0 9"),
    "CARPIF": CARP + "INTERMEDIATE_FACILITIES : 2\n",
    "multi-depot arc": CARP.replace("DEPOSITO : 1", "DEPOSITO : 1, 2"),
    "turn penalties": "Name: x\nCapacity: 5\nDepot: 1\n#Required N: 1\n#Nb-Turns: 4\n",
    "VRP-REP": '<?xml version="1.0"?>\n<instance>\n <info><name>x</name></info>',
    "DIMACS": "c roads\np sp 2 1\na 1 2 3\n",
    "TNTP": "<NUMBER OF ZONES> 24\n<NUMBER OF NODES> 24\n",
    "bare numbers": "3\n100\n0 0 0\n1 5 5\n2 6 6\n",
}


@pytest.mark.parametrize("name", FOREIGN)
def test_a_benchmark_that_is_not_read_is_named(tmp_path, name):
    with pytest.raises(InputError, match=f"{name}.*does not read") as refusal:
        stormroute.read(saved(tmp_path / "file", FOREIGN[name]))
    assert "truncated" not in str(refusal.value)
    with pytest.raises(InputError, match=f"{name}.*does not read"):
        imported(tmp_path, FOREIGN[name])


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"\0\0\x27\x0a" + bytes(96), "Shapefile"),
        (b"SQLite format 3\0" + bytes(84), "GeoPackage"),
        (b"\0\0\0\x0d\n\tOSMHeader", "PBF"),
        (b"PK\x03\x04", "compressed"),
        (gzip.compress(b"<osm/>", mtime=0), "compressed"),
        (osm(BLOCKS), "OpenStreetMap XML"),
        ('{"version": 0.6, "elements": []}', "Overpass"),
        ('{"geometryType": "esriGeometryPolyline", "features": []}', "Esri"),
    ],
    ids=lambda value: value if len(value) < 12 else "",
)
def test_a_map_is_pointed_to_import(tmp_path, content, name):
    with pytest.raises(InputError, match=f"{name}.*`stormroute import`"):
        stormroute.read(saved(tmp_path / "file", content))


@pytest.mark.parametrize(
    "text", [CARP, "Name: x\n#Required N: 1\n", "2\n1\n0 1 3 1\n1\n5\n6\n6\n"], ids=range(3)
)
def test_a_benchmark_is_pointed_to_solve(tmp_path, text):
    with pytest.raises(InputError, match=r"not a street map.*`stormroute solve`"):
        imported(tmp_path, text)
