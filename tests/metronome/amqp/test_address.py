import pytest

from metronome.amqp.address import Address
from metronome.errors import BusSettingError


@pytest.mark.parametrize(
    "url",
    [
        "",
        "127.0.0.1",
        "http://me:s3cret@127.0.0.1",
        "amqp://",
        "amqp://me:s3cret",
        "amqp://me:s3cret@127.0.0.1:99999",
        "amqp://me:12/s3cret@127.0.0.1",
        "amqp://me:s3cret@127.0.0.1?colour=red",
        "amqp://me:s3cret@[::1",
        "amqp://me:s3cret@a..b",
    ],
)
def test_a_bad_url_is_refused_without_showing_the_password(url):
    with pytest.raises(BusSettingError, match="not of the form amqp") as caught:
        Address(url, "night")
    assert "s3cret" not in str(caught.value)


@pytest.mark.parametrize("name", ["", "n" * 151])
def test_a_name_must_fit_a_queue(name):
    with pytest.raises(BusSettingError, match="1 to 150 characters"):
        Address("amqp://127.0.0.1", name)


def test_a_name_is_one_word_of_a_routing_key():
    assert Address("amqp://127.0.0.1", "a.#*").key("wake") == "stormroute.a%2E%23%2A.wake.*"
