import warnings
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from solver.model import Fleet, Service, Street
from stormroute.errors import InputError, InputWarning
from stormroute.kinds import reading
from tests.support.outside import data

CARPLIB = """\
 NOMBRE : town
 COMENTARIO : 99 (cota superior)
 VERTICES : 3
 ARISTAS_REQ : 2
 ARISTAS_NOREQ : 1
 VEHICULOS : 1
 CAPACIDAD : 10
 TIPO_COSTES_ARISTAS : EXPLICITOS
 COSTE_TOTAL_REQ : 7
 LISTA_ARISTAS_REQ :
 ( 1, 2)  coste 3 demanda 6
 ( 2, 0)  coste 4 demanda 8
 LISTA_ARISTAS_NOREQ :
 ( 0, 1)  coste 5
 DEPOSITO :   0
"""
ROWS = "1 2 3 6\n2 0 4 8\n0 1 5 0\n"
ENGLISH = f"""\
DEPOT: 0
REQUIRED EDGES: 2
NON-REQUIRED EDGES: 1
CAPACITY: 10
NODES COST DEMAND
{ROWS}END"""
SAME = {
    "carplib": CARPLIB,
    "lower case, tabs and blank lines": CARPLIB.lower().replace(" ", "\t").replace("\n", "\n\n"),
    "depot first": "DEPÓSITO: 0\n" + CARPLIB.replace(" DEPOSITO :   0\n", ""),
    "labels swapped": CARPLIB.replace("coste 3 demanda 6", "demanda 6 coste 3,0"),
    "english": ENGLISH,
    "commas": ENGLISH.replace(ROWS, ROWS.replace(" ", ",")),
    "semicolons": ENGLISH.replace(ROWS, ROWS.replace(" ", ";").replace("6", "6,0")),
    "columns swapped": "capacity:10\ndepot:0\nnodes demand cost\n1 2 6 3\n2 0 8 4\n0 1 0 5\n",
    "portuguese": f"DEPOSITO: 0\nARESTAS NÃO REQUERIDAS: 1\nARESTAS REQUERIDAS: 2\nCAPACIDADE: 10\n"
    f"NODOS CUSTO PROCURA\n{ROWS}END",
    "bare numbers": f"3\n3\n{ROWS}1\n10\n24\n24\n",
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("dialect", SAME)
def test_every_dialect_gives_the_same_streets_and_no_vehicle_limit(read, dialect):
    scenario = read(SAME[dialect])
    assert scenario.fleet == Fleet("0", 10)
    assert scenario.streets == (
        Street("1", "1", "2", 3, two_way=True, service=Service(6)),
        Street("2", "2", "0", 4, two_way=True, service=Service(8)),
        Street("3", "0", "1", 5, two_way=True),
    )


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        (" ( 0, 1)  coste 5\n", "", "declares 3 edges, but the file lists 2"),
        (" DEPOSITO :   0\n", "", "no line gives the depot"),
        (" demanda 8", "", "line 12 should give two nodes, a cost and a demand"),
        ("coste 4", "coste -4", "line 12 gives -4 for the cost"),
        ("coste 4", "coste nan", 'line 12 gives "NAN" for the cost'),
        ("CAPACIDAD : 10", "CAPACIDAD : 1,000", 'line 7 gives "1,000" for the capacity'),
        ("VEHICULOS : 1", "CAPACIDAD : 12", "line 7 contradicts line 6"),
        ("DEPOSITO :   0", "DEPOSITO : 9", 'unknown node "9"'),
        ("ARISTAS_REQ : 2", "ARISTAS_REQ : 999999999999", "more than 100,000 streets"),
    ],
)
def test_a_fault_is_refused_with_its_line(refusal, old, new, sentence):
    assert sentence in refusal(CARPLIB.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        ("ARISTAS_NOREQ : 1", "ARISTAS_NOREQ : 0", "declares 2 edges. All 3 listed are used"),
        ("VERTICES : 3", "VERTICES : 2", "declares 2 nodes, but the edges join 3"),
        ("TOTAL_REQ : 7", "TOTAL_REQ : 9", "they add up to 7"),
        ("VEHICULOS", "VEHICULO", 'line 6 was skipped.*Did you mean "VEHICULOS"'),
    ],
)
def test_another_disagreement_is_a_warning(read, old, new, sentence):
    with pytest.warns(InputWarning, match=sentence):
        scenario = read(CARPLIB.replace(old, new))
    assert scenario == read(CARPLIB)


def test_a_table_that_may_be_cut_in_its_last_number_gets_a_warning(read):
    with pytest.warns(InputWarning, match="truncated"):
        read(ENGLISH.removesuffix("\nEND"))


def test_a_carp_file_can_be_a_base(read):
    read(CARPLIB, "town.dat")
    assert read('base = "town.dat"\nfleet.vehicles = 2').fleet == Fleet("0", 10, vehicles=2)


@pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")
@settings(max_examples=300, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(list(SAME.values())), st.integers(0, 300), st.integers(0, 30), st.text())
def test_a_damaged_file_is_refused_or_makes_sense(read, text, start, length, insert):
    scenario = read(text)
    with suppress(InputError):
        scenario = read(text[:start] + insert + text[start + length :])
    assert max(s.service.demand for s in scenario.streets if s.service) <= scenario.fleet.capacity


def test_the_public_benchmarks_warn_only_of_their_wrong_totals():
    paths = [*data("carp").iterdir(), *data("carp-dialects").iterdir()]
    doubtful = set()
    for path in paths:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            reading.read(path)
        assert all("The edges are trusted" in str(warning.message) for warning in caught)
        doubtful |= {path.name for _ in caught}
    assert doubtful == {"gdb12.dat", *(path.name for path in data("carp").glob("val*"))}


@pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")
@pytest.mark.parametrize("name", ["egl-e1-A.english", "egl-g1-A.portuguese", "val1A.numeric"])
def test_a_public_dialect_holds_the_same_problem_as_its_original(name):
    def problem(path):
        scenario = reading.read(data(path))
        edges = sorted((s.time, s.service.demand if s.service else 0) for s in scenario.streets)
        return scenario.fleet.capacity, edges

    assert problem(f"carp-dialects/{name}.dat") == problem(f"carp/{name.split('.')[0]}.dat")
