import pytest

import stormroute
from solver.budget import METHODS
from stormroute.errors import InputWarning
from tests.support.outside import judge
from tests.support.parsers import SOLOMON


@pytest.fixture
def saved(tmp_path):
    def save(text=SOLOMON, encoding="utf-8"):
        (tmp_path / "tiny.txt").write_bytes(text.encode(encoding))
        return tmp_path / "tiny.txt"

    return save


def test_customers_are_loops_and_distances_are_cut_to_one_decimal(saved):
    town = stormroute.read(saved())
    streets = {street.id: street for street in town.streets}
    assert (town.name, len(streets)) == ("Diagonal", 3 + 4 * 3)
    assert [streets[name].time for name in ("0-2", "2-3", "3-0")] == [5.6, 5.6, 11.3]
    assert (streets["1"].service.window, streets["1"].service_cost) == ((20, 30), 10)
    assert (town.fleet.vehicles, town.fleet.capacity, town.fleet.deadline) == (3, 20, 230)
    assert (town.timing.early, town.timing.late, town.fleet.fixed_cost) == (1, 1, 0)


def test_the_flags_choose_the_variant(saved):
    town = stormroute.read(saved(), customers=2, slope=0, fixed_cost=50)
    assert (len(town.nodes), town.timing.late, town.fleet.fixed_cost) == (3, 0, 50)


@pytest.mark.parametrize("method", METHODS)
def test_no_route_passes_through_a_customer_even_where_that_is_shorter(saved, tmp_path, method):
    result = stormroute.solve(saved(), method=method, slope=10, out=tmp_path / "out")
    assert judge(saved(), result.to_dict(), slope=10) == pytest.approx(result.cost)
    # 0-2-0 drives 5.6 twice and is 0.6 late. 0-1-3-0 drives 1.4 + 9.8 + 11.3, and is on time.
    assert result.cost == pytest.approx(30 + 11.2 + 10 * 0.6 + 22.5)
    assert stormroute.solve(tmp_path / "out" / "scenario.json").cost == pytest.approx(result.cost)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SOLOMON.replace("\n", "\r\n"), "utf-16"),
        (SOLOMON.lower().replace("diagonal", "Diagonal"), "utf-8-sig"),
        ("\n".join("\t".join(line.split()) for line in SOLOMON.split("\n")), "utf-8"),
        ("\n".join(",".join(line.split()) for line in SOLOMON.split("\n")), "utf-8"),
        ("\n".join(";".join([*line.split(), "", ""]) for line in SOLOMON.split("\n")), "utf-8"),
        (SOLOMON.replace(" 10\n", " 10.00\n").replace(" 230 ", " 230,0 ") + "EOF\n", "utf-8"),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(saved, text, encoding):
    clean = stormroute.read(saved())
    assert stormroute.read(saved(text, encoding)) == clean


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        ("  7 ", "  x ", 'line 12 gives "x" for the demand'),
        ("  7 ", " -7 ", "line 12 gives -7 for the demand"),
        ("  7 ", "    ", "line 12 should give a number, x, y"),
        ("40  ", "70  ", "line 13 has the due date 60, before its ready time 70"),
        ("\n    3 ", "\n    2 ", "line 13 repeats customer 2 of line 12"),
        ("3         20\n", "3 20 1\n", "line 5 should give the vehicles and their capacity"),
        ("0         230", "5         230", "line 10 opens the depot at 5"),
        (SOLOMON.splitlines()[9], "", "line 11 should be the depot"),
        (SOLOMON[SOLOMON.index("    1  ") :], "", "no customer follows"),
        ("  7 ", " 70 ", 'street "2" needs 70'),
    ],
)
def test_a_fault_is_named(saved, old, new, sentence):
    with pytest.raises(stormroute.InputError, match=f"tiny.txt: {sentence}"):
        stormroute.read(saved(SOLOMON.replace(old, new)))


def test_a_last_row_that_may_be_cut_short_is_doubted(saved):
    with pytest.warns(InputWarning, match="truncated"):
        stormroute.read(saved(SOLOMON[:-2]))


@pytest.mark.parametrize(
    ("flags", "sentence"),
    [
        ({"customers": 4}, "--customers is 4, but the file lists only 3"),
        ({"customers": 0}, "customers is 0"),
        ({"slope": -1}, "slope is -1"),
        ({"fixed_cost": float("nan")}, "fixed cost is nan"),
    ],
)
def test_an_impossible_variant_is_refused(saved, flags, sentence):
    with pytest.raises(stormroute.InputError, match=sentence):
        stormroute.read(saved(), **flags)


def test_the_flags_are_refused_for_anything_else(saved):
    with pytest.raises(stormroute.InputError, match="--slope is only for Solomon files"):
        stormroute.solve(stormroute.read(saved()), slope=2)
    with pytest.raises(stormroute.InputError, match="--fixed-cost is only for Solomon files"):
        stormroute.read(saved('{"streets": []}'), fixed_cost=2)


def test_a_thousand_customers_are_refused_with_advice(saved):
    rows = "".join(f"{number} {number} 0 1 0 9 1\n" for number in range(4, 1001))
    with pytest.raises(stormroute.InputError, match="Give --customers 315 or fewer"):
        stormroute.read(saved(SOLOMON + rows))
