import sys

from benchmarks import first_plan


def test_each_command_starts_with_an_empty_cache_of_its_own(tmp_path, capsys):
    note = (
        "import os; cache = os.environ['NUMBA_CACHE_DIR']; "
        f"print(cache, len(os.listdir(cache)), file=open({str(tmp_path / 'log')!r}, 'a'))"
    )
    both = ["--program", sys.executable, "--against", sys.executable]
    first_plan.main([*both, "--pairs", "2", "--", "-c", note])
    seen = dict(line.rsplit(" ", 1) for line in (tmp_path / "log").read_text().splitlines())
    assert list(seen.values()) == ["0"] * 4
    assert "ratio" in capsys.readouterr().out
