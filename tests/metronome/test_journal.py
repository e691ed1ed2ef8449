import zlib

import msgpack
import pytest

from metronome import Journal, JournalError, read_journal, run_in_memory
from tests.support.outside import needs_unix
from tests.support.relay import CLOSING, RACE, Order, Think, create, load_messages


def play(path, opening=RACE, resume=False, **options):
    with Journal(path, resume=resume) as journal:
        return run_in_memory(
            opening, create, closing=CLOSING, journal=journal, kinds=load_messages(), **options
        )


@pytest.fixture
def path(tmp_path):
    return tmp_path / "journal"


def test_each_round_is_on_disk_before_the_next(path):
    seen = []
    play(path, [Order("v1", 3)], on_time=lambda now: seen.append(len(read_journal(path).rounds)))
    assert seen == [0, 2, 4]


def test_any_msgpack_library_reads_it(path):
    play(path, [Order("v1", 1)])
    with path.open("rb") as file:
        header, first, *_ = (record for _, record in msgpack.Unpacker(file))
    assert header["journal"] == 1
    lap = {"type": "Lap", "sender": "v1", "left": 0}
    assert first == [0, [["v1", [["decision_center", lap]], None]]]


def test_a_run_cut_off_at_any_byte_resumes_to_the_same_output_and_journal(path):
    expected, whole = play(path), path.read_bytes()
    for size in range(len(whole) + 1):
        path.write_bytes(whole[:size])
        assert play(path, resume=True) == expected
        assert path.read_bytes() == whole


def test_a_torn_record_padded_with_zeros_is_dropped(path):
    play(path)
    rounds = read_journal(path).rounds
    path.write_bytes(path.read_bytes()[:-9] + bytes(4096))
    assert read_journal(path).rounds == rounds[:-1]


def test_a_replay_takes_the_message_of_a_job_from_the_journal(path, tmp_path):
    flag = tmp_path / "flag"
    opening = [Think("", 0, flag=str(flag))]
    expected = play(path, opening)
    flag.unlink()
    assert play(path, opening, resume=True) == expected
    assert not flag.exists()


def test_a_journal_is_never_overwritten(path):
    play(path)
    whole = path.read_bytes()
    with pytest.raises(JournalError, match="already holds"):
        play(path)
    with pytest.raises(JournalError, match="another scenario"):
        play(path, [Order("v1", 2)], resume=True)
    assert path.read_bytes() == whole


def test_damage_before_the_end_is_refused(path):
    play(path)
    path.write_bytes(path.read_bytes().replace(b"Lap", b"Lip", 1))
    with pytest.raises(JournalError, match="damaged at byte"):
        read_journal(path)


def test_a_newer_format_is_refused(path):
    header = {"journal": 2}
    path.write_bytes(msgpack.packb([zlib.crc32(msgpack.packb(header)), header]))
    with pytest.raises(JournalError, match="format 2, but this version reads format 1"):
        read_journal(path)


@pytest.mark.parametrize("content", [b"", b'{"format": 1}', b"\xc1", b"\x91" * 5000])
def test_another_kind_of_file_is_refused(path, content):
    path.write_bytes(content)
    with pytest.raises(JournalError, match="not a journal"):
        read_journal(path)


@needs_unix
def test_a_full_disk_gets_a_sentence():
    with pytest.raises(JournalError, match="/dev/full cannot be written: No space left"):
        play("/dev/full")
