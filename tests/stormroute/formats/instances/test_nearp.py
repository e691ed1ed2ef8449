import warnings

import pytest

import stormroute
from stormroute.errors import InputError, InputWarning
from tests.support.maps import saved
from tests.support.outside import data, judge

pytestmark = pytest.mark.filterwarnings("error")

TEXT = """\
Name:\t\ttriangle
Optimal value:\t19
#Vehicles:\t2
Capacity:\t10
Depot Node:\t1
#Nodes:\t\t3
#Edges:\t\t2
#Arcs:\t\t2
#Required N:\t1
#Required E:\t1
#Required A:\t1

ReN.\tDEMAND\tS. COST
N3\t4\t40

ReE.\tFROM N.\tTO N.\tT. COST\tDEMAND\tS. COST
E2\t1\t2\t3\t7\t70

EDGE\tFROM N.\tTO N.\tT. COST
NrE1\t1\t3\t5

ReA.\tFROM N.\tTO N.\tT. COST\tDEMAND\tS. COST
A1\t2\t3\t5\t6\t60

ARC\tFROM N.\tTO N.\tT. COST
NrA2\t3\t2\t12
"""


@pytest.fixture
def read(tmp_path):
    return lambda text: stormroute.read(saved(tmp_path / "file.dat", text))


def test_each_row_is_a_street_under_its_own_label(read):
    town = read(TEXT)
    assert [
        (s.id, s.origin, s.target, s.time, s.two_way, s.service and s.service.demand)
        for s in town.streets
    ] == [
        ("N3", "3", "3", 0, True, 4),
        ("E2", "1", "2", 3, True, 7),
        ("NrE1", "1", "3", 5, True, None),
        ("A1", "2", "3", 5, False, 6),
        ("NrA2", "3", "2", 12, False, None),
    ]
    fleet = town.fleet
    assert (town.name, fleet.depot, fleet.capacity, fleet.vehicles) == ("triangle", "1", 10, 2)
    assert read(TEXT.replace("#Vehicles:\t2", "#Vehicles:\t-1")).fleet.vehicles is None


@pytest.mark.parametrize(
    "text",
    [
        TEXT + "the data is based on the CARP instance gdb1.\t\t\n",
        TEXT.lower(),
        TEXT.replace("\t\t", "\t").replace("\t", ";"),
        TEXT.replace("\t\t", "\t").replace("\t", ",").replace("\n", ",,\r\n"),
        TEXT.replace("\t", "  "),
    ],
)
def test_remarks_and_other_spellings_change_nothing(read, text):
    assert read(text) == read(TEXT)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (TEXT + TEXT, "the same text 2 times"),
        (TEXT.rstrip() + TEXT, "the same text 2 times"),
        (TEXT + "from gdb1\n" + TEXT, "5 rows are listed twice"),
        (TEXT.replace("#Arcs:\t\t2", "#Arcs:\t\t1"), "declares 1 arcs. All 2 listed are used"),
        (TEXT.replace("#Nodes:\t\t3", "#Nodes:\t\t4"), "declares 4 nodes, but the rows name 3"),
        (TEXT.replace("Optimal value", "Best"), "line 2 was skipped"),
        (TEXT.rstrip(), "no line end"),
    ],
)
def test_oddities_are_named(read, text, doubt):
    with pytest.warns(InputWarning, match=doubt):
        town = read(text)
    assert town == read(TEXT)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (TEXT.replace("N3\t4\t40\n", ""), "declares 1 required nodes, but the file lists 0"),
        (TEXT + TEXT.replace("triangle", "square"), "must hold one instance"),
        (TEXT + "NrA2\t1\t2\t9\n", "other figures for the label of line 26"),
        (TEXT.replace("\t70", "\t70\t0\t99"), "more columns"),
        (TEXT.replace("\t6\t", "\tsix\t"), 'gives "six" for the demand'),
    ],
)
def test_faults_are_named(read, text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)


def test_a_file_cut_anywhere_in_its_rows_is_called_truncated(read):
    for end in range(TEXT.index("ReN."), len(TEXT) - 2):
        with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match="truncated"):
            read(TEXT[:end])


def test_solve_leaves_out_service_costs_and_run_draws_a_storm(tmp_path):
    path = saved(tmp_path / "file.dat", TEXT)
    # One truck drives 1-2-1, and the other 1-2-3-1.
    assert judge(path, stormroute.solve(path).to_dict()) == 6 + 13
    result = stormroute.run(path, effort=0.05, out=tmp_path / "run")
    assert stormroute.read(tmp_path / "run" / "scenario.json").storm
    judge(tmp_path / "run" / "scenario.json", result.to_dict())


@pytest.mark.parametrize(("name", "optimum"), [("CBMix23", 780), ("mgval_0.25_10A", 492)])
def test_search_finds_the_stated_optimum(name, optimum):
    path = data(f"nearp/{name}.dat")
    assert judge(path, stormroute.solve(path).to_dict()) == optimum
