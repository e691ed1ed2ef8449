import pytest

import stormroute
from stormroute.runtime.settings import Flags
from stormroute.sizing.question import read_question
from tests.support.examples import EXAMPLES
from tests.support.fleets import star


@pytest.mark.parametrize(
    ("flag", "text", "value"),
    [
        ("sizes", "2-4, 8", (2, 3, 4, 8)),
        ("sizes", "5,3..4", (3, 4, 5)),
        *(("on_time", text, 0.95) for text in ("95", "95 %", "0.95")),
        *(("breakdown", text, 90) for text in ("90", "1.5h", "1 h 30 min", "5400s", "00:30")),
        *(("breakdown", text, 90) for text in ("90m", "1h30m", "1.5 hours", "12:30 am")),
    ],
)
def test_flags_are_read_as_people_write_them(tmp_path, flag, text, value):
    path = star(tmp_path, start="2027-01-15T23:00:00+01:00", seconds_per_unit=60)
    assert getattr(read_question(path, Flags(), **{flag: text}), flag) == value


@pytest.mark.parametrize(
    ("flag", "text"),
    [
        *(("sizes", text) for text in ("0", "4-2", "few", "", "1-9999", "2.5")),
        *(("on_time", text) for text in ("0", "101", "nan")),
        *(("breakdown", text) for text in ("-5", "25:00", "soon", "")),
        ("varied", "big"),
    ],
)
def test_a_bad_flag_is_quoted(tmp_path, flag, text):
    with pytest.raises(stormroute.InputError, match=f'--[a-z-]+ is "{text}"'):
        read_question(star(tmp_path), Flags(), **{flag: text})


@pytest.mark.parametrize("name", ["two-calls.json", "market-week.toml"])
def test_other_kinds_are_refused(name):
    with pytest.raises(stormroute.InputError, match="sizes the trucks of a gritting scenario"):
        read_question(EXAMPLES / name, Flags())


def test_work_that_no_fleet_can_do_is_bad_input(tmp_path):
    with pytest.raises(stormroute.InputError, match=r"needs 1, but a vehicle holds 0\.5"):
        read_question(star(tmp_path, {"capacity": 0.5}), Flags())
