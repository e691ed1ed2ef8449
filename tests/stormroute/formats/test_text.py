import gzip

import pytest

from stormroute.errors import InputError, InputWarning
from stormroute.kinds import reading
from tests.support.towns import town_json

TEXT = town_json()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(read, mark, encoding, line_end):
    assert read((mark + TEXT.replace("\n", line_end)).encode(encoding)) == read(TEXT)


def test_utf_32_is_not_taken_for_utf_16(read):
    assert read(TEXT.encode("utf-32")) == read(TEXT)


def test_a_legacy_code_page_is_a_guess_and_says_so(read):
    with pytest.warns(InputWarning, match="line 4 is not UTF-8"):
        assert read(TEXT.encode("cp1252")).name == "Montréal"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (gzip.compress(b"{}", mtime=0), "compressed"),
        (TEXT.encode("utf-16")[:-1], "truncated"),
        (b"Dear council,\n", 'It begins "Dear council,"'),
    ],
    ids=["empty", "blank", "picture", "gzip", "half a character", "letter"],
)
def test_what_is_no_scenario_is_named(refusal, content, words):
    assert words in refusal(content)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match="gone: there is no such file"):
        reading.read(tmp_path / "gone")
    with pytest.raises(InputError, match="a folder"):
        reading.read(tmp_path)
