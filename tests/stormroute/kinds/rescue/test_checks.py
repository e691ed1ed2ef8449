import pytest

from stormroute import InputError, read
from tests.support.floods import line, request, saved

ONE_WAY = [{"id": "s", "from": "base", "to": "a", "time": 1}]


@pytest.mark.parametrize(
    ("document", "sentence"),
    [
        (line(request("A", category="baot")), '"A" has the category "baot".*Did you mean "boat"'),
        (line(request("A", "b"), streets=ONE_WAY), '"A" is at node "b", but no road leads to it'),
        (line(request("A"), streets=ONE_WAY), '"A" is at node "a", but no road leads from it'),
        (line(request("A", "z")), '"A" is at the unknown node "z"'),
        (line(request("A"), request("A")), 'the id "A" is repeated'),
        (line(request("")), "empty id"),
        (line(request("A", people=0)), '"A": people is 0'),
        (line(request("A", people=1.5)), "must be a whole number"),
        (line(request("A", people=10**9)), "stormroute's limit"),
        (line(request("A", release=9, deadline=8)), "deadline is 8, before its release at 9"),
        (line(capacities=(0,)), 'unit "boat-0": capacity is 0'),
        (line(capacities=()), "fleet.units is empty"),
        (line(delays=[{"node": "a", "from": 2, "until": 1}]), "until is 1, before its from, 2"),
        (line(delays=[{"node": "a", "from": 0, "until": 1, "travel": -1}]), "travel is -1"),
    ],
)
def test_a_fault_is_named(tmp_path, document, sentence):
    with pytest.raises(InputError, match=f"flood.json: .*{sentence}"):
        read(saved(tmp_path, document))
