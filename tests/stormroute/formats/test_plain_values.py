import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec import inspect

from stormroute import Street
from stormroute.formats.plain_values import Unusual, copier
from stormroute.formats.schema import conform

COPY = copier(inspect.type_info(Street))
STREET = {"id": "a", "from": "1", "to": "2", "time": 3, "shape": [[0, 1.5]], "name": "Łąka"}
ODD = [None, True, 7, -1.5, 1e16, float("nan"), "", "x", "\ud800", [], [[1]], [[1, 2]], ["b"], {}]


def test_a_plain_street_is_copied_with_its_numbers_as_floats():
    assert repr(COPY(STREET)) == repr(STREET | {"time": 3.0, "shape": [[0.0, 1.5]]})


@pytest.mark.parametrize("change", [{"id": 1}, {"Name": "x"}, {"cost": None}, {"time": True}])
def test_another_spelling_is_left_to_the_walk(change):
    with pytest.raises(Unusual):
        COPY(STREET | change)


@given(st.sampled_from(Street.__struct_encode_fields__), st.sampled_from(ODD))
def test_whatever_is_copied_is_what_the_walk_gives(key, value):
    try:
        copied = COPY(STREET | {key: value})
    except Unusual:
        return
    assert repr(copied) == repr(conform(STREET | {key: value}, Street, "file", whole=True))
