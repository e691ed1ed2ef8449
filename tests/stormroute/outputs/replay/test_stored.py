import re

import pytest

from stormroute import InputError
from stormroute.errors import InputWarning
from stormroute.kinds.registry import replay_of
from stormroute.runtime.run_folder import read_run
from tests.support.nights import night


def edited(tmp_path, old, new):
    result = night(tmp_path / "night") / "result.json"
    result.write_text(result.read_text().replace(old, new, 1))
    return result.parent


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format": 1', '"format": 2', "format 2 is newer"),
        ('"format": 1,', "", "format is null"),
        ("}\n", "", "the file is damaged"),
        ('"routes"', '"roots"', 'missing required field "routes"'),
        ('"start": 0.0', '"start": "dusk"', "routes[0].legs[0].start"),
        ('"s2"', '"s9"', 'routes[0].legs[1].street is "s9"'),
        ('"mill"', '"moon"', "has other ends"),
        ('"end": 3.0', '"end": -3.0', "times must rise"),
    ],
)
def test_a_bad_result_is_refused(tmp_path, old, new, words):
    with pytest.raises(InputError, match=rf"result\.json: .*{re.escape(words)}"):
        replay_of(read_run(edited(tmp_path, old, new)))


def test_a_cost_that_the_scenario_does_not_give_is_warned_of(tmp_path):
    with pytest.warns(InputWarning, match="does not follow from the scenario"):
        replay_of(read_run(edited(tmp_path, '"timing": 3.0', '"timing": 4.0')))


def test_a_folder_without_a_result_says_why(tmp_path):
    with pytest.raises(InputError, match="no such folder"):
        read_run(tmp_path / "night")
    (night(tmp_path / "night") / "result.json").unlink()
    with pytest.raises(InputError, match="has not finished"):
        read_run(tmp_path / "night")


def test_a_result_saved_again_on_windows_reads_the_same(tmp_path):
    result = night(tmp_path / "night") / "result.json"
    clean = replay_of(read_run(result.parent))
    result.write_text(result.read_text(), encoding="utf-16", newline="\r\n")
    assert replay_of(read_run(result)) == clean
