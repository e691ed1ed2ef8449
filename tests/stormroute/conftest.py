import pytest

from stormroute.errors import InputError
from stormroute.kinds import reading


@pytest.fixture
def read(tmp_path):
    """Saves text or bytes, by default without a telling suffix, and reads the file."""

    def save_and_read(content, name="town"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return reading.read(tmp_path / name)

    return save_and_read


@pytest.fixture
def refusal(read, tmp_path):
    """The sentence with which a file is refused, less the file's name that must open it."""

    def sentence(content):
        with pytest.raises(InputError) as caught:
            read(content)
        opening, _, rest = str(caught.value).partition(": ")
        assert opening == str(tmp_path / "town")
        assert "\n" not in rest
        return rest

    return sentence
