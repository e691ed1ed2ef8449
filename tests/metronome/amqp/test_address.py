import pytest

from metronome.amqp.address import Address, fits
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


def test_long_names_of_agents_fit_a_routing_key_and_stay_apart():
    address = Address("amqp://127.0.0.1", "n" * 150)
    one, two = ("雪" * 200 + f"-{number}" for number in (1, 2))
    key = address.key("presence", one)
    assert max(len(key.encode()), len(address.queue(one).encode())) <= 255
    assert (fits(key, "presence", one), fits(key, "presence", two)) == (True, False)
